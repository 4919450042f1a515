//! `toxfmt verify`, with the real tox. A run costs a second, so only one test of each kind is quick.

mod calls;
mod intended;
mod report;
mod sides;
mod toxes;

use crate::support::{Project, PythonTools, Run};

fn verify(project: &Project, arguments: &[&str]) -> Run {
    let tox = PythonTools::tox().program("tox");
    project.toxfmt(&[&["verify", "--tox", tox.to_str().unwrap()], arguments].concat())
}

fn migrated_by_hand(ini: &str, toml: &str) -> Project {
    Project::with_files(&[("tox.ini.bak", ini), ("tox.toml", toml)])
}

fn verify_texts(ini: &str, toml: &str, flags: &[&str]) -> Run {
    verify(&migrated_by_hand(ini, toml), flags)
}

/// The text above the summary of a run that found differences.
#[track_caller]
fn findings(run: Run) -> String {
    run.assert_code(1).stdout.split("\nAsked tox ").next().unwrap().to_owned()
}
