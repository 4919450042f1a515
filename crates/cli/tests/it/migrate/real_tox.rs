//! Real tox, with and without its plugins, does the same before and after.

use std::process::Command;

use crate::support::{Project, PythonTools, TOX};

/// Gives what `observe` saw, once it has seen the same in the TOML.
#[track_caller]
fn same_afterwards(project: &Project, observe: impl Fn() -> String) -> String {
    let before = observe();
    project.toxfmt(&["migrate"]).assert_success();
    assert!(!project.path("tox.ini").exists());
    assert_eq!(observe(), before);
    before
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn the_commands_print_the_same() {
    let project = Project::from_fixture("migrate/greeter");
    let printed = same_afterwards(&project, || {
        let run = |args: &[&str]| project.tox(&[&["run"], args].concat()).assert_success().stdout;
        let output = run(&[]) + &run(&["-e", "greet-loud", "--", "Ada", "and friends"]);
        output.lines().filter_map(|line| line.strip_prefix("> ")).collect::<Vec<_>>().join("\n")
    });
    let expected = "\
hello: ['two words', 'world']
HELLO: ['two words', '--shout', 'world']
HELLO: ['two words', '--shout', 'Ada', 'and friends']";
    assert_eq!(printed, expected);
}

fn tox_with(plugin: &str, project: &Project) -> Command {
    project.command(PythonTools::install(&[TOX, plugin]).program("tox"))
}

/// The environments that tox runs on GitHub. Each is skipped at once, as its platform is none.
fn run_on_github(plugin: &str, section: &str, variable: (&str, &str)) -> String {
    let ini = "[tox]\nenv_list = unit-{lite,pg}, lint, docs\nno_package = true\n[testenv]\nplatform = none\n";
    let project = Project::with_files(&[("tox.ini", &format!("{ini}\n{section}"))]);
    same_afterwards(&project, || {
        let run = project.run(tox_with(plugin, &project).envs([("GITHUB_ACTIONS", "true"), variable]).arg("run"));
        let names = run.stdout.lines().filter_map(|line| line.strip_prefix("  ")?.split_once(": SKIP"));
        names.map(|(name, _)| name).collect::<Vec<_>>().join(" ")
    })
}

#[test]
fn tox_gh_picks_the_same_environments() {
    let section = "[gh]\npython =\n    3.12 = unit-{lite,pg}, docs\n    3.13 = lint\n";
    assert_eq!(run_on_github("tox-gh==1.9.4", section, ("TOX_GH_MAJOR_MINOR", "3.12")), "unit-lite unit-pg docs");
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn tox_gh_actions_picks_the_same_environments() {
    let section = "[gh-actions]\npython =\n    2: lint\n    3: unit\n[gh-actions:env]\nDATABASE =\n    sqlite: lite\n    postgres: pg\n";
    assert_eq!(run_on_github("tox-gh-actions==3.5.1", section, ("DATABASE", "postgres")), "unit-pg");
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn tox_uv_gets_the_same_settings() {
    let ini = "\
[testenv]
uv_seed = yes
uv_resolution = low: lowest-direct
uv_python_preference = only-system

[testenv:locked]
runner = uv-venv-lock-runner
uv_sync_locked = false
no_default_groups = True
uv_sync_flags = --frozen, --no-editable
only_groups = lint
";
    let project = Project::with_files(&[("tox.ini", ini)]);
    let keys =
        "runner uv_seed uv_resolution uv_python_preference uv_sync_locked no_default_groups uv_sync_flags only_groups";
    let args: Vec<&str> = ["config", "-e", "low,locked", "-k"].into_iter().chain(keys.split(' ')).collect();
    let settings = same_afterwards(&project, || {
        project.run(tox_with("tox-uv==1.40.1", &project).args(&args)).assert_success().stdout
    });
    for shown in ["uv_seed = True", "uv_resolution = lowest-direct", "uv_sync_locked = False", "  --no-editable"] {
        assert!(settings.contains(shown), "{shown} in {settings}");
    }
}
