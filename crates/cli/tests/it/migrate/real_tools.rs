//! The real tools have the same settings before and after.

use serde_json::{Value, json};

use super::project_with;
use crate::support::{Project, PythonTools, fixture};

const COMMON: [&str; 5] = ["coverage==7.18.0", "flake8==7.5.0", "isort==9.0.2", "pycodestyle==2.15.0", "pytest==9.2.0"];
const OTHERS: [&str; 10] = [
    "behave==1.3.3",
    "check-manifest==0.51",
    "check-wheel-contents==0.6.3",
    "doc8==2.0.0",
    "docformatter==1.7.8",
    "mypy==2.5.0",
    "pydocstyle==6.3.0",
    "pylint==4.2.0",
    "sqlfluff==4.5.0",
    "stestr==4.2.1",
];

const SECTIONS: &str = r"
[flake8]
max-line-length = 101
exclude =
    build,
    # generated
    proto

[pytest]
markers = slow: takes long, # and more
log_format = %(message)s
addopts =
    -ra
    ; quiet
    --tb short
testpaths = 'my tests' docs
python_files = check_*.py test_*.py
xfail_strict = 1
Plugin_Key = 3

[coverage:run]
branch = on
omit = a/*, b/*
    c/*

[coverage:report]
precision = 3
fail_under = 90.50
exclude_also =
    x{1,2}\.$

[coverage:paths]
Source =
    src
    */site-packages

[tool:isort]
line_length = 102
known_first_party = a,b
force_sort_within_sections = yes
indent = '  '
import_heading_stdlib = 100%% standard

[pycodestyle]
max-line-length = 103
";

const OTHER_SECTIONS: &str = r"
[pydocstyle]
add-ignore = D100, ; modules
    D104
match = (?!test_).*\.py
inherit = no

[pylint]
py-version = 3.10

[pylint.MESSAGES CONTROL]
disable =
    # too many
    missing-docstring,
    invalid-name  # short ones
[pylint.format]
max-line-length = 104
single-line-if-stmt = yes
good-names = i,j
msg-template = 100%% {msg}

[docformatter]
wrap-summaries = 105
blank = True
black = yes

[doc8]
max-line-length = 106
ignore-path-errors = a.rst;D001,b.rst;D002
allow-long-titles = 1

