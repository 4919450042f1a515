//! `--verify`, with the real tox.

use crate::support::{Project, PythonTools};

const INI: &str = "[tox]\nenv_list = unit, lint\n\n[testenv]\ncommands = pytest {posargs}\n";

fn tox() -> String {
    PythonTools::tox().program("tox").to_str().unwrap().to_owned()
}

#[test]
fn no_difference_lets_it_go_ahead() {
    let project = Project::with_files(&[("tox.ini", INI)]);
    let run = project.toxfmt(&["migrate", "--verify", "--tox", &tox()]).assert_success();
    assert!(
        run.stderr.contains(" about tox.ini and tox.toml.\n") && run.stderr.contains("\nNo differences.\n"),
        "{run}"
    );
    assert_eq!(project.file_names(), ["tox.ini.bak", "tox.toml"]);
}

#[test]
fn an_unmarked_difference_leaves_the_project_untouched() {
    let project = Project::with_files(&[("tox.ini", INI)]);
    let run = project.toxfmt(&["migrate", "--verify", "--tox", &tox(), "--answer", "env-order=sort"]).assert_code(1);
    for text in
        ["env_list, the run order, differs\n  old: unit, lint\n  new: lint, unit\n", "comes from env-order=sort"]
    {
        assert!(run.stderr.contains(text), "{run}");
    }
    assert_eq!(project.file_names(), ["tox.ini"]);
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn a_marked_difference_lets_it_go_ahead() {
    let project = Project::with_files(&[("tox.ini", &INI.replace("{posargs}", "--lib={posargs}"))]);
    let run = project.toxfmt(&["migrate", "--verify", "--tox", &tox(), "--output-format", "json"]).assert_success();
    let json: serde_json::Value = serde_json::from_str(&run.stdout).unwrap();
    assert_eq!(json["migrations"][0]["verification"]["differences"][0]["marked_for_review"], true, "{run}");
    assert_eq!(project.file_names(), ["tox.ini.bak", "tox.toml"]);
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn a_file_that_is_only_printed_is_compared_too() {
    let project = Project::with_files(&[("setup.cfg", &INI.replace("[tox]", "[tox:tox]"))]);
    let run = project.toxfmt(&["migrate", "--verify", "--stdout", "--tox", &tox()]).assert_success();
    assert!(run.stderr.contains("No differences.\n"), "{run}");
}

#[test]
fn without_tox_nothing_is_written() {
    let project = Project::with_files(&[("tox.ini", INI)]);
    project.toxfmt(&["migrate", "--verify", "--tox", "./no-such-tox"]).assert_code(2);
    assert_eq!(project.file_names(), ["tox.ini"]);
}
