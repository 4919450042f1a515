//! `toxfmt verify`, with the real tox.

use insta::assert_snapshot;
use serde_json::{Value, json};

use crate::support::{Project, PythonTools, Run, TOXFMT, ToxRelease};

fn verify(project: &Project, arguments: &[&str]) -> Run {
    let tox = PythonTools::tox().program("tox");
    project.toxfmt(&[&["verify", "--tox", tox.to_str().unwrap()], arguments].concat())
}

fn verify_texts(ini: &str, toml: &str, flags: &[&str]) -> Run {
    let project = Project::with_files(&[("tox.ini.bak", ini), ("tox.toml", toml)]);
    verify(&project, &[&["tox.ini.bak", "tox.toml"], flags].concat())
}

/// Verifies the fixture after one edit to its correct migration.
fn verify_edited(right: &str, wrong: &str) -> Run {
    let project = Project::from_fixture("verify/project");
    let toml = project.read("tox.toml");
    assert!(toml.contains(right));
    project.write("tox.toml", toml.replace(right, wrong));
    verify(&project, &["tox.ini.bak", "tox.toml"]).assert_code(1)
}

#[test]
fn passes_a_correct_migration_without_running_or_creating_anything() {
    let project = Project::from_fixture("verify/project");
    let before = project.files();
    assert_snapshot!(verify(&project, &["tox.ini.bak", "tox.toml", "--strict"]).assert_success());
    assert_eq!(project.files(), before);
    assert!(!project.path(".tox").exists());
}

#[test]
fn finds_a_changed_dependency() {
    assert_snapshot!(verify_edited("flask<3", "flask<4"));
}

