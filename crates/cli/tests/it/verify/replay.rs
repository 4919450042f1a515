//! The repository's own calls of tox, as HEAD has them and as the working tree does.

use insta::assert_snapshot;
use serde_json::{Value, json};

use super::{committed, findings, verify};
use crate::support::{Project, PythonTools};

const WORKFLOW: &str = ".github/workflows/ci.yml";
const INI: &str = "[tox]\nenvlist = unit, load\n[testenv]\npassenv = HOME_DIR\ncommands = pytest {env:SUITE:all}\n\
    [testenv:load]\nlabels = slow\npassenv =\n  {[testenv]passenv}\n  USERS\n";

fn workflow(steps: &[&str]) -> String {
    let steps: String = steps.iter().map(|step| format!("      - run: {step}\n")).collect();
    format!("on: push\njobs:\n  test:\n    strategy:\n      matrix:\n        name: [unit, load]\n    steps:\n{steps}")
}

/// A migration that is right, with the workflow as `after` has it.
fn migrated(before: &[&str], after: &[&str]) -> Project {
    let project = committed(&[("tox.ini", INI), (WORKFLOW, &workflow(before))]);
    project.toxfmt(&["migrate"]).assert_success();
    project.write(WORKFLOW, workflow(after));
    project
}

#[test]
#[cfg_attr(under_wine, ignore = "needs git")]
fn a_forgotten_or_wrong_edit_is_a_difference_at_its_line() {
    let before =
        ["tox -c tox.ini", "tox -e load -x testenv.passenv+=TOKEN", "tox -m slow", "tox -e unit -- a", "tox -e unit"];
    let after = [
        "tox -c tox.ini",
        "tox -e load -x env_run_base.passenv+=TOKEN",
        "tox -e unit,load",
        "tox -e unit -- a",
        "tox -e nuit",
    ];
    assert_snapshot!(findings(verify(&migrated(&before, &after), &[])));
}

#[test]
#[cfg_attr(under_wine, ignore = "needs git")]
fn right_edits_pass_and_each_call_is_counted() {
    let before =
        ["tox -c tox.ini -e ${{ matrix.name }} -x testenv.passenv+=TOKEN", "tox -f load", "tox -e $(cat names)"];
    let after = ["tox -c tox.toml -e ${{ matrix.name }} -x env_run_base.pass_env+=TOKEN", before[1], before[2]];
    let run = verify(&migrated(&before, &after), &["--strict", "--output-format=json"]).assert_success();
    let calls = &serde_json::from_str::<Value>(&run.stdout).unwrap()["repository_calls"];
    assert_eq!(calls["replayed"], 3, "{run}");
    let not_understood =
        calls["not_understood"].as_array().unwrap().iter().map(|call| json!([call["file"], call["line"]]));
    assert_eq!(not_understood.collect::<Vec<_>>(), [json!([WORKFLOW, 10])], "{run}");
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn a_jobs_variable_and_a_lost_call_show() {
    let project = migrated(&["SUITE='a b' tox -e unit", "tox -e load"], &["SUITE='a b' tox -e unit"]);
    assert_snapshot!(findings(verify(&project, &[])));
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn without_a_revision_the_old_call_is_worked_out_from_the_new_one() {
    let project = Project::with_files(&[("tox.ini", INI)]);
    project.toxfmt(&["migrate"]).assert_success();
    for (call, code) in [
        ("tox -c tox.toml -x env_run_base.pass_env+=TOKEN", 0),
        ("tox -x testenv.passenv+=TOKEN", 1),
        ("tox -c tox.ini -e $(cat names)", 1),
    ] {
        project.write(WORKFLOW, workflow(&[call]));
        verify(&project, &[]).assert_code(code);
    }
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn migrate_replays_its_own_edits_and_takes_a_reported_line_as_marked() {
    let project = committed(&[("tox.ini", INI), (WORKFLOW, &workflow(&["tox -c tox.ini -e unit"]))]);
    let tox = PythonTools::tox().program("tox");
    let migrate = |answer| {
        let arguments = ["migrate", "--dry-run", "--verify", "--tox", tox.to_str().unwrap(), "--answer", answer];
        project.toxfmt(&arguments).assert_success().stderr
    };
    let [updated, reported] = ["mentions=update", "mentions=report"].map(migrate);
    assert!(updated.contains("1 call of tox replayed") && updated.contains("No differences."), "{updated}");
    assert!(reported.contains("Found 1 difference, marked for review."), "{reported}");
}