[check-manifest]
ignore =
    docs/*
    a,b
ignore-default-rules = yes

[check-wheel-contents]
ignore = W002, W004
toplevel = a/

[sqlfluff]
dialect = postgres
max_line_length = 107

[sqlfluff:rules:capitalisation.keywords]
capitalisation_policy = upper

[sqlfluff:templater:jinja:context]
Flag = True

[stestr]
test_path = ./tests
parallel_class = yes

[behave]
format = plain
    json
show_timings = no
logging_format = %(name)s

[mypy]
python_version = 3.12
strict = yes
disable_error_code = misc,
    override
exclude = (?x)(a
    |b)

[mypy-a.*,b]
ignore_missing_imports = True
";

const TO_PYPROJECT: &str = "--answer=foreign-section=pyproject.toml";

fn names<'a>(pins: &[&'a str]) -> Vec<&'a str> {
    pins.iter().map(|pin| pin.split_once("==").unwrap().0).collect()
}

/// Each of `tools` is a name, or `NAME=FILE` for one that is given a file.
fn settings(project: &Project, tools: &[&str]) -> Value {
    let is_common = tools.iter().all(|tool| names(&COMMON).iter().any(|name| tool.starts_with(name)));
    let python = PythonTools::install(if is_common { &COMMON } else { &OTHERS }).program("python");
    let run = project.run(project.command(python).arg(fixture("migrate/effective_settings.py")).args(tools));
    serde_json::from_str(&run.assert_success().stdout).unwrap()
}

/// `expected` has JSON pointers and their values, which show that the case sets up what it means to.
#[track_caller]
fn assert_unchanged_when(project: &Project, flags: &[&str], tools: [&[&str]; 2], expected: Value) {
    let before = settings(project, tools[0]);
    for (pointer, value) in expected.as_object().unwrap() {
        assert_eq!(before.pointer(pointer), Some(value), "{pointer}");
    }
    project.toxfmt(&[&["migrate"], flags].concat()).assert_success();
    assert!(!project.path("tox.ini").exists());
    let after = settings(project, tools[1]);
    for (tool, settings) in before.as_object().unwrap() {
        assert_eq!(after[tool].as_object().unwrap().len(), settings.as_object().unwrap().len(), "{tool}");
        for (key, value) in settings.as_object().unwrap() {
            assert_eq!(&after[tool][key], value, "{key} of {tool}");
        }
    }
}

#[track_caller]
fn assert_unchanged(project: &Project, flags: &[&str], expected: Value) {
    assert_unchanged_when(project, flags, [&names(&COMMON); 2], expected);
}

fn from_tox_ini() -> Value {
    json!({
        "/flake8/max_line_length": 101,
        "/pytest/python_files": ["check_*.py", "test_*.py"],
        "/coverage/precision": 3,
        "/isort/line_length": 102,
        "/pycodestyle/max_line_length": 103,
    })
}

/// Moves [`OTHER_SECTIONS`]. mypy is given its file, as it does not look for a tox.ini.
#[track_caller]
fn assert_others_unchanged(flags: &[&str]) -> Project {
    let project = project_with(&format!("[testenv]\ncommands = mypy --config-file tox.ini\n{OTHER_SECTIONS}"), &[]);
    let after = names(&OTHERS);
    let before: Vec<_> = after.iter().map(|&name| if name == "mypy" { "mypy=tox.ini" } else { name }).collect();
    let expected = json!({
        "/pydocstyle/match": r"(?!test_).*\.py",
        "/pylint/max_line_length": 104,
        "/docformatter/wrap_summaries": 105,
        "/doc8/max_line_length": 106,
        "/check-manifest/ignore": ["docs/*", "a,b"],
        "/check-wheel-contents/toplevel": ["a"],
        "/sqlfluff/core/max_line_length": 107,
        "/stestr/parallel_class": true,
        "/behave/format": ["plain", "json"],
        "/mypy/per_module_options/b/ignore_missing_imports": true,
    });
    assert_unchanged_when(&project, flags, [&before, &after], expected);
    project
}

#[test]
fn in_files_of_their_own() {
    assert_unchanged(&project_with(SECTIONS, &[]), &[], from_tox_ini());
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn in_setup_cfg() {
    let sections = SECTIONS.replace("%(message)s", "plain").replace("%%", "");
    let project = project_with(&sections, &[("setup.cfg", "[metadata]\r\nname = a")]);
    assert_unchanged(&project, &["--answer=foreign-section=setup.cfg"], from_tox_ini());
    assert_eq!(project.file_names(), ["setup.cfg", "tox.ini.bak", "tox.toml"]);
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn in_pyproject() {
    let project = project_with(SECTIONS, &[("pyproject.toml", "[project]\r\nname = 'a'")]);
    assert_unchanged(&project, &[TO_PYPROJECT], from_tox_ini());
    assert_eq!(project.file_names(), [".flake8", "pyproject.toml", "setup.cfg", "tox.ini.bak", "tox.toml"]);
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn rarer_tools_in_files_of_their_own() {
    assert!(!assert_others_unchanged(&[]).path("pyproject.toml").exists());
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn rarer_tools_in_pyproject() {
    assert_eq!(assert_others_unchanged(&[TO_PYPROJECT]).file_names(), ["pyproject.toml", "tox.ini.bak", "tox.toml"]);
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn settings_that_tox_ini_hid_stay_hidden() {
    let hidden = [
        (".flake8", "[flake8]\nmax-line-length = 1\nmax-doc-length = 1\n"),
        ("setup.cfg", "[tool:pytest]\nmarkers = other\n[pycodestyle]\nmax-line-length = 1\nmax-doc-length = 60\n"),
        ("pyproject.toml", "[tool.coverage.report]\nprecision = 1\n"),
        (".editorconfig", "[*]\nmax_line_length = 1\n"),
    ];
    for flags in [&[][..], &[TO_PYPROJECT]] {
        assert_unchanged(&project_with(SECTIONS, &hidden), flags, from_tox_ini());
    }
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn settings_that_hid_tox_ini_stay_live() {
    let live = [
        ("setup.cfg", "[flake8]\nmax-doc-length = 61\n[coverage:report]\nprecision = 1\n"),
        ("pyproject.toml", "[tool.pytest.ini_options]\nlog_format = 'own'\n[tool.isort]\nforce_single_line = true\n"),
    ];
    let expected = json!({
        "/flake8/max_line_length": 79,
        "/pytest/log_format": "own",
        "/coverage/precision": 1,
        "/isort/line_length": 79,
    });
    assert_unchanged(&project_with(SECTIONS, &live), &[], expected);
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn a_section_with_no_real_option_hides_nothing_from_coverage_and_isort() {
    let idle = [("setup.cfg", "[coverage:run]\nno_such_option = 1\n[isort]\n"), (".isort.cfg", "# nothing\n")];
    assert_unchanged(&project_with(SECTIONS, &idle), &[], from_tox_ini());
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn default_reaches_the_sections_that_it_reached() {
    let sections = "[DEFAULT]\nmax-doc-length = 62\n\n[flake8]\n[pycodestyle]\n[pytest]\n";
    let project = project_with(sections, &[("setup.cfg", "[metadata]\n")]);
    assert_unchanged(&project, &[], json!({ "/flake8/max_doc_length": 62, "/pycodestyle/max_doc_length": 62 }));
    assert!(!project.read("setup.cfg").contains("\n[DEFAULT]"));
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn the_same_one_of_isorts_two_sections_wins() {
    let project = project_with("[tool:isort]\nline_length = 90\n[isort]\nline_length = 70\nwrap_length = 60\n", &[]);
    assert_unchanged_when(
        &project,
        &[],
        [&["isort"]; 2],
        json!({ "/isort/line_length": 90, "/isort/wrap_length": 60 }),
    );
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn behave_takes_its_user_data_from_the_same_file() {
    let sections = "[behave]\nlang = de\n[behave.userdata]\nfrom = tox\n";
    for (files, data) in [
        (&[][..], json!({ "from": "tox" })),
        (&[("setup.cfg", "[metadata]\n")], json!({})),
        (&[("setup.cfg", "[behave.userdata]\nfrom = setup\n")], json!({ "from": "setup" })),
    ] {
        let expected = json!({ "/behave/lang": "de", "/behave/userdata": data });
        assert_unchanged_when(&project_with(sections, files), &[], [&["behave"]; 2], expected);
    }
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn a_section_that_only_a_command_reads_serves_only_that_command() {
    let commands = "[testenv]\ncommands =\n  flake8 --config=tox.ini\n  coverage report --rcfile tox.ini\n";
    let setup_cfg = [("setup.cfg", "[flake8]\nmax-line-length = 50\n[coverage:report]\nprecision = 1\n")];
    let project = || project_with(&[commands, SECTIONS].concat(), &setup_cfg);
    assert_unchanged(&project(), &[], json!({ "/flake8/max_line_length": 50, "/coverage/precision": 1 }));

    let given: [&[&str]; 2] =
        [&["flake8=tox.ini", "coverage=tox.ini"], &["flake8=.flake8", "coverage=coverage-extra.ini"]];
    let project = project();
    assert_unchanged_when(&project, &[], given, json!({ "/flake8/max_line_length": 101, "/coverage/precision": 3 }));
    let toml = project.read("tox.toml");
    assert!(toml.contains("--config=.flake8") && toml.contains("coverage-extra.ini"), "{toml}");
}
