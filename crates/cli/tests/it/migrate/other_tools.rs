//! Where other tools' sections go, and what is said about them.

use insta::assert_snapshot;

use super::{migrate, project_with};

#[test]
fn sections_move_with_their_text_and_comments() {
    let sections = "\
# long lines are fine
[flake8]
max-line-length=99
ignore:
\tE203 ; black
  # and this
\tW503

[pytest]
addopts = -ra

[coverage:run]
branch = true

[flake8:local-plugins]
paths = tools

[tool:isort]
profile = black

[check-manifest]
ignore = docs/*

[coverage:report]
fail_under = 90
# the end";
    assert_snapshot!(migrate(&project_with(sections, &[("setup.cfg", "[metadata]\nname = demo")]), &[]));
}

#[test]
fn dormant_sections_stay_dormant() {
    let sections = "[flake8]\nselect = E\n\n[pytest]\naddopts = -x\n\n[mypy]\nstrict = true\n\n[run]\nbranch = true\n";
    let live = [("setup.cfg", "[flake8]\nselect = W\n"), ("pyproject.toml", "[tool.pytest.ini_options]\n")];
    assert_snapshot!(migrate(&project_with(sections, &live), &[]));
}

#[test]
fn sections_without_a_home_become_comments() {
    let sections = "[hacking]\nimport_exceptions = a\n\n[travis]\npython = 3.9: unit\n\n[flake8]\nformat = %(path)s\n";
    assert_snapshot!(migrate(&project_with(sections, &[(".flake8", "[flake8]\nselect = W\n")]), &["--force"]));
}

#[test]
fn answers_choose_the_file() {
    let project =
        project_with("[pytest]\naddopts = -x\n\n[mypy]\nstrict = true\n\n[doc8]\nverbose = 1\n\n[own]\na = 1\n", &[]);
    let answers = ["foreign-section=setup.cfg", "foreign-section:mypy=mypy.ini", "foreign-section:doc8=comment-out"];
    assert_snapshot!(migrate(&project, &answers.map(|answer| ["--answer", answer]).concat()));
}

#[test]
fn merged_sections_keep_the_winner_of_each_key() {
    let sections = "[pycodestyle]\nignore = E1\n\n[behave]\nformat = plain\ncolor = no\n";
    let setup_cfg = "[pycodestyle]\nignore =\n  W1\n  W2\ncount = 1\n\n[behave]\nformat = json\n";
    assert_snapshot!(migrate(&project_with(sections, &[("setup.cfg", setup_cfg)]), &[]));
}

#[test]
fn a_tool_that_is_given_the_file_keeps_its_sections() {
    let sections = "\
[testenv]
description = reads tox.ini
commands =
    pytest --cov-config={toxinidir}/tox.ini
    mypy --config-file tox.ini

[pytest]

[run]
branch = true

[mypy]
strict = true
";
    assert_snapshot!(migrate(&project_with(sections, &[]), &["--strict"]));
}

#[test]
fn a_value_that_names_the_file_is_rewritten_where_the_answer_is_sure() {
    let sections = r"[testenv]
set_env = COVERAGE_RCFILE = {toxinidir}/tox.ini
commands =
    flake8 src \
        --config {config_file_path}
    tox -c tox.ini -e lint
    tox -c docs/tox.ini

[testenv:below]
change_dir = src
commands = flake8 --config {config_file_path}
commands_post = flake8 --config tox.ini

[testenv:other]
commands = other {config_file_path}

[pytest]
addopts = --cov-config=tox.ini

[coverage:run]
branch = true

[flake8]

[check-manifest]
ignore =
    tox.ini
";
    assert_snapshot!(migrate(&project_with(sections, &[("pyproject.toml", "[project]\n")]), &["--strict"]));
}

#[test]
fn on_request_such_values_are_only_reported() {
    let project = project_with("[testenv]\ncommands = flake8 --config=tox.ini\n[flake8]\n", &[]);
    project.toxfmt(&["migrate", "--strict", "--answer=mentions=report"]).assert_code(1);
    let toml = project.read("tox.toml");
    assert!(toml.contains("--config=tox.ini") && toml.contains("review: tox.ini will be gone; name .flake8"), "{toml}");
}

#[test]
fn pyproject_gains_typed_tables_and_keeps_its_own_bytes() {
    let sections = "\
# all tests
[pytest]
addopts =
    -ra
    ; shorter
    --tb short
minversion = 8.0

xfail_strict = True

[coverage:run]
omit = ${GENERATED}/*

[pylint.MESSAGES CONTROL]
disable = fixme, ; for now
    invalid-name

[flake8]
select = E

[mypy]
python_version = 3.12

[mypy-a.*,b]
ignore_errors = yes
";
    let pyproject = "[project]\nname='demo' # as it was\ndependencies = [\n  'a',\n]";
    let project = project_with(sections, &[("pyproject.toml", pyproject)]);
    assert_snapshot!(migrate(&project, &["--answer=foreign-section=pyproject.toml"]));
    assert!(project.read("pyproject.toml").starts_with(pyproject));
}

#[test]
fn settings_in_use_become_comments_only_on_request() {
    let project = project_with("[hacking]\nimport_exceptions = a\n", &[]);
    let refusal = project.toxfmt(&["migrate"]).assert_code(5).stderr;
    assert!(refusal.contains("--answer foreign-section:hacking=comment-out"), "{refusal}");
    assert_eq!(project.file_names(), ["tox.ini"]);
    project.toxfmt(&["migrate", "--answer=foreign-section:hacking=comment-out"]).assert_success();
    project_with("[hacking]\nlocal-check-factory = a\n", &[]).toxfmt(&["migrate"]).assert_success();
}
