//! Other files that name the source.

use insta::assert_snapshot;

use super::{TOX, migrate, project_with};
use crate::support::Project;

#[test]
fn build_and_ci_files_are_searched() {
    let workflow = "# see the envs in tox.ini\nkey: ${{ hashFiles('**/tox.ini') }}\nrun: tox -c docs/tox.ini\n";
    let files = [
        ("MANIFEST.in", "include README.md tox.ini\n"),
        ("Makefile", "lint:\n\tflake8 --config=./tox.ini\n"),
        (".github/workflows/test.yml", workflow),
        ("docs/tox.ini", TOX),
        ("CHANGES.md", "Added tox.ini\n"),
    ];
    assert_snapshot!(migrate(&project_with("[flake8]\n", &files), &["--strict", "tox.ini"]));
}

#[test]
fn the_root_of_the_repository_is_searched_for_the_path() {
    let ci = "a: {script: tox -c lib/tox.ini}\nb: {script: tox -c tox.ini}\n";
    let project = Project::with_files(&[(".git/HEAD", ""), (".gitlab-ci.yml", ci), ("lib/tox.ini", TOX)]);
    assert_snapshot!(migrate(&project, &[]));
}

#[test]
fn a_source_that_stays_breaks_only_tox() {
    let makefile = "a:\n\tflake8 --config setup.cfg\nb:\n\ttox -c setup.cfg\n";
    let project =
        Project::with_files(&[("setup.cfg", "[tox:tox]\nenv_list = unit\n[flake8]\n"), ("Makefile", makefile)]);
    assert_snapshot!(migrate(&project, &[]));
}
