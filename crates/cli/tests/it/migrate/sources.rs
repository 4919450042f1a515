//! Each source and target, and tox's search for the result.

use insta::assert_snapshot;

use super::{TOX, assert_tox_reads, migrate, project_with, tox_reads};
use crate::support::Project;

const SETUP_CFG: &str = "\
# packaging
[metadata]
name = demo

# the environments
[tox:tox]
env_list = unit

[flake8]
select = E

[testenv]
deps = pytest
";

const LEGACY: &str = r#"[project]
name   =   'demo'   # as written

# how we test
[tool.tox]
legacy_tox_ini = """
    [tox]
    env_list = unit

    [flake8]
    select = E
"""

[tool.black]
preview=true
"#;

#[test]
fn tox_ini() {
    let project = project_with("[flake8]\nselect = E\n", &[]);
    assert_snapshot!(migrate(&project, &[]));
    assert_tox_reads(&project, "tox.toml");
    assert_snapshot!("again", migrate(&project, &[]));
}

#[test]
fn setup_cfg_loses_only_the_part_of_tox() {
    let project = Project::with_files(&[("setup.cfg", SETUP_CFG)]);
    assert_snapshot!(migrate(&project, &[]));
    assert_tox_reads(&project, "tox.toml");
}

#[test]
fn legacy_tox_ini_to_tox_toml() {
    let project = Project::with_files(&[("pyproject.toml", LEGACY)]);
    assert_snapshot!(migrate(&project, &[]));
    assert_tox_reads(&project, "tox.toml");
}

#[test]
fn legacy_tox_ini_in_place() {
    let project = Project::with_files(&[("pyproject.toml", LEGACY)]);
    assert_snapshot!(migrate(&project, &["--to", "pyproject"]));
    assert_tox_reads(&project, "pyproject.toml");
    project.toxfmt(&["format", "--check", "pyproject.toml"]).assert_success();
}

#[test]
fn legacy_tox_ini_in_tox_toml() {
    let project = Project::with_files(&[("tox.toml", "# ours\nlegacy_tox_ini = '''\n[tox]\nenv_list = unit\n'''\n")]);
    assert_snapshot!(migrate(&project, &[]));
    assert_tox_reads(&project, "tox.toml");
}

#[test]
fn an_error_in_legacy_tox_ini_has_its_place_in_the_file() {
    let text = "[tool.tox]\nlegacy_tox_ini = \"\"\"\n[tox]\nname = \\u00e9\\t\\\\\nname = again\n\"\"\"\n";
    assert_snapshot!(migrate(&Project::with_files(&[("pyproject.toml", text)]), &[]));
}

#[test]
fn pyproject_keeps_every_other_byte() {
    let before = "\u{feff}[project]\r\nname   =   'demo'   # as written";
    let project = project_with("", &[("pyproject.toml", before)]);
    project.toxfmt(&["migrate", "--answer", "target=pyproject"]).assert_success();
    let after = project.read("pyproject.toml");
    assert!(after.strip_prefix(before).unwrap().starts_with("\r\n\r\n[tool.tox]\r\n"), "{after:?}");
    assert_eq!(after.matches('\n').count(), after.matches("\r\n").count());
    assert_eq!(project.file_names(), ["pyproject.toml", "tox.ini.bak"]);
    assert_tox_reads(&project, "pyproject.toml");
}

#[test]
fn files_as_people_save_them() {
    let clean = project_with("# style\n[flake8]\nselect = E\n", &[]);
    let text = clean.read("tox.ini");
    clean.toxfmt(&["migrate"]).assert_success();
    let utf16: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let cases = [
        ("TOX.INI", text.clone().into_bytes(), "\n"),
        ("tox.ini", format!("\u{feff}{text}").into_bytes(), "\n"),
        ("tox.ini", utf16, "\n"),
        ("tox.ini", text.trim_end().into(), "\n"),
        ("tox.ini", text.replacen('\n', "\r\n", 1).into_bytes(), "\n"),
        ("tox.ini", text.replace('\n', "\r").into_bytes(), "\n"),
        ("tox.ini", text.replace('\n', "\r\n").into_bytes(), "\r\n"),
    ];
    for (name, bytes, line_end) in cases {
        let project = Project::new();
        project.write(&format!("it's ünusual/{name}"), &bytes);
        project.toxfmt(&["migrate"]).assert_success();
        for file in ["tox.toml", ".flake8"] {
            assert_eq!(project.read(&format!("it's ünusual/{file}")), clean.read(file).replace('\n', line_end));
        }
        assert_eq!(project.files()[&format!("it's ünusual/{name}.bak")], bytes);
    }
}

