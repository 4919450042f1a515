use toxfmt_format::Settings;
use toxfmt_tox::release::Release;
use toxfmt_upgrade::{ErrorKind, FileKind, Options, REWRITES, upgrade};

use crate::{upgrade_with, upgraded};

/// Three Pythons with `cov`, which has `own` beside the `shared` rows of `env_run_base`.
fn matrix(shared: &str, own: &str) -> String {
    let names = r#"env_list = ["py313", "py313-cov", "py312", "py312-cov", "py311-cov"]"#;
    format!(
        "{names}\n\n[env_run_base]\n{shared}\n\n[env.py313-cov]\n{own}\n\n[env.py312-cov]\n{own}\n\n[env.py311-cov]\n{own}\n"
    )
}

#[track_caller]
fn assert_stays(text: &str) {
    assert_eq!(upgraded(text), text);
}

#[test]
fn each_rewrite_makes_its_example_and_only_from_its_release_on() {
    for rewrite in REWRITES {
        let (before, after) = rewrite.example;
        let result = upgrade_with(before, |options| options.target = rewrite.since);
        assert_eq!(result.text, after, "{}", rewrite.name);
        assert_eq!(result.rewrites.iter().map(|made| made.name).collect::<Vec<_>>(), [rewrite.name]);
        let earlier = Release::new(4, rewrite.since.minor - 1, 0);
        assert_eq!(upgrade_with(before, |options| options.target = earlier).text, before, "{}", rewrite.name);
    }
}

#[test]
fn a_file_with_nothing_to_rewrite_is_not_even_formatted() {
    assert_stays("envlist=['py312','py313']\r\n[env.lint]\r\ncommands=[['ruff']]");
}

#[test]
fn tasks_keep_their_tables() {
    let task = |name| format!("[env.{name}]\ndescription = \"{name}\"\nskip_install = true\ndeps = [\"a\", \"b\"]\n");
    assert_stays(&["docs-html", "docs-man", "lint", "type"].map(task).join("\n"));
}

#[test]
fn the_authors_upper_bound_holds_the_target() {
    assert_stays(&format!("requires = [\"tox>=4.21,<4.40\"]\n{}", matrix("deps = [\"a\"]", "deps = [\"a\", \"b\"]")));
}

#[test]
fn a_spelling_that_the_target_cannot_read_is_not_used() {
    // A list of variables that can come out empty needs tox 4.61.5.
    let text = matrix("description = \"tests\"", "set_env.COVERAGE_CORE = \"sysmon\"");
    assert_eq!(upgrade_with(&text, |options| options.target = Release::new(4, 61, 4)).text, text);
    assert!(upgraded(&text).starts_with("requires = [\"tox>=4.61.5\"]"));
}

#[test]
fn min_version_is_raised_in_the_place_of_requires() {
    let result = upgraded(&format!("min_version = \"4.22\"\n{}", matrix("deps = [\"a\"]", "deps = [\"a\", \"b\"]")));
    assert!(result.starts_with("min_version = \"4.42\"\nenv_list"), "{result}");
}

