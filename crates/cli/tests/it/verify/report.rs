//! What a run says, and what it leaves alone.

use insta::assert_snapshot;
use serde_json::{Value, json};

use super::{findings, verify, verify_texts};
use crate::support::{Project, PythonTools, TOXFMT};

#[test]
fn passes_a_correct_migration_without_running_or_creating_anything() {
    let project = Project::from_fixture("verify/project");
    let before = project.files();
    assert_snapshot!(verify(&project, &["tox.ini.bak", "tox.toml", "--strict"]).assert_success());
    assert_eq!(project.files(), before);
    assert!(!project.path(".tox").exists());
}

#[test]
fn finds_a_changed_dependency_word_variable_and_run_order() {
    let project = Project::from_fixture("verify/project");
    let edits = [
        ("flask<3", "flask<4"),
        (r#""-m", "pytest""#, r#""-m", "unittest""#),
        (r#"APP_MODE = "test""#, r#"APP_MODE = "live""#),
        (r#"["flask2", "flask3"]"#, r#"["flask3", "flask2"]"#),
        (r#"["-", "python""#, r#"["python""#),
    ];
    project.write(
        "tox.toml",
        edits.iter().fold(project.read("tox.toml"), |toml, (right, wrong)| toml.replace(right, wrong)),
    );
    let report = verify(&project, &[]).assert_code(1).to_string();
    assert_snapshot!(report.replace(r"'{work_dir}\{env_name}\bin\python'", "{work_dir}/{env_name}/bin/python"));
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn finds_environments_that_are_lost_unlisted_new_or_broken() {
    let ini = "[tox]\nenvlist = a, b\n[testenv:lost]\n[testenv:py39]\n[testenv:broken]\n[testenv:typed]\n";
    let toml = "env_list = ['a', 'b']\nenv.b-a = {}\nenv.new = {}\nenv.broken.skip_install = 'no'\nenv.typed.deps = 1";
    assert_snapshot!(findings(verify_texts(ini, toml, &[])));
}

#[test]
#[ignore = "slow: .ci/run runs it"]
#[cfg(unix)]
fn runs_no_interpreter_and_makes_no_folder_that_the_configuration_names() {
    use std::os::unix::fs::PermissionsExt;

    let ini = "[testenv:py39]\nbasepython = {toxinidir}/python3.9\npackage = wheel\ncommands = {envpython} -m pytest\n\
        [pkgenv]\nenvdir = {toxinidir}/built\n";
    let toml = "env_pkg_base.env_dir = '{tox_root}/built'\n[env.py39]\nbase_python = ['{tox_root}/python3.9']\n\
        package = 'wheel'\ncommands = [['{env_python}', '-m', 'nose']]\n";
    let project = super::migrated_by_hand(ini, toml);
    project.write("toxfile.py", "");
    project.write("python3.9", "#!/bin/sh\n: > \"$0.ran\"\n");
    std::fs::set_permissions(project.path("python3.9"), PermissionsExt::from_mode(0o755)).unwrap();
    assert_snapshot!(findings(verify(&project, &[])), @r"
    commands differs in py39
      old: {work_dir}/py39/bin/python -m pytest
      new: {work_dir}/py39/bin/python -m nose
    ");
    assert_eq!(std::fs::read_dir(project.root()).unwrap().count(), 4);
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn names_a_missing_plugin_and_env_file_and_compares_the_rest() {
    let ini = "[tox]\nrequires = tox-absent\n[testenv:a]\nabsent_flag = 1\nsetenv = file|.env\n[testenv:b]\nrunner = absent\n";
    let toml = "requires = ['tox-absent']\nenv.a = { absent_flag = 2, set_env.file = '.env' }\nenv.b.runner = 'absent'";
    assert_snapshot!(verify_texts(ini, toml, &[]).assert_success());
    verify_texts(ini, toml, &["--strict"]).assert_code(1);
    let wrong = toml.replace(", set_env.file = '.env'", "") + "\nenv.b.deps = ['x']";
    let found = findings(verify_texts(ini, &wrong, &[]));
    assert!(
        found.contains("set_env.FROM_FILE__env differs in a\n") && found.contains("deps differs in b\n"),
        "{found}"
    );
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn fails_if_no_environment_could_be_compared() {
    assert_snapshot!(verify_texts("[testenv:a]\nskip_install = maybe\n", "env.a = {}", &[]).assert_code(2));
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn gives_json_with_a_changed_work_dir_and_a_mark_that_names_no_cause() {
    let toml = "[env.a]\n# toxfmt: review: reworded\ndescription = '{posargs}'\n";
    let run = verify_texts("[tox]\ntoxworkdir = build\n[testenv:a]\n", toml, &["--output-format=json"]).assert_code(1);
    let report: Value = serde_json::from_str(&run.stdout).unwrap();
    let call = "with `-- ARG1 'ARG 2'`";
    let expected = json!([
        {"environment": null, "key": "work_dir", "call": "", "with_positional_arguments": false,
         "old": "{tox_root}/build", "new": "{tox_root}/.tox", "marked_for_review": false},
        {"environment": "a", "key": "description", "call": call, "with_positional_arguments": true,
         "old": "", "new": "ARG1 'ARG 2'", "marked_for_review": false},
    ]);
    assert_eq!(report["differences"], expected);
    assert_eq!(report["calls"], json!(["plain", call]));
    assert_eq!(report["environments"], json!({"same": 0, "different": 1, "not_compared": 0}));
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn says_what_tox_makes_of_a_broken_file() {
    assert_snapshot!(verify_texts("[tox]\n", "env_list = 'a'", &[]).assert_code(4));
}

#[test]
fn a_mark_excuses_only_its_own_cause() {
    let project = Project::with_files(&[("tox.ini", "[testenv:a]\ncommands = pytest {env:FLAGS} {posargs}\n")]);
    project.toxfmt(&["migrate"]).assert_success();
    let toml = project.read("tox.toml");
    let marks: Vec<_> = toml.lines().filter(|line| line.starts_with("# toxfmt: review: FLAGS")).collect();
    assert_eq!(marks.len(), 1, "{toml}");
    let verify = |words: &str| {
        project.write("tox.toml", format!("[env.a]\n{}\ncommands = [[{words}]]\n", marks[0]));
        let (mut command, tox) = (project.command(TOXFMT), PythonTools::tox().program("tox"));
        project.run(command.args(["verify", "--tox"]).arg(tox).env("FLAGS", "-x -q")).assert_code(1).stdout
    };
    let flags = "{ replace = 'if', condition = 'env.FLAGS', then = ['{env:FLAGS}'], extend = true }";
    let whole = verify(&format!("'pytest', {flags}, {{ replace = 'posargs', extend = true }}"));
    assert!(whole.ends_with("marked for review.\n"), "{whole}");
    let without_posargs = verify(&format!("'pytest', {flags}"));
    assert!(without_posargs.contains("commands differs in a, called with `-- ARG1 'ARG 2'`\n"), "{without_posargs}");
}
