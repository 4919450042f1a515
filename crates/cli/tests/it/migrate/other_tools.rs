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
    assert_snapshot!(migrate(&project_with(sections, &[(".flake8", "[flake8]\nselect = W\n")]), &[]));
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
