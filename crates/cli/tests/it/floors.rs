//! Runs the releases of tox on tests/fixtures/floors. The tests of the `tox` crate check that it states those floors.

use std::fs;

use crate::support::{Project, Run, ToxRelease, fixture};

const ARGUMENTS: [&str; 3] = ["config", "-e", "ALL"];

#[test]
#[ignore = "slow: .ci/run runs it"]
fn each_construct_is_read_at_its_floor_and_not_before() {
    let paths: Vec<_> = fs::read_dir(fixture("floors")).unwrap().map(|entry| entry.unwrap().path()).collect();
    let texts: Vec<String> = paths.iter().map(|path| fs::read_to_string(path).unwrap()).collect();
    let project =
        |toml| Project::with_files(&[("tox.toml", toml), ("first.env", "FIRST=1"), ("second.env", "SECOND=2")]);
    let projects: Vec<Project> = texts.iter().map(String::as_str).map(project).collect();
    let calls: Vec<(&Project, &[&str])> = projects.iter().map(|project| (project, &ARGUMENTS[..])).collect();
    assert!(!calls.is_empty());
    for (index, newest) in Project::tox_in_each(&calls).iter().enumerate() {
        check_floor(&paths[index].display().to_string(), &texts[index], &projects[index], newest);
    }
}

fn check_floor(name: &str, toml: &str, project: &Project, newest: &Run) {
    let header = |label: &str| toml.lines().find_map(|line| line.strip_prefix(&format!("# {label}: "))).unwrap();
    let run_release = |version: &str| {
        let release = ToxRelease::install(version);
        project.run(project.command(release.program).env("PYTHONPATH", release.python_path).args(ARGUMENTS))
    };
    let is_right = |run: &Run| run.stdout.contains(header("tox config shows"));

    let floor = run_release(header("floor"));
    assert!(is_right(newest), "{name} under the newest tox: {newest}");
    assert!(is_right(&floor), "{name} at its floor: {floor}");
    assert!(!is_right(&run_release(header("release before"))), "{name} is read correctly below its floor");
}
