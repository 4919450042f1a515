//! Finding the two configurations, and the folder that each had.

use insta::assert_snapshot;

use super::{findings, migrated_by_hand, verify};
use crate::support::{Project, PythonTools};

const STARTS_PACKAGING: &str = "package differs in a\n  old: skip\n  new: sdist\n";

fn commit(project: &Project) {
    let identity = ["-c", "user.name=test", "-c", "user.email=test@example.org"];
    for arguments in [&["init", "-q"][..], &["add", "."], &["commit", "-qm", "Start"]] {
        project.run(project.command("git").args(identity).args(arguments)).assert_success();
    }
}

#[test]
fn the_backup_tells_that_a_setup_cfg_is_new_and_starts_packaging() {
    let section = "[pycodestyle]\nmax-line-length = 100\n";
    let project = migrated_by_hand(&format!("[tox]\nenvlist = a\n{section}"), "env_list = ['a']");
    project.write("setup.cfg", section);
    assert_snapshot!(verify(&project, &[]).assert_code(1));
}

#[test]
#[cfg_attr(under_wine, ignore = "needs git")]
fn without_a_backup_git_has_the_old_file_and_its_folder() {
    let project = Project::with_files(&[("app/tox.ini", "[tox]\nenvlist = a\n")]);
    commit(&project);
    std::fs::remove_file(project.path("app/tox.ini")).unwrap();
    project.write("app/pyproject.toml", "[tool.black]\n[tool.tox]\nenv_list = ['a']\n");
    let run = verify(&project, &["app"]);
    assert!(run.stdout.contains("about HEAD:app/tox.ini and app/pyproject.toml.\n"), "{run}");
    assert_eq!(findings(run), STARTS_PACKAGING);
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn a_setup_cfg_that_is_gone_stops_packaging() {
    let project =
        Project::with_files(&[("setup.cfg.bak", "[tox:tox]\nenvlist = a\n"), ("tox.toml", "env_list = ['a']")]);
    assert_eq!(findings(verify(&project, &[])), "package differs in a\n  old: sdist\n  new: skip\n");
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn each_source_is_found_after_its_migration_with_and_without_a_backup() {
    let sources = [
        ("tox.ini", "[tox]\nenvlist = a\n"),
        ("setup.cfg", "[metadata]\nname = a\n\n[tox:tox]\nenvlist = a\n"),
        ("pyproject.toml", "[project]\nname = 'a'\n\n[tool.tox]\nlegacy_tox_ini = '''\n[tox]\nenvlist = a\n'''\n"),
    ];
    for (name, text) in sources {
        for (answer, old) in [("original=backup", format!("{name}.bak")), ("original=delete", format!("HEAD:{name}"))] {
            let project = Project::with_files(&[(name, text)]);
            commit(&project);
            project.toxfmt(&["migrate", "--answer", answer]).assert_success();
            let run = verify(&project, &["--strict"]).assert_success();
            assert!(run.stdout.contains(&format!("about {old} and ")), "{run}");
        }
    }
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn reads_the_latest_backup_another_folder_and_standard_input() {
    let ini = "[tox]\nenvlist = a\n[testenv]\nchangedir = docs\n";
    let project = migrated_by_hand("[tox]\nenvlist = stale\n", "env_list = ['a']\nenv_run_base.change_dir = 'docs'\n");
    project.write("tox.ini.1.bak", ini);
    project.write("old folder/tox.ini", ini);
    assert!(verify(&project, &["--strict"]).assert_success().stdout.contains("about tox.ini.1.bak and tox.toml.\n"));
    verify(&project, &["old folder", ".", "--strict"]).assert_success();
    let tox = PythonTools::tox().program("tox");
    project.toxfmt_with_input(&["verify", "-", ".", "--strict", "--tox", tox.to_str().unwrap()], ini).assert_success();
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn a_tox_ini_in_place_is_the_old_side_and_a_leftover_one_is_a_difference() {
    let (ini, toml) = ("[tox]\nenvlist = a\n", "env_list = ['a']");
    let draft = Project::with_files(&[("tox.ini", ini), ("tox.toml", toml)]);
    assert_snapshot!(verify(&draft, &[]).assert_success().stderr);

    let project = migrated_by_hand(ini, toml);
    project.write("tox.ini", "[flake8]\nselect = E\n");
    let expected = "a plain `tox` does not find the new file\n  old: tox.ini\n  new: tox.ini\n";
    assert_eq!(findings(verify(&project, &[])), expected);
}

#[test]
fn says_which_side_it_cannot_find() {
    let runs = [("tox.ini", "[tox]\n"), ("tox.toml", "env_list = []")];
    let runs = runs.map(|file| Project::with_files(&[file]).toxfmt(&["verify"]).assert_code(2).stderr);
    assert_snapshot!(runs.concat());
}
