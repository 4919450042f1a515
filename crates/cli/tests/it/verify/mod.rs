//! `toxfmt verify`, with the real tox. A run costs a second, so only one test of each kind is quick.

mod against;
mod calls;
mod intended;
mod replay;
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

/// A git checkout whose HEAD has these files.
fn committed(files: &[(&str, &str)]) -> Project {
    let project = Project::with_files(files);
    let identity = ["-c", "user.name=test", "-c", "user.email=test@example.org"];
    for arguments in [&["init", "--quiet"][..], &["add", "."], &["commit", "--quiet", "--message=start"]] {
        project.run(project.command("git").args(identity).args(arguments)).assert_success();
    }
    project
}

fn verify_texts(ini: &str, toml: &str, flags: &[&str]) -> Run {
    verify(&migrated_by_hand(ini, toml), flags)
}

/// The text above the summary of a run that found differences.
#[track_caller]
fn findings(run: Run) -> String {
    run.assert_code(1).stdout.split("\nAsked tox ").next().unwrap().to_owned()
}
