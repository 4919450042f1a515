//! Wrong migrations that a plain `tox config` does not show.

use insta::assert_snapshot;

use super::{findings, migrated_by_hand, verify_texts};
use crate::support::{PythonTools, TOXFMT};

#[test]
fn a_label_that_runs_in_another_order() {
    let ini = "[testenv:render-{html,pdf}]\nlabels = site\n[testenv:publish]\nlabels = site\n";
    let toml = "env_base.render = { factors = ['html', 'pdf'], labels = ['site'] }\nenv.publish.labels = ['site']";
    assert_snapshot!(findings(verify_texts(ini, toml, &[])), @r"
    what `tox -m site` runs, or its order, differs
      old: render-html, render-pdf, publish
      new: publish, render-html, render-pdf
    ");
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn a_table_for_a_factor_must_not_join_a_label() {
    let ini = "[tox]\nenvlist = py312\n[testenv]\nlabels = test\ncommands_pre =\n  py312-pg: serve\n";
    let toml = "env_list = ['py312']\n[env.py312-pg]\n[env_run_base]\nlabels = ['test']\n\
        commands_pre = [{ replace = 'if', condition = 'factor.py312 and factor.pg', then = [['serve']], extend = true }]\n";
    verify_texts(ini, &format!("{toml}[env.pg]\nlabels = []\n"), &[]).assert_success();
    assert_snapshot!(findings(verify_texts(ini, &format!("{toml}[env.pg]\n"), &[])), @r"
    what `tox -m test` runs, or its order, differs
      old: py312, py312-pg
      new: py312, py312-pg, pg
    ");
}

#[test]
fn a_name_that_is_valid_but_not_listed() {
    let ini = "[tox]\nenvlist = py311-pg\n[testenv]\ndeps = pg: psycopg\n";
    let toml = "env_list = ['py311-pg']\nenv.py311-pg.deps = ['psycopg']";
    assert_snapshot!(findings(verify_texts(ini, toml, &[])), @r"
    deps differs in pg, py312-pg
      old: psycopg
      new: (none)
    ");
}

#[test]
fn a_variable_that_is_no_longer_read_although_another_hides_it() {
    let ini = "[testenv:a]\nsetenv = URL = {env:FIRST:{env:SECOND:local}}\n";
    assert_snapshot!(findings(verify_texts(ini, "env.a.set_env.URL = '{env:FIRST:local}'", &[])), @r"
    set_env.URL differs in a, called with `SECOND=some_second`
      old: some_second
      new: local
    ");
}

#[test]
#[cfg(target_os = "linux")]
fn lines_for_windows_and_macos() {
    let ini = "[testenv:a]\ndeps = darwin: appnope\ncommands = build packaging\\app.spec\n\
        setenv = SHELL = cmd; sys_platform == 'win32'\n";
    assert_snapshot!(verify_texts(ini, "env.a.commands = [['build', 'packagingapp.spec']]", &[]).assert_code(1));
}

#[test]
#[ignore = "slow: .ci/run runs it"]
#[cfg(target_os = "linux")]
fn an_environment_for_windows_is_compared_there_only_and_with_arguments() {
    let ini = "[testenv:a]\nplatform = win32\ncommands = build dist\\app {posargs}\n";
    let toml = "env.a = { platform = 'win.*', commands = [['build', 'dist\\app']] }";
    assert_snapshot!(findings(verify_texts(ini, toml, &[])), @r"
    commands differs in a, called on Windows with `-- ARG1 'ARG 2'`
      old: build 'dist\app' ARG1 'ARG 2'
      new: build 'dist\app'
    ");
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn arguments_a_terminal_and_a_boolean_from_a_variable() {
    let ini = "[testenv:a]\ncommands = pytest {posargs:tests}\ncommands_pre = ls {tty:--color:-1}\n\
        recreate = {env:FRESH:false}\n";
    let toml = "env.a = { commands = [['pytest', '{posargs:tests}']], commands_pre = [['ls', '-1']] }";
    assert_snapshot!(verify_texts(ini, toml, &[]).assert_code(1));
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn the_callers_variables_hide_nothing() {
    let ini = "[testenv:a]\ndeps = x\ndescription = {env:CI:local}\n";
    let project = migrated_by_hand(ini, "env.a = { deps = ['y'], description = '{env:CI:here}' }");
    let mut command = project.command(TOXFMT);
    command.arg("verify").env("PATH", PythonTools::tox().programs()).env("CI", "true");
    command.envs([("TOXENV", "py"), ("TOX_SKIP_ENV", "a"), ("TOX_OVERRIDE", "env.a.deps=z")]);
    assert_snapshot!(findings(project.run(&mut command)), @r"
    deps differs in a
      old: x
      new: y

    description differs in a, called without CI
      old: local
      new: here
    ");
}
