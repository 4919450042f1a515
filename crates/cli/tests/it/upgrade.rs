//! `toxfmt upgrade`. The library's own tests cover each rewrite.

use std::fs;

use crate::support::{Project, PythonTools, fixture, repository};

const INI: &str = "[tox]\nenv_list = py3{13,12,11}-{pg,sqlite}\n\n[testenv]\ndeps =\n    pytest\n    pg: psycopg\n";

/// [`INI`], migrated for the last tox that runs on Python 3.9.
fn old_project() -> Project {
    let project = Project::with_files(&[("tox.ini", INI), ("pyproject.toml", "[project]\nname = \"a\"\n")]);
    project.toxfmt(&["migrate", "--target-tox", "4.30.3", "--answer", "original=delete"]).assert_success();
    project
}

#[test]
fn what_was_written_for_an_old_tox_comes_back_and_a_second_run_changes_nothing() {
    let project = old_project();
    let run = project.toxfmt(&["upgrade"]).assert_success();
    insta::assert_snapshot!(format!("{run}----- tox.toml -----\n{}", project.read("tox.toml")));
    for args in [["upgrade", "--check"], ["format", "--check"], ["check", "--quiet"]] {
        project.toxfmt(&args).assert_success();
    }
}

#[test]
fn checking_and_printing_write_nothing() {
    let project = old_project();
    let before = project.files();
    assert_eq!(project.toxfmt(&["upgrade", "--check"]).assert_code(1).stdout, "would upgrade tox.toml\n");
    assert!(project.toxfmt(&["upgrade", "--diff"]).assert_code(1).stdout.contains("\n-[for_pg]\n"));
    let printed = project.toxfmt(&["upgrade", "--stdout"]).assert_success().stdout;
    assert_eq!(project.toxfmt_with_input(&["upgrade", "-"], project.read("tox.toml")).assert_success().stdout, printed);
    let json = project.toxfmt(&["upgrade", "--check", "--output-format", "json", "tox.toml"]).assert_code(1).stdout;
    let file = &serde_json::from_str::<serde_json::Value>(&json).unwrap()["files"][0];
    assert_eq!([&file["status"], &file["min_tox"], &file["rewrites"][0]], ["changed", "4.43", "conditions"]);
    assert_eq!(project.files(), before);
    project.toxfmt(&["upgrade"]).assert_success();
    assert_eq!(project.read("tox.toml"), printed);
}

#[test]
fn the_flag_beats_the_setting() {
    let project = old_project();
    project.write("toxfmt.toml", "target_tox = \"4.30.3\"\n");
    project.toxfmt(&["upgrade", "--check"]).assert_success();
    project.toxfmt(&["upgrade", "--target-tox", "4.42"]).assert_success();
    let toml = project.read("tox.toml");
    assert!(toml.contains("factor.pg") && !toml.contains("product"), "{toml}");
}

#[test]
fn the_target_is_the_newest_tox_that_every_call_can_run() {
    let project = old_project();
    let workflow = |python: &str| {
        let setup = format!("{{uses: actions/setup-python@v6, with: {{python-version: '{python}'}}}}");
        format!("on: push\njobs:\n  test:\n    steps:\n    - {setup}\n    - run: pip install tox && tox\n")
    };
    project.write(".github/workflows/ci.yml", workflow("3.9"));
    let run = project.toxfmt(&["upgrade", "--check"]).assert_success();
    assert!(run.stderr.contains("as far as tox 4.30.3") && run.stderr.contains("ci.yml:5"), "{run}");
    project.toxfmt(&["upgrade", "--check", "--target-tox", "latest"]).assert_code(1);
    project.write(".github/workflows/ci.yml", workflow("3.10"));
    project.toxfmt(&["upgrade", "--check"]).assert_code(1);
}

#[test]
fn the_bound_on_tox_is_lifted_only_when_asked() {
    let project = Project::with_files(&[("tox.ini", "[testenv]\ninstall_command = pip install {packages} -U\n")]);
    project.toxfmt(&["migrate", "--target-tox", "4.30.3"]).assert_success();
    assert!(project.toxfmt(&["upgrade", "--check"]).assert_success().stderr.contains("--lift-bound"));
    project.toxfmt(&["upgrade", "--lift-bound"]).assert_success();
    let toml = project.read("tox.toml");
    assert!(toml.contains("\"{packages}\"") && !toml.contains(['<', '#']), "{toml}");
}

