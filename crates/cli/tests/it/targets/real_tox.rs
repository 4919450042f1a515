//! The target, and the newest tox too, give the same settings before and after.

use super::{Case, cases};
use crate::support::{Project, Run, TOX, ToxRelease};

const KEYS: [&str; 9] =
    ["description", "deps", "set_env", "pass_env", "change_dir", "commands", "labels", "skip_install", "package"];

pub(super) fn release(project: &Project, version: &str, args: &[&str]) -> Run {
    let release = ToxRelease::install(version);
    let mut command = project.command(release.program);
    // With no index, a tox that provisions gets as far as pip and stops there.
    project.run(command.env("PYTHONPATH", release.python_path).env("PIP_NO_INDEX", "1").args(args))
}

/// The environments in their order, with the lines of each key; those of `deps` and `set_env` in any order.
fn settings(project: &Project, version: &str) -> Vec<Vec<String>> {
    let args = [&["config", "--hashseed", "1", "-e", "ALL", "-k"][..], &KEYS, &["--", "-k", "one two"]].concat();
    let mut keys: Vec<Vec<String>> = Vec::new();
    for line in release(project, version, &args).assert_success().stdout.lines() {
        match keys.last_mut().filter(|_| line.starts_with(' ')) {
            Some(lines) => lines.push(line.to_owned()),
            None => keys.push(vec![line.to_owned()]),
        }
    }
    keys.iter_mut()
        .filter(|lines| ["deps =", "set_env ="].contains(&lines[0].as_str()))
        .for_each(|lines| lines[1..].sort());
    keys
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn each_result_means_the_same_to_its_target_and_to_the_newest_tox() {
    for Case { name, target, ini } in cases() {
        let project = Project::with_files(&[("tox.ini", &ini), ("setup.py", "")]);
        let versions = [target.as_str(), TOX.trim_start_matches("tox==")];
        let before = versions.map(|version| settings(&project, version));
        project.toxfmt(&["migrate", "--target-tox", &target]).assert_success();
        assert!(!project.path("tox.ini").exists());
        for (version, before) in versions.into_iter().zip(before) {
            assert!(before.len() > KEYS.len(), "{name}");
            let after = settings(&project, version);
            let difference = before.iter().zip(&after).find(|(old, new)| old != new);
            assert_eq!((difference, before.len()), (None, after.len()), "{name} under tox {version}");
        }
    }
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn the_bound_beside_escaped_placeholders_is_where_tox_starts_to_misread_them() {
    let toml = r"env.a = { skip_install = true, deps = ['x'], install_command = ['python', '-c', 'import sys; print(sys.argv)', '\{packages\}'] }";
    let project = Project::with_files(&[("tox.toml", toml)]);
    for (version, words) in [("4.68.3", "['-c', 'x']"), ("4.68.4", "['-c', '{packages}', 'x']")] {
        let run = release(&project, version, &["run", "-rvv", "-e", "a"]).assert_success();
        assert!(run.stdout.contains(words), "{run}");
    }
}