#[test]
fn a_name_that_the_project_calls_does_not_change() {
    let text = matrix("deps = [\"a\"]", "deps = [\"a\", \"b\"]");
    let called: &'static [String] = Box::leak(Box::new(["py-cov".to_owned()]));
    let result = upgrade_with(&text, |options| options.called = called).text;
    assert!(!result.contains(r#"condition = "factor.cov""#), "{result}");
    assert!(upgraded(&text).contains(r#"condition = "factor.cov""#));
}

#[test]
fn a_value_that_a_substitution_reads_as_text_gets_no_condition() {
    let shared = "deps = [\"a\"]\ndescription = \"installs {[env_run_base]deps}\"";
    assert_stays(&matrix(shared, "deps = [\"a\", \"b\"]"));
}

#[test]
fn conditions_that_no_declared_name_meets_are_kept() {
    let shared = r#"deps = [{ replace = "if", condition = "factor.pg", then = ["psycopg"], extend = true }]"#;
    assert!(upgraded(&matrix(shared, "deps = [\"b\"]")).contains("psycopg"));
}

#[test]
fn options_of_pip_and_commands_keep_their_order() {
    let own = "deps = [\"-r b.txt\", \"-r a.txt\"]\ncommands = [[\"erase\"], [\"test\"], [\"report\"]]";
    let result = upgraded(&matrix("deps = [\"-r a.txt\"]\ncommands = [[\"test\"]]", own));
    let places = ["b.txt", "a.txt", "erase", "\"test\"", "report"].map(|word| result.find(word).unwrap());
    assert!(places.is_sorted() && !result.contains("[env.py"), "{result}");
}

#[test]
fn each_comment_goes_with_what_it_is_about() {
    let text = r#"env_list = ["py313-pg", "py313-my", "py312-pg", "py312-my"]

[env_run_base]
# toxfmt: review: names that are not listed get this value whatever their factors; give them a table
# What every suite needs.
deps = [
  "pytest",  # the runner
  # "pytest-xdist",
]

# toxfmt: keep-inline
[env]
py313-pg.base = ["for_pg", "env_run_base"]
py313-my.base = ["for_my", "env_run_base"]
py312-pg.base = ["for_pg", "env_run_base"]
py312-my.base = ["for_my", "env_run_base"]

# PostgreSQL
[for_pg]
deps = ["pytest", "psycopg"]

[for_my]
deps = [
  "pytest",
  "mysqlclient",  # needs headers
]
"#;
    let expected = r#"requires = ["tox>=4.42"]
# toxfmt: keep-order
env_list = ["py313-pg", "py313-my", "py312-pg", "py312-my"]

[env_run_base]
# What every suite needs.
deps = [
  "pytest",                                                                        # the runner
  # PostgreSQL
  { replace = "if", condition = "factor.pg", then = ["psycopg"], extend = true },
  { replace = "if", condition = "factor.my", then = [
    "mysqlclient",  # needs headers
  ], extend = true },
  # "pytest-xdist",
]
"#;
    assert_eq!(upgraded(text), expected);
    assert_eq!(upgraded(&text.replace('\n', "\r\n")), expected.replace('\n', "\r\n"));
}

#[test]
fn the_rest_of_a_pyproject_toml_keeps_its_bytes() {
    let tox = matrix("deps = [\"a\"]", "deps = [\"a\", \"b\"]").replace("\n[", "\n[tool.tox.");
    let (before, after) = ("[project]\nname='x'\n\n", "\n[tool.other]\nb.x=1\na=2\nb.y=3\n");
    let text = format!("{before}[tool.tox]\n{tox}{after}");
    let result = upgrade_with(&text, |options| options.kind = FileKind::Pyproject).text;
    assert!(result.starts_with(before) && result.ends_with(after) && result.contains("factor.cov"), "{result}");
}

#[test]
fn references_that_circle_or_multiply_end_with_a_limit() {
    let to = |key: &str| format!("{{ replace = \"ref\", of = [\"v\", \"{key}\"], extend = true }}");
    let doubling: String = (0..60).map(|at| format!("k{at} = [{0}, {0}]\n", to(&format!("k{}", at + 1)))).collect();
    let settings = Settings::default();
    let options = Options {
        kind: FileKind::ToxToml,
        target: Release::NEWEST,
        called: &[],
        lifts_bound: false,
        settings: &settings,
    };
    for values in [format!("k0 = [{}]", to("k0")), format!("{doubling}k60 = [\"x\"]")] {
        let error = upgrade(&format!("env_run_base.deps = [{}]\n[v]\n{values}\n", to("k0")), &options).err().unwrap();
        assert_eq!((error.kind, error.span.is_some()), (ErrorKind::Limit, true));
    }
}
