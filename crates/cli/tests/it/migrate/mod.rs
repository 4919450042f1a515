//! `toxfmt migrate`: everything around the translation itself.

#[cfg(unix)]
mod again;
#[cfg(unix)]
mod guided;
mod markdown;
mod mentions;
mod other_tools;
mod real_tools;
mod real_tox;
mod reports;
mod safety;
mod sources;
#[cfg(unix)]
mod terminal;
mod verified;

use crate::support::Project;

/// The least that a test needs of tox.
const TOX: &str = "[tox]\nenv_list = unit\n";

/// A project whose tox.ini holds [`TOX`] and then `sections`.
fn project_with(sections: &str, neighbours: &[(&str, &str)]) -> Project {
    let project = Project::with_files(neighbours);
    project.write("tox.ini", format!("{TOX}\n{sections}"));
    project
}

/// Runs `toxfmt migrate`, and gives its output and then each file that it wrote, for a snapshot.
fn migrate(project: &Project, args: &[&str]) -> String {
    let before = project.files();
    let mut text = project.toxfmt(&[&["migrate"], args].concat()).to_string();
    let mut after = project.files();
    after.retain(|name, _| !name.starts_with(".git/toxfmt-undo/"));
    for name in before.keys().filter(|name| !after.contains_key(*name)) {
        text += &format!("----- {name} is gone -----\n");
    }
    for (name, bytes) in after.iter().filter(|(name, bytes)| before.get(*name) != Some(bytes)) {
        text += &match before.iter().find(|(old_name, old)| name.starts_with(*old_name) && *old == bytes) {
            Some((original, _)) => format!("----- {name} is the old {original} -----\n"),
            None => format!("----- {name} -----\n{}", String::from_utf8_lossy(bytes)),
        };
    }
    text
}

/// The file that real tox takes, and its default environments.
fn tox_reads(project: &Project, args: &[&str]) -> (String, String) {
    let run = project.tox(&[&["config", "--core", "-e", "unit", "-k", "config_file_path", "env_list"], args].concat());
    let output = run.assert_success().stdout;
    let after = |marker: &str| output.split_once(marker).unwrap_or_else(|| panic!("no {marker} in {output}")).1;
    let file = after("config_file_path = ").lines().next().unwrap().rsplit(['/', '\\']).next().unwrap();
    (file.to_owned(), after("env_list =").split_whitespace().collect::<Vec<_>>().join(" "))
}

#[track_caller]
fn assert_tox_reads(project: &Project, file: &str) {
    assert_eq!(tox_reads(project, &[]), (file.to_owned(), "unit".to_owned()));
}
