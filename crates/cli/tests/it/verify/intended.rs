//! What a right migration changes is no alarm, and what merely looks like it is one.

use insta::assert_snapshot;

use super::{findings, migrated_by_hand, verify, verify_texts};

const FLAKE8_INI: &str = "[testenv:a]\ncommands = flake8 --config {config_file_path}\n\
    [testenv:b]\ncommands = flake8 --config=tox.ini\n[flake8]\nselect = E\n";

fn verify_flake8(first: &str, second: &str) -> crate::support::Run {
    let toml = format!(
        "env.a.commands = [['flake8', '--config', '{first}']]\nenv.b.commands = [['flake8', '--config={second}']]"
    );
    let project = migrated_by_hand(FLAKE8_INI, &toml);
    project.write(".flake8", "[flake8]\nselect = E\n");
    verify(&project, &[])
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn a_command_names_the_file_that_took_its_settings() {
    let run = verify_flake8(".flake8", "{tox_root}/.flake8").assert_success();
    assert!(run.stdout.starts_with("as intended: .flake8 is named in the place of tox.ini\n"), "{run}");
    assert_snapshot!(findings(verify_flake8("{config_file_path}", "tox.ini")), @r"
    commands differs in a
      old: flake8 --config {tox_root}/tox.ini
      new: flake8 --config {tox_root}/tox.toml

    commands differs in b
      old: flake8 --config=tox.ini
      new: (the same, but tox.ini is gone)
    ");
}

#[test]
fn what_a_migration_does_on_purpose_is_listed_apart() {
    let ini = "[tox]\nrequires = virtualenv<20.22\nisolated_build = true\nenvlist = py39-{fast,slow}\n\
        [testenv]\nbasepython = py39: python3.9\nwhitelist_externals = make\ndescription =\n  fast: quick\n  slow: all\n";
    let toml = "requires = ['tox>=4.49', 'tox-gh']\nenv_list = ['py39-fast', 'py39-slow']\nhelper.text = 'tests'\n\
        [env_run_base]\nvirtualenv_spec = 'virtualenv<20.22'\nallowlist_externals = ['make']\ndescription = 'tests'\n";
    assert_snapshot!(verify_texts(ini, toml, &[]).assert_success());
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn a_lost_pin_a_lost_plugin_key_and_another_installers_order_are_differences() {
    let ini = "[tox]\nrequires = virtualenv>=20\n\
        [testenv:a]\nuv_seed = true\ndescription = old\ninstall_command = brew install {packages}\ndeps =\n  b\n  a\n";
    let toml =
        "env.a = { install_command = ['brew', 'install', '{packages}'], deps = ['a', 'b'], description = 'new' }";
    assert_snapshot!(findings(verify_texts(ini, toml, &[])));
}
