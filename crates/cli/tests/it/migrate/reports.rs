//! Folders, `--dry-run`, `--strict`, `--answer` and JSON.

use insta::assert_snapshot;

use super::{TOX, migrate, project_with};
use crate::support::Project;

const OPEN_QUESTION: &str = "[testenv]\ncommands = pytest {env:ARGS:}\n";

fn many_projects() -> Project {
    Project::with_files(&[
        (".gitignore", "ignored/\n"),
        ("toxfmt.toml", "exclude = [\"vendor\"]\n"),
        ("a/tox.ini", TOX),
        ("a/MANIFEST.in", "include tox.ini\n"),
        ("b/tox.ini", "[tox]\nbroken\n"),
        ("c/setup.cfg", "[tox:tox]\nenv_list = unit\n"),
        ("c/setup.py", ""),
        ("d/tox.toml", "env_list = []\n"),
        ("e/setup.cfg", "[metadata]\n"),
        ("f/tox.ini", "[flake8]\n"),
        ("ignored/tox.ini", TOX),
        ("vendor/tox.ini", TOX),
        (".tox/unit/tox.ini", TOX),
    ])
}

#[test]
fn a_folder_is_migrated_past_failures() {
    assert_snapshot!(migrate(&many_projects(), &[]));
}

#[test]
fn only_one_configuration_can_be_printed() {
    assert_snapshot!(migrate(&many_projects(), &["--stdout", "a", "c"]));
}

#[test]
fn dry_run() {
    let project = project_with("[pycodestyle]\nignore = E1\n", &[("setup.cfg", "[metadata]\n")]);
    assert_snapshot!(migrate(&project, &["--dry-run"]));
}

#[test]
fn strict_fails_until_the_question_is_answered() {
    let project = project_with(OPEN_QUESTION, &[]);
    project.toxfmt(&["migrate", "--dry-run"]).assert_success();
    project.toxfmt(&["migrate", "--dry-run", "--strict"]).assert_code(1);
    project.toxfmt(&["migrate", "--strict", "--answer", "word-splitting=one-word"]).assert_success();
    assert!(!project.read("tox.toml").contains("toxfmt: review"));
}

#[test]
fn wrong_answers() {
    let project = project_with("[flake8]\n", &[]);
    let answers = [
        "env-ordr=sort",
        "colour=blue",
        "env-order=srot",
        "env-order",
        "word-splitting=one_word",
        "foreign-section:flake8=mypy.ini",
        "foreign-section:flak8=setup.cfg",
    ];
    assert_snapshot!(answers.map(|answer| migrate(&project, &["--stdout", "--answer", answer])).concat());
}

#[test]
fn json() {
    let project = project_with("[flake8]\n\n[travis]\n", &[("bad/tox.ini", "\"é\"\u{1b}\n")]);
    let run = project.toxfmt(&["migrate", "--output-format", "json", "--answer", "original=delete", "tox.ini", "bad"]);
    assert_snapshot!(run);
}

#[test]
fn interactive_needs_a_terminal() {
    assert_snapshot!(migrate(&project_with("", &[]), &["--interactive"]));
}
