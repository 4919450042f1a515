//! `--output-format markdown`.

use insta::assert_snapshot;

use crate::support::Project;

#[test]
fn describes_the_pull_request() {
    let ini = "[tox]\nenvlist = py312-{a,b}\ndistshare = x\n[testenv]\ndeps = a: Flask >= 3\n\
        commands = pytest {env:_EXTRA_FLAGS_}\n[flake8]\nselect = E\n";
    let project = Project::with_files(&[("@team/tox.ini", ini), ("Makefile", "test:\n\ttox -c @team/tox.ini\n")]);
    assert_snapshot!(project.toxfmt(&["migrate", "--output-format", "markdown"]).assert_success().stdout);
}

#[test]
fn other_commands_refuse_it() {
    let project = Project::with_files(&[("tox.toml", "env_list = []\n")]);
    project.toxfmt(&["format", "--output-format", "markdown"]).assert_code(2);
}
