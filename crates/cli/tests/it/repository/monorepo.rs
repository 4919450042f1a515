//! A workflow for one package is passed over for the others, unless something in it can reach them.

use super::{TOX, migrate, reviews};
use crate::support::Project;

/// Two packages, and a workflow that runs tox in the first.
fn with_workflow(filter: &str, step: &str) -> Project {
    let steps =
        format!("    - uses: actions/checkout@v6\n    - run: tox -c packages/first/tox.ini\n    - run: {step}\n");
    let workflow = format!("on:\n  push:\n    paths: [{filter}]\njobs:\n  test:\n    steps:\n{steps}");
    let project = Project::with_files(&[("packages/first/tox.ini", TOX), ("packages/second/tox.ini", TOX)]);
    project.write(".git/HEAD", "ref: refs/heads/main\n");
    project.write(".github/workflows/first.yml", workflow);
    project
}

#[test]
fn each_package_edits_only_its_own_workflow() {
    let project = with_workflow("'packages/first/**'", "echo done");
    let before = project.read(".github/workflows/first.yml");
    assert!(reviews(&migrate(&project, &["packages/second"])).is_empty());
    assert_eq!(project.read(".github/workflows/first.yml"), before);
    migrate(&project, &["packages/first"]);
    assert_eq!(project.read(".github/workflows/first.yml"), before.replace("tox.ini", "tox.toml"));
}

#[test]
fn a_wildcard_reaches_a_package_that_the_workflow_does_not_name() {
    let project = with_workflow("'packages/**.ini'", "echo done");
    migrate(&project, &["packages/second"]);
    assert!(project.read(".github/workflows/first.yml").contains(".toml"));

    let project = with_workflow("'packages/first/**'", "cat packages/*/tox.ini");
    let reviews = reviews(&migrate(&project, &["packages/second"]));
    assert!(reviews.iter().any(|review| review.ends_with("first.yml:9")), "{reviews:?}");
}
