//! `--against REVISION`, and the result as Markdown.

use insta::assert_snapshot;
use serde_json::Value;

use super::{committed, findings, verify};
use crate::support::Project;

const TOML: &str = "requires = ['tox>=4.21']\nenv_list = ['py39', 'py312', 'lint']\n\
    [env_run_base]\ndeps = ['pytest']\npass_env = ['CI']\nset_env.DATA = '{env_name}.db'\ncommands = [['pytest']]\n\
    [env.lint]\ndeps = ['ruff']\ncommands = [['ruff', 'check']]\n";

fn edited() -> Project {
    let project = committed(&[("tox.toml", TOML)]);
    let toml =
        TOML.replace("'py39', 'py312'", "'py312', 'py313', 'py314'").replace("'check'", "'check', '```', '@all'");
    project.write("tox.toml", toml.replace("4.21", "4.30"));
    project
}

#[test]
#[cfg_attr(under_wine, ignore = "needs git")]
fn shows_what_an_edit_adds_removes_and_changes() {
    assert_snapshot!(findings(verify(&edited(), &["--against", "HEAD"])));
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn markdown_keeps_a_value_inside_its_block() {
    let run = verify(&edited(), &["--against", "HEAD", "--output-format", "markdown"]).assert_code(1);
    assert!(run.stdout.starts_with("## What tox says\n\n**Found 6 differences.**"), "{run}");
    assert!(run.stdout.contains("\n````diff\n- ruff check\n+ ruff check '```' @all\n````\n"), "{run}");
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn takes_each_project_below_a_folder_whatever_its_file_was() {
    let files = [
        ("a/tox.toml", TOML),
        ("b/tox.ini", "[tox]\nenvlist = b\n"),
        ("tests/fixtures/tox.ini", "[tox]\nenvlist = c\n"),
    ];
    let project = committed(&files);
    project.toxfmt(&["migrate", "b"]).assert_success();
    project.write("a/tox.toml", TOML.replace("'ruff']", "'ruff<1']"));
    project.write("new/tox.toml", TOML);
    let run = verify(&project, &["--against=HEAD", "--output-format=json"]).assert_code(1);
    let document: Value = serde_json::from_str(&run.stdout).unwrap();
    let row = |report: &Value| {
        format!("{} {} {}", report["old"], report["new"], report["differences"].as_array().unwrap().len())
    };
    let rows: Vec<_> = document["comparisons"].as_array().unwrap().iter().map(row).collect();
    assert_eq!(rows, [r#""HEAD:a/tox.toml" "a/tox.toml" 1"#, r#""HEAD:b/tox.ini" "b/tox.toml" 0"#]);
    assert!(run.stderr.contains("HEAD has no tox configuration for `new`"), "{run}");
}

#[test]
#[cfg_attr(under_wine, ignore = "needs git")]
fn a_revision_that_git_lacks_is_a_usage_error() {
    let project = committed(&[("tox.toml", TOML)]);
    for revision in ["--against=v9", "--against=--output=x"] {
        let run = project.toxfmt(&["verify", revision]).assert_code(2);
        assert!(run.stderr.contains("git has no revision"), "{run}");
    }
    project.toxfmt(&["verify", "a", "b", "c"]).assert_code(2);
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn a_table_that_only_lent_its_values_may_go() {
    let lending = "[env.a]\nbase = ['shared']\ndeps = [{ replace = 'ref', of = ['parts', 'deps'], extend = true }]\n\
        [shared]\ndescription = 'a'\n[parts]\ndeps = ['b']\n";
    let project = committed(&[("tox.toml", lending)]);
    project.write("tox.toml", "[env.a]\ndescription = 'a'\ndeps = ['b']\n");
    verify(&project, &["--against", "HEAD", "--strict"]).assert_success();
}