#[test]
fn another_name_keeps_its_stem() {
    let project = Project::with_files(&[("tox-ci.ini", TOX), ("tox.ini", "[tox]\nenv_list = other\n")]);
    assert_snapshot!(migrate(&project, &["tox-ci.ini"]));
    assert_eq!(tox_reads(&project, &["-c", "tox-ci.toml"]), ("tox-ci.toml".into(), "unit".into()));
}

#[test]
fn a_backup_can_be_migrated_again() {
    let project = project_with("[flake8]\nselect = E\n\n[pycodestyle]\nignore = W1\n", &[]);
    project.toxfmt(&["migrate"]).assert_success();
    project.write("tox.toml", "# spoilt\n");
    assert_snapshot!(migrate(&project, &["--force", "tox.ini.bak"]));
}

#[test]
fn standard_input_is_known_by_its_text() {
    let project = Project::new();
    for text in [TOX, SETUP_CFG, LEGACY] {
        let run = project.toxfmt_with_input(&["migrate", "-"], text).assert_success();
        assert!(run.stdout.contains("env_list = [\"unit\"]\n") && !run.stdout.contains("demo"), "{run}");
    }
    assert_snapshot!(project.toxfmt_with_input(&["migrate", "-"], format!("{TOX}[flake8]\nselect = E\n")));
    assert!(project.files().is_empty());
}

#[test]
fn a_configuration_that_would_surface() {
    let hidden =
        [("setup.cfg", "[metadata]\nname = demo\n[tox:tox]\n"), ("pyproject.toml", "[tool.tox]\nenv_list = []\n")];
    let project = project_with("", &hidden);
    assert_snapshot!(migrate(&project, &[]) + &migrate(&project, &["--force"]));
    assert_tox_reads(&project, "tox.toml");
}

#[test]
fn refusals() {
    type Files<'a> = &'a [(&'a str, &'a str)];
    let cases: [(Files, &[&str]); 9] = [
        (&[("tox.ini", TOX), ("setup.cfg", SETUP_CFG)], &["setup.cfg"]),
        (&[("tox.ini", TOX), ("setup.cfg", "[a]\nb = 1\nb = 2\n")], &[]),
        (&[("tox.ini", TOX), ("tox.toml", "env_list = []\n")], &[]),
        (&[("tox.ini", TOX), ("pyproject.toml", "[tool.tox]\nenv_list = []\n")], &["--to", "pyproject"]),
        (&[("tox.ini", "[flake8]\n"), ("tox.toml", "env_list = []\n")], &["--force", "tox.ini"]),
        (&[("pyproject.toml", "[tool.tox]\nlegacy_tox_ini = '[tox]'\nenv_list = []\n")], &["pyproject.toml"]),
        (&[("setup.cfg", "[metadata]\n")], &["setup.cfg"]),
        (&[("tox.ini", "\n")], &[]),
        (&[], &[]),
    ];
    let run = |(files, args): (&[(&str, &str)], &[&str])| {
        let names: Vec<_> = files.iter().map(|(name, _)| name).collect();
        format!("===== {args:?} among {names:?}\n{}", migrate(&Project::with_files(files), args))
    };
    assert_snapshot!(cases.map(run).concat());
}

#[test]
fn toml_is_recognised_under_any_name() {
    for toml in ["env_list = [\"a\"]\n", "[env.a]\ndeps = []\n", "[tool.tox.env_run_base]\ndeps = []\n"] {
        let project = Project::with_files(&[("tox.toml", toml), ("other.ini", toml)]);
        for source in ["tox.toml", "other.ini", "-"] {
            let run = project.toxfmt_with_input(&["migrate", source], toml).assert_code(4);
            assert!(run.stderr.contains("tox's TOML already") && run.stderr.contains("toxfmt format"), "{run}");
        }
    }
}

#[cfg(unix)]
#[test]
fn a_printed_command_is_quoted_for_the_shell() {
    let project = Project::with_files(&[("tox ci.ini", super::TOX)]);
    let printed = project.toxfmt(&["migrate", "tox ci.ini"]).assert_success().stderr;
    assert_eq!(project.run_printed(&printed.replace("toml'`", "toml' -l`"), "tox -c")[0].stdout.trim(), "unit");
}
