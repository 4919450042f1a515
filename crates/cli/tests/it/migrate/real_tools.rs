//! The real tools have the same settings before and after.

use super::project_with;
use crate::support::{Project, PythonTools, fixture};

const TOOLS: [&str; 5] = ["coverage==7.18.0", "flake8==7.5.0", "isort==9.0.2", "pycodestyle==2.15.0", "pytest==9.2.0"];

const SECTIONS: &str = "\
[flake8]
max-line-length = 101
exclude =
    build,
    # generated
    proto

[pytest]
markers = slow: takes long
log_format = %(message)s

[coverage:run]
branch = true

[coverage:report]
precision = 3

[tool:isort]
line_length = 102

[pycodestyle]
max-line-length = 103
";

fn settings(project: &Project) -> String {
    let python = PythonTools::install(&TOOLS).program("python");
    project.run(project.command(python).arg(fixture("migrate/effective_settings.py"))).assert_success().stdout
}

/// `expected` shows that the case sets up what it means to.
#[track_caller]
fn assert_unchanged(project: &Project, flags: &[&str], expected: &str) {
    let before = settings(project);
    assert_eq!(before.trim_end(), expected);
    project.toxfmt(&[&["migrate"], flags].concat()).assert_success();
    assert!(!project.path("tox.ini").exists());
    assert_eq!(settings(project), before);
}

const FROM_TOX_INI: &str = "\
flake8: 101 ['build', 'proto'] None
pytest: ['slow: takes long'] %(message)s
coverage: True 3
isort: 102 False
pycodestyle: 103 None";

#[test]
fn in_files_of_their_own() {
    assert_unchanged(&project_with(SECTIONS, &[]), &[], FROM_TOX_INI);
}

#[test]
fn in_setup_cfg() {
    let project = project_with(&SECTIONS.replace("%(message)s", "plain"), &[("setup.cfg", "[metadata]\r\nname = a")]);
    assert_unchanged(&project, &["--answer=foreign-section=setup.cfg"], &FROM_TOX_INI.replace("%(message)s", "plain"));
    assert_eq!(project.file_names(), ["setup.cfg", "tox.ini.bak", "tox.toml"]);
}

#[test]
fn settings_that_tox_ini_hid_stay_hidden() {
    let hidden = [
        (".flake8", "[flake8]\nmax-line-length = 1\nmax-doc-length = 1\n"),
        ("setup.cfg", "[tool:pytest]\nmarkers = other\n[pycodestyle]\nmax-line-length = 1\nmax-doc-length = 60\n"),
        ("pyproject.toml", "[tool.coverage.report]\nprecision = 1\n"),
        (".editorconfig", "[*]\nmax_line_length = 1\n"),
    ];
    assert_unchanged(&project_with(SECTIONS, &hidden), &[], &FROM_TOX_INI.replace("103 None", "103 60"));
}

#[test]
fn settings_that_hid_tox_ini_stay_live() {
    let live = [
        ("setup.cfg", "[flake8]\nmax-doc-length = 61\n[coverage:report]\nprecision = 1\n"),
        ("pyproject.toml", "[tool.pytest.ini_options]\nlog_format = 'own'\n[tool.isort]\nforce_single_line = true\n"),
    ];
    let expected = "flake8: 79 None 61\npytest: [] own\ncoverage: False 1\nisort: 79 True\npycodestyle: 103 None";
    assert_unchanged(&project_with(SECTIONS, &live), &[], expected);
}

#[test]
fn an_empty_section_hides_nothing_from_coverage_and_isort() {
    let project = project_with(SECTIONS, &[("setup.cfg", "[coverage:run]\n[isort]\n"), (".isort.cfg", "# nothing\n")]);
    assert_unchanged(&project, &[], FROM_TOX_INI);
}

#[test]
fn default_reaches_the_sections_that_it_reached() {
    let sections = SECTIONS.replace("[tool:isort]\nline_length = 102\n", "");
    let project =
        project_with(&format!("[DEFAULT]\nmax-doc-length = 62\n\n{sections}"), &[("setup.cfg", "[metadata]\n")]);
    assert_unchanged(&project, &[], &FROM_TOX_INI.replace("None", "62").replace("102", "79"));
    assert!(!project.read("setup.cfg").contains("\n[DEFAULT]"));
}
