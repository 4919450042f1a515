//! Whichever tox the user has.

use insta::assert_snapshot;

use super::{findings, migrated_by_hand, verify};
use crate::support::{Project, Run, TOXFMT, ToxRelease};

fn verify_with_release(project: &Project, version: &str) -> Run {
    let release = ToxRelease::install(version);
    let mut command = project.command(TOXFMT);
    project.run(command.args(["verify", "--tox"]).arg(release.program).env("PYTHONPATH", release.python_path))
}

#[test]
#[cfg(unix)]
fn says_what_to_install_if_the_command_is_no_tox_4() {
    let project = migrated_by_hand("[tox]\n", "");
    let commands = ["./absent", "sh -c 'echo No module named tox >&2'", "sh -c 'echo 3.28.0 imported from there'"];
    assert_snapshot!(commands.map(|tox| project.toxfmt(&["verify", "--tox", tox]).assert_code(2).stderr).concat());
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn refuses_a_tox_that_is_too_old_for_toml_or_for_the_file() {
    let project = migrated_by_hand("[tox]\n", "requires = ['tox>=4.99']");
    let runs = [verify_with_release(&project, "4.20.0"), verify(&project, &[])];
    assert_snapshot!(runs.map(|run| run.assert_code(2).stderr).concat());
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn older_releases_see_the_same() {
    let ini = "[tox]\nenvlist = py39\n[testenv]\npackage = wheel\nsetenv = A = {env:B:c}\n\
        commands = - {envpython} {posargs}\n";
    let toml = "env_list = ['py39']\n[env_run_base]\npackage = 'wheel'\nset_env.A = 'c'\n\
        commands = [['{env_python}', { replace = 'posargs', extend = true }]]\n";
    let project = migrated_by_hand(ini, toml);
    let newest = findings(verify(&project, &[]));
    assert_snapshot!(newest, @r"
    commands differs in py39
      old: - {work_dir}/py39/bin/python
      new: {work_dir}/py39/bin/python

    set_env.A differs in py39, called with `B=some_b`
      old: some_b
      new: c
    ");
    for version in ["4.21.1", "4.30.3", "4.48.0"] {
        assert_eq!(findings(verify_with_release(&project, version)), newest, "{version}");
    }
    assert_eq!(project.file_names(), ["tox.ini.bak", "tox.toml"]);
}

#[test]
#[ignore = "slow: .ci/run runs it"]
#[cfg(unix)]
fn plugins_keys_are_compared_through_a_wrapper_that_talks() {
    let project =
        migrated_by_hand("[testenv:a]\nuv_seed = true\nspeed = 1\n", "env.a = { uv_seed = false, speed = 2 }");
    let plugin = "from tox.plugin import impl\n\n@impl\ndef tox_add_env_config(env_conf):\n    \
        print('hello')\n    env_conf.add_config('speed', int, 0, 'how fast')\n";
    project.write("toxfile.py", plugin);
    project.write("wrapper", "printf 'starting'\npython=$1\nshift\n\"$python\" -m tox \"$@\"\necho done\n");
    use crate::support::{PythonTools, TOX};

    let python = PythonTools::install(&[TOX, "tox-uv==1.40.1"]).program("python");
    let run = project.toxfmt(&["verify", "--tox", &format!("sh wrapper '{}'", python.display())]);
    assert_snapshot!(findings(run), @r"
    speed differs in a
      old: 1
      new: 2

    uv_seed differs in a
      old: true
      new: false
    ");
}

/// Tests of other commands rely on this shortcut.
#[test]
#[ignore = "slow: .ci/run runs it"]
fn many_calls_in_one_process_give_what_separate_ones_do() {
    let projects = ["env_list = ['a']", "env_list = 1"].map(|toml| Project::with_files(&[("tox.toml", toml)]));
    let arguments = ["config", "-k", "env_dir"];
    let together = Project::tox_in_each(&projects.each_ref().map(|project| (project, &arguments[..])));
    assert_eq!(together.iter().map(|run| run.code == 0).collect::<Vec<_>>(), [true, false]);
    for (project, run) in projects.iter().zip(together) {
        assert_eq!(run.to_string(), project.tox(&arguments).to_string());
    }
}
