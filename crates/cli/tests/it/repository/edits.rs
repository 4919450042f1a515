//! Files that name the source are edited in the same step, or reported.

use super::{TOX, WITH_FLAKE8, case, migrate, reviews};
use crate::support::Project;

const WORKFLOW: &str = ".github/workflows/test.yml";

#[test]
fn filters_keys_options_and_overrides_follow() {
    let project = case("override-names-ini-section");
    let expected = project.read(WORKFLOW).replace("tox.ini", "tox.toml").replace("testenv.", "env_run_base.");
    let document = migrate(&project, &["--strict"]);
    assert_eq!(project.read(WORKFLOW), expected);
    assert_eq!(document["migrations"][0]["mentions"].as_array().unwrap().len(), 5);
}

#[test]
fn the_sdist_lists_every_new_file() {
    let (glob, list) = (case("sdist-ships-config-by-glob"), case("sdist-include-list"));
    migrate(&glob, &["--strict"]);
    migrate(&list, &["--strict"]);
    assert_eq!(glob.read("MANIFEST.in"), "include *.ini tox.toml .flake8\ninclude README.md\n");
    assert!(
        list.read("pyproject.toml").ends_with("include = [\"/src\", \"/tests\", \"/tox.toml\", \"/pytest.ini\"]\n")
    );
}

#[test]
fn a_file_that_the_plan_changes_too_gets_both_changes() {
    let project = case("sdist-include-list");
    migrate(&project, &["--strict", "--to", "pyproject"]);
    let text = project.read("pyproject.toml");
    assert!(
        text.contains("include = [\"/src\", \"/tests\", \"/pytest.ini\"]\n") && text.contains("[tool.tox]"),
        "{text}"
    );

    let legacy = format!("[tool.tox]\nlegacy_tox_ini = '''\n{TOX}'''\n\n[tool.flit.sdist]\ninclude = [\"tests\"]\n");
    let project = Project::with_files(&[("pyproject.toml", &legacy)]);
    migrate(&project, &["--strict"]);
    assert_eq!(project.read("pyproject.toml").trim(), "[tool.flit.sdist]\ninclude = [\"tests\", \"tox.toml\"]");
}

#[test]
fn hooks_generators_and_siblings_are_reported() {
    let project = case("hooks-for-the-old-file");
    assert_eq!(reviews(&migrate(&project, &[])), ["ini-hook .pre-commit-config.yaml:5", "other-ini tox-nightly.ini:1"]);
    assert!(project.read(".pre-commit-config.yaml").ends_with("files: ^tox\\.toml$\n"));
    assert_eq!(project.read("CONTRIBUTING.md"), "The environments are listed in `tox.toml`.\n");
    assert_eq!(reviews(&migrate(&case("generated-file"), &[])), ["generated tox.ini:1", "generated tox.ini:4"]);
}

#[test]
fn report_changes_no_other_file() {
    let project = case("override-names-ini-section");
    let before = project.read(WORKFLOW);
    let lines = [3, 8, 13, 14, 14].map(|line| format!("mention {WORKFLOW}:{line}"));
    assert_eq!(reviews(&migrate(&project, &["--answer", "mentions=report"])), lines);
    assert_eq!(project.read(WORKFLOW), before);
}

#[test]
fn every_other_byte_stays() {
    let files = |name: &str| -> [(&str, Vec<u8>); 4] {
        let line = format!("tox -c {name}");
        let utf16 = format!("\u{feff}{line} # é\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect();
        [
            ("run.ps1", utf16),
            ("run.bat", format!("\u{feff}@echo off\r\n{line}\nexit").into()),
            ("run.sh", [b"# caf\xe9 \x85\n", line.as_bytes()].concat()),
            ("blob", b"\0tox -c tox.ini".into()),
        ]
    };
    let project = Project::with_files(&[("tox.ini", TOX)]);
    files("tox.ini").iter().for_each(|(name, bytes)| project.write(name, bytes));
    migrate(&project, &["--strict"]);
    for (name, bytes) in files("tox.toml") {
        assert_eq!(project.files()[name], bytes, "{name}");
    }
}

#[cfg(unix)]
#[test]
fn a_script_stays_executable_and_no_link_is_followed() {
    use std::fs;
    use std::os::unix::fs::{PermissionsExt, symlink};

    let project = Project::with_files(&[("tox.ini", TOX), ("run", "#!/bin/sh\ntox -c tox.ini\n")]);
    fs::set_permissions(project.path("run"), fs::Permissions::from_mode(0o750)).unwrap();
    let outside = project.home().join("Makefile");
    fs::write(&outside, "\ttox -c tox.ini\n").unwrap();
    symlink(&outside, project.path("Makefile")).unwrap();
    migrate(&project, &[]);
    assert_eq!(project.read("run"), "#!/bin/sh\ntox -c tox.toml\n");
    assert_eq!(fs::metadata(project.path("run")).unwrap().permissions().mode() & 0o777, 0o750);
    assert_eq!(fs::read_to_string(outside).unwrap(), "\ttox -c tox.ini\n");
}

#[test]
fn the_packages_of_a_monorepo_edit_one_file_in_turn() {
    let ci = "key: ${{ hashFiles('**/tox.ini') }}\npaths: [a/tox.ini, b/tox.ini, c/tox.ini]\n";
    let files = [("a/tox.ini", WITH_FLAKE8), ("b/tox.ini", TOX), (WORKFLOW, ci)];
    let expected = "key: ${{ hashFiles('**/tox.toml') }}\npaths: [a/tox.toml, a/.flake8, b/tox.toml, c/tox.ini]\n";
    let project = Project::with_files(&files);
    let planned = migrate(&project, &["--dry-run"]);
    assert_eq!(planned["migrations"][1]["files"][1]["text"], expected);
    assert_eq!(project.read(WORKFLOW), ci);
    migrate(&project, &["--strict"]);
    assert_eq!(project.read(WORKFLOW), expected);
}
