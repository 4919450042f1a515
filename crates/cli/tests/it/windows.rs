//! Paths and names as Windows has them.

use crate::support::{Project, TOXFMT};

const INI: &str = "[tox]\nenv_list = unit\n";

#[test]
fn wildcards_are_expanded_and_paths_are_printed_with_slashes() {
    let project = Project::with_files(&[("a/b/tox.toml", "envlist=[]\n"), ("a/c/tox.toml", "envlist=[]\n")]);
    let diff = project.toxfmt(&["format", "--diff", r"a\*\tox.toml"]).assert_code(1).stdout;
    assert!(diff.contains("--- a/b/tox.toml\n") && diff.contains("--- a/c/tox.toml\n"), "{diff}");
}

#[test]
fn an_absolute_path_is_printed_without_its_verbatim_prefix() {
    let project = Project::with_files(&[("sub/tox.ini", INI), ("sub/Makefile", "all:\n\ttox -c tox.ini\n")]);
    let run = project.toxfmt(&["migrate", project.path("sub").to_str().unwrap()]).assert_success();
    assert!(run.stderr.contains("[PROJECT]/sub/Makefile") && !run.stderr.contains(['?', '\\']), "{run}");
}

#[test]
fn a_name_in_another_case_is_the_same_file() {
    let project = Project::with_files(&[("tox.ini", INI)]);
    project.toxfmt(&["migrate", "--strict", "Tox.ini"]).assert_success();
    assert_eq!(project.file_names(), ["tox.ini.bak", "tox.toml"]);
}

#[test]
fn a_printed_command_works_in_cmd() {
    use std::os::windows::process::CommandExt;

    let project = Project::with_files(&[("a b/c/tox.ini", INI)]);
    let advice = project.toxfmt(&["migrate", r"a b\c"]).assert_success().stderr;
    let paths = advice.split_once("`toxfmt verify ").unwrap().1.split_once('`').unwrap().0;
    // `format` takes the same paths, and needs no tox.
    let line = format!(r#"/s /c ""{TOXFMT}" format --check {paths}""#);
    let run = project.run(project.command("cmd").raw_arg(line)).assert_success();
    assert!(run.stderr.contains("1 file already formatted"), "{run}");
}