#[test]
fn finds_a_changed_command_word() {
    assert_snapshot!(verify_edited(r#""-m", "pytest""#, r#""-m", "unittest""#));
}

#[test]
fn finds_a_changed_variable() {
    assert_snapshot!(verify_edited(r#"APP_MODE = "test""#, r#"APP_MODE = "live""#));
}

#[test]
fn finds_a_changed_run_order() {
    assert_snapshot!(verify_edited(r#"["flask2", "flask3"]"#, r#"["flask3", "flask2"]"#));
}

#[test]
fn finds_a_lost_environment_and_what_shows_only_with_arguments() {
    let ini = "[testenv:a]\ncommands = pytest {posargs:tests}\n[testenv:b]\n";
    assert_snapshot!(verify_texts(ini, r#"env.a.commands = [["pytest", "{posargs:tests}"]]"#, &[]).assert_code(1));
}

#[test]
fn compares_an_environment_that_one_side_accepts_without_declaring_it() {
    let ini = "[tox]\nenvlist = a, b\n[testenv]\ndeps = a-b: both\n";
    let toml = r#"env_list = ["a", "b"]
env_run_base.deps = [{ replace = "if", condition = "factor.a and factor.b", then = ["both"], extend = true }]
env.b-a = {}
"#;
    assert!(verify_texts(ini, toml, &[]).assert_success().stdout.contains("environments: 3 the same\n"));
}

#[test]
fn a_missing_interpreter_is_reported_and_hides_no_changed_command() {
    let ini = "[testenv:a]\nbasepython = python3.99\ncommands = {envpython} -m pytest\n";
    let toml = "env.a.base_python = ['python3.99']\nenv.a.commands = [['{env_python}', '-m', 'pytest']]";
    assert_snapshot!(verify_texts(ini, toml, &["--strict"]).assert_code(1));
    let changed = verify_texts(ini, &toml.replace("pytest", "nose"), &[]).assert_code(1);
    assert!(changed.stdout.contains("new: {work_dir}/a/bin/python -m nose\n"), "{changed}");
}

#[test]
fn reports_a_missing_plugin_and_does_not_provision_it() {
    let ini = "[tox]\nrequires = tox-absent\n[testenv:a]\nabsent_flag = 1\n[testenv:b]\nrunner = absent\n";
    let toml = "requires = ['tox-absent']\nenv.a.absent_flag = 2\nenv.b.runner = 'absent'";
    assert_snapshot!(verify_texts(ini, toml, &[]).assert_success());
}

#[test]
fn fails_if_no_environment_could_be_compared() {
    assert_snapshot!(verify_texts("[testenv:a]\nrunner = absent\n", "env.a.runner = 'absent'", &[]).assert_code(2));
}

#[test]
fn gives_json_with_a_changed_work_dir_and_a_review_mark() {
    let toml = "[env.a]\n# toxfmt: review: reworded\ndescription = 'new'\n";
    let run = verify_texts("[tox]\ntoxworkdir = build\n[testenv:a]\n", toml, &["--output-format=json"]).assert_code(1);
    let report: Value = serde_json::from_str(&run.stdout).unwrap();
    let expected = json!([
        {"environment": null, "key": "work_dir", "with_positional_arguments": false,
         "old": "{tox_root}/build", "new": "{tox_root}/.tox", "marked_for_review": false},
        {"environment": "a", "key": "description", "with_positional_arguments": false,
         "old": "", "new": "new", "marked_for_review": true},
    ]);
    assert_eq!(report["differences"], expected);
    assert_eq!(report["environments"], json!({"same": 0, "different": 1, "not_compared": 0}));
}

#[test]
fn reads_backups_of_each_source_and_folders() {
    let project = Project::with_files(&[
        ("setup.cfg.bak", "[tox:tox]\nenvlist = a\n[testenv]\nchangedir = docs\n"),
        (
            "pyproject.toml.bak",
            "[tool.tox]\nlegacy_tox_ini = '''\n[tox]\nenvlist = a\n[testenv]\nchangedir = docs\n'''",
        ),
        ("old folder/tox.ini", "[tox]\nenvlist = a\n[testenv]\nchangedir = docs\n"),
        ("setup.cfg", "[flake8]\n"),
        ("pyproject.toml", "[tool.tox]\nenv_list = ['a']\nenv_run_base.change_dir = 'docs'\n"),
        ("old folder/setup.py", ""),
    ]);
    for old in ["setup.cfg.bak", "pyproject.toml.bak", "old folder"] {
        let run = verify(&project, &[old, ".", "--strict"]).assert_success();
        assert!(run.stdout.contains("pyproject.toml,"), "{run}");
    }
}

#[test]
fn warns_that_a_leftover_tox_ini_hides_the_new_file() {
    let project = Project::with_files(&[("tox.ini", "[tox]\nenvlist = a\n"), ("tox.toml", "env_list = ['a']")]);
    assert_snapshot!(verify(&project, &["tox.ini", "tox.toml"]).assert_success().stderr);
}

#[test]
fn the_callers_tox_variables_hide_nothing() {
    let project = Project::with_files(&[("old.toml", "env.a.deps = ['x']"), ("new.toml", "env.a.deps = ['y']")]);
    let mut command = project.command(TOXFMT);
    command.args(["verify", "old.toml", "new.toml"]).env("PATH", PythonTools::tox().programs());
    command.envs([("TOXENV", "py"), ("TOX_SKIP_ENV", "a"), ("TOX_OVERRIDE", "env.a.deps=z")]);
    assert!(project.run(&mut command).assert_code(1).stdout.starts_with("deps differs in a\n"));
}

#[test]
fn says_what_tox_makes_of_a_broken_file() {
    assert_snapshot!(verify_texts("[tox]\n", "env_list = 'a'", &[]).assert_code(4));
}

#[test]
fn says_what_to_install_if_tox_is_missing_or_too_old() {
    let project = Project::with_files(&[("tox.ini.bak", "[tox]\n"), ("tox.toml", "requires = ['tox>=4.99']")]);
    let arguments = ["verify", "tox.ini.bak", "tox.toml"];
    let missing = project.run(project.command(TOXFMT).args(arguments).env("PATH", project.home()));
    let old = ToxRelease::install("4.46.0");
    let mut with_old = project.command(TOXFMT);
    with_old.args(arguments).arg("--tox").arg(old.program).env("PYTHONPATH", old.python_path);
    let runs = [missing, project.run(&mut with_old), verify(&project, &arguments[1..])];
    assert_snapshot!(runs.map(|run| run.assert_code(2).stderr).concat());
}

#[test]
fn works_with_the_oldest_supported_tox_and_names_its_blind_spot() {
    let project = Project::from_fixture("verify/project");
    let oldest = ToxRelease::install("4.48.0");
    let mut command = project.command(TOXFMT);
    command.args(["verify", "tox.ini.bak", "tox.toml", "--tox"]).arg(oldest.program);
    assert_snapshot!(project.run(command.env("PYTHONPATH", oldest.python_path)).assert_success());
}
