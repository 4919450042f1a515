//! Runs the releases of tox on tests/fixtures/floors. The converter's own tests check that it states those floors.

use std::fs;

use crate::support::{Project, Run, ToxRelease, fixture};

/// What migrations use most.
const MAIN: [&str; 7] = [
    "deps",
    "dotted-environment",
    "environment-as-base",
    "factor-in-condition",
    "product",
    "env-base",
    "extend-with-string",
];

#[test]
fn the_main_constructs_are_read_at_their_floor_and_not_before() {
    MAIN.into_iter().for_each(check_floor);
}

#[test]
#[ignore = "installs some forty releases of tox; .ci/run runs it"]
fn the_other_constructs_are_read_at_their_floor_and_not_before() {
    for entry in fs::read_dir(fixture("floors")).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        if !MAIN.contains(&name) {
            check_floor(name);
        }
    }
}

fn check_floor(name: &str) {
    let toml = fs::read_to_string(fixture(&format!("floors/{name}.toml"))).unwrap();
    let header = |label: &str| toml.lines().find_map(|line| line.strip_prefix(&format!("# {label}: "))).unwrap();
    let project = Project::with_files(&[("tox.toml", &toml), ("first.env", "FIRST=1"), ("second.env", "SECOND=2")]);

    let arguments = ["config", "-e", "ALL"];
    let run_release = |version: &str| {
        let release = ToxRelease::install(version);
        project.run(project.command(release.program).env("PYTHONPATH", release.python_path).args(arguments))
    };
    let is_right = |run: &Run| run.stdout.contains(header("tox config shows"));

    let (newest, floor) = (project.tox(&arguments), run_release(header("floor")));
    assert!(is_right(&newest), "{name} under the newest tox: {newest}");
    assert!(is_right(&floor), "{name} at its floor: {floor}");
    assert!(!is_right(&run_release(header("release before"))), "{name} is read correctly below its floor");
}