#[test]
fn input_that_is_not_toml_gets_its_place_and_a_remedy() {
    let project = Project::with_files(&[("tox.ini", INI), ("a/tox.toml", "env_list = [\n")]);
    assert!(project.toxfmt(&["upgrade", "tox.ini"]).assert_code(4).stderr.contains("toxfmt migrate tox.ini"));
    assert!(project.toxfmt(&["upgrade", "a"]).assert_code(4).stderr.contains("a/tox.toml:"));
}

#[test]
fn ini_inside_pyproject_toml_is_not_moved() {
    let project = Project::with_files(&[("pyproject.toml", "[tool.tox]\nlegacy_tox_ini = \"[tox]\"\n")]);
    project.toxfmt(&["upgrade", "--to", "tox.toml"]).assert_success();
    let run = project.toxfmt(&["upgrade", "--to", "tox.toml", "pyproject.toml"]).assert_code(4);
    assert!(run.stderr.contains("toxfmt migrate pyproject.toml") && !project.path("tox.toml").exists(), "{run}");
}

#[test]
fn a_move_takes_the_calls_and_the_lists_along() {
    let project = old_project();
    project.write("Makefile", "test:\n\ttox -c tox.toml -x env_run_base.deps+=mock\n");
    project.write("MANIFEST.in", "include tox.toml\n");
    let before = project.files();
    project.toxfmt(&["upgrade", "--to", "pyproject", "--diff"]).assert_code(1);
    assert_eq!(project.files(), before);

    project.toxfmt(&["upgrade", "--to", "pyproject"]).assert_success();
    assert!(!project.path("tox.toml").exists() && project.read("pyproject.toml").contains("[tool.tox.env_run_base]"));
    assert_eq!(project.read("Makefile"), "test:\n\ttox -c pyproject.toml -x tool.tox.env_run_base.deps+=mock\n");
    project.toxfmt(&["upgrade", "--to", "pyproject", "--check"]).assert_success();

    project.toxfmt(&["upgrade", "--to", "tox.toml"]).assert_success();
    for name in ["Makefile", "pyproject.toml"] {
        assert_eq!(project.read(name).as_bytes(), before[name], "{name}");
    }
}

#[test]
fn a_move_overwrites_nothing() {
    let project =
        Project::with_files(&[("tox.toml", "env_list = []\n"), ("pyproject.toml", "[tool.tox]\nenv_list = []\n")]);
    let before = project.files();
    project.toxfmt(&["upgrade", "--to", "pyproject", "tox.toml"]).assert_code(3);
    project.toxfmt(&["upgrade", "--to", "tox.toml", "pyproject.toml"]).assert_code(3);
    assert_eq!(project.files(), before);
}

#[test]
fn a_new_pyproject_toml_does_not_make_tox_start_to_package() {
    let project = Project::with_files(&[("tox.toml", "[env.a]\n\n[env.b]\nbase = []\n")]);
    let packages = || project.tox(&["config", "-e", "a,b,py", "-k", "package"]).assert_success().stdout;
    let before = packages();
    project.toxfmt(&["upgrade", "--to", "pyproject"]).assert_success();
    assert_eq!((before.matches("skip").count(), packages()), (3, before));
}

#[test]
fn the_examples_in_the_docs_are_those_of_the_rewrites() {
    let page = fs::read_to_string(repository("docs/upgrading.md")).unwrap().replace("\r\n", "\n");
    assert!(toxfmt_upgrade::REWRITES.iter().all(|rewrite| page.contains(&format!("| `{}` |", rewrite.name))));
    let (before, after) = toxfmt_upgrade::REWRITES.iter().find(|rewrite| rewrite.name == "conditions").unwrap().example;
    assert!(page.contains(before) && page.contains(after));
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn real_tox_sees_no_difference_after_an_upgrade_or_a_move() {
    let tox = PythonTools::tox().program("tox");
    let files =
        ["targets/4.30.3", "targets/4.21.1"].into_iter().flat_map(|folder| fs::read_dir(fixture(folder)).unwrap());
    let mut upgraded = 0;
    for path in files.map(|file| file.unwrap().path()) {
        let project = Project::with_files(&[("tox.ini", &fs::read_to_string(&path).unwrap()), ("setup.py", "")]);
        project.toxfmt(&["migrate", "--target-tox", "4.30.3"]).assert_success();
        upgraded += project.toxfmt(&["upgrade", "--check"]).code;
        let run = project.toxfmt(&["upgrade", "--to", "pyproject", "--verify", "--tox", tox.to_str().unwrap()]);
        assert_eq!(run.code, 0, "{}: {run}", path.display());
    }
    assert!(upgraded >= 3, "{upgraded}");
}
