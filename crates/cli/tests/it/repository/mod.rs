//! What a migration does to the rest of a repository.

mod edits;
mod git;
#[cfg(unix)]
mod links;
mod lists;
mod monorepo;
mod notices;
mod old_tox;
mod own_files;
#[cfg(unix)]
mod real_ci;
mod real_tox;
mod sdists;

use serde_json::Value;

use crate::support::Project;

const TOX: &str = "[tox]\nenv_list = unit\n";
const WITH_FLAKE8: &str = "[tox]\nenv_list = unit\n\n[flake8]\nmax-line-length = 100\n";

fn case(name: &str) -> Project {
    Project::from_fixture(&format!("repository/{name}"))
}

/// Runs `toxfmt migrate`, and gives its JSON.
#[track_caller]
fn migrate(project: &Project, args: &[&str]) -> Value {
    let run = project.toxfmt(&[&["migrate", "--output-format", "json"], args].concat()).assert_success();
    serde_json::from_str(&run.stdout).unwrap()
}

/// Each review note, as `code file:line`.
fn reviews(document: &Value) -> Vec<String> {
    let notes = document["migrations"].as_array().unwrap().iter().flat_map(|it| it["notes"].as_array().unwrap());
    let brief = |note: &Value| format!("{} {}:{}", note["code"], note["file"], note["start"]["line"]).replace('"', "");
    notes.filter(|note| note["level"] == "review").map(brief).collect()
}
