//! `--verify`, with the real tox.

use insta::assert_snapshot;

use super::migrate;
use crate::support::{Project, PythonTools};

const INI: &str = "[tox]\nenv_list = unit, lint\n\n[testenv]\ncommands = pytest {posargs}\n";

fn tox() -> String {
    PythonTools::tox().program("tox").to_str().unwrap().to_owned()
}

#[test]
fn no_difference_lets_it_go_ahead() {
    assert_snapshot!(migrate(&Project::with_files(&[("tox.ini", INI)]), &["--verify", "--tox", &tox()]));
}

#[test]
fn an_unmarked_difference_leaves_the_project_untouched() {
    let project = Project::with_files(&[("tox.ini", INI)]);
    assert_snapshot!(migrate(&project, &["--verify", "--tox", &tox(), "--answer", "env-order=sort"]));
    assert_eq!(project.file_names(), ["tox.ini"]);
}

#[test]
fn a_marked_difference_lets_it_go_ahead() {
    let project = Project::with_files(&[("tox.ini", &INI.replace("{posargs}", "--lib={posargs}"))]);
    let run = project.toxfmt(&["migrate", "--verify", "--tox", &tox(), "--output-format", "json"]).assert_success();
    let json: serde_json::Value = serde_json::from_str(&run.stdout).unwrap();
    assert_eq!(json["migrations"][0]["verification"]["differences"][0]["marked_for_review"], true, "{run}");
    assert_eq!(project.file_names(), ["tox.ini.bak", "tox.toml"]);
}

#[test]
fn without_tox_nothing_is_written() {
    let project = Project::with_files(&[("tox.ini", INI)]);
    project.toxfmt(&["migrate", "--verify", "--tox", "./no-such-tox"]).assert_code(2);
    assert_eq!(project.file_names(), ["tox.ini"]);
}
