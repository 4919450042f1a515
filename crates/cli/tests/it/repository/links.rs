//! Symbolic links to and from the source lose nothing, and none is left dangling.

use std::fs;
use std::os::unix::fs::symlink;

use super::{TOX, WITH_FLAKE8, migrate, reviews};
use crate::support::Project;

fn with_links(source: &str, links: &[(&str, &str)]) -> Project {
    let project = Project::with_files(&[("tox.ini", source), ("sub/a", "")]);
    links.iter().for_each(|(link, target)| symlink(target, project.path(link)).unwrap());
    project
}

#[test]
fn a_tools_link_becomes_its_real_file() {
    let source = format!("{WITH_FLAKE8}\n[pytest]\naddopts = -q\n");
    let project =
        with_links(&source, &[(".flake8", "tox.ini"), ("pytest.ini", ".flake8"), ("sub/.flake8", "../tox.ini")]);
    migrate(&project, &["--strict"]);
    assert_eq!(project.read(".flake8"), "[flake8]\nmax-line-length = 100\n");
    assert_eq!(project.read("pytest.ini"), "[pytest]\naddopts = -q\n");
    assert_eq!(fs::read_link(project.path("sub/.flake8")).unwrap().to_str(), Some("../.flake8"));
    assert_eq!(project.read("tox.ini.bak"), source);
}

#[test]
fn any_other_link_becomes_a_copy_and_is_reported() {
    let project = with_links(WITH_FLAKE8, &[("sub/tox.ini", "../tox.ini"), ("setup.cfg", "tox.ini")]);
    assert_eq!(
        reviews(&migrate(&project, &["tox.ini"])),
        ["linked-file setup.cfg:null", "linked-file sub/tox.ini:null"]
    );
    assert_eq!(["sub/tox.ini", "setup.cfg", "tox.ini.bak"].map(|file| project.read(file)), [WITH_FLAKE8; 3]);
}

#[test]
fn the_backup_of_a_link_outlives_its_target() {
    let project = with_links(TOX, &[("sub/tox.ini", "../tox.ini")]);
    migrate(&project, &["--strict"]);
    assert_eq!(project.read("sub/tox.ini.bak"), TOX);
}

#[test]
fn a_source_that_is_a_link_leaves_its_target_whole() {
    let project = Project::with_files(&[(".flake8", WITH_FLAKE8)]);
    symlink(".flake8", project.path("tox.ini")).unwrap();
    let run = project.toxfmt(&["migrate"]).assert_success();
    assert!(run.stderr.contains("tox.ini is a link to .flake8"), "{run}");
    assert_eq!(project.read(".flake8"), WITH_FLAKE8);
}
