//! Migrations for an older tox. Each folder of tests/fixtures/targets is named for the release that its files target.

mod provisioning;
mod real_tox;
mod refusals;

use std::fs;

use crate::support::{Project, Run, TOX, fixture, repository};

struct Case {
    name: String,
    target: String,
    ini: String,
}

fn cases() -> Vec<Case> {
    let mut cases = Vec::new();
    for folder in fs::read_dir(fixture("targets")).unwrap().map(|entry| entry.unwrap().path()) {
        for path in fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path()) {
            cases.push(Case {
                name: path.file_stem().unwrap().to_str().unwrap().to_owned(),
                target: folder.file_name().unwrap().to_str().unwrap().to_owned(),
                ini: fs::read_to_string(&path).unwrap(),
            });
        }
    }
    assert!(!cases.is_empty());
    cases
}

fn migrate(ini: &str, options: &[&str]) -> Run {
    Project::with_files(&[("tox.ini", ini)]).toxfmt(&[&["migrate", "--stdout"], options].concat())
}

#[test]
fn writes_what_each_target_reads() {
    for Case { name, target, ini } in cases() {
        insta::assert_snapshot!(name, migrate(&ini, &["--target-tox", &target]).assert_success().stdout);
    }
}

#[test]
fn the_example_in_the_manual_is_what_comes_out() {
    let page = fs::read_to_string(repository("docs/tox-versions.md")).unwrap();
    let block = |language: &str| page.split(&format!("```{language}\n")).nth(1).unwrap().split("```").next().unwrap();
    assert_eq!(migrate(block("ini"), &["--target-tox", "4.30.3"]).stdout, block("toml"));
}

#[test]
fn the_newest_tox_as_the_target_changes_nothing() {
    for Case { name, ini, .. } in cases() {
        assert_eq!(
            migrate(&ini, &["--target-tox", TOX.trim_start_matches("tox==")]).stdout,
            migrate(&ini, &[]).stdout,
            "{name}"
        );
    }
}

#[test]
fn says_that_names_which_are_not_listed_may_differ() {
    let ini = "[tox]\nenv_list = unit, unit-cov\n[testenv]\ndeps =\n  pytest\n  cov: pytest-cov\n";
    let run = migrate(ini, &["--target-tox", "4.30.3", "--strict"]).assert_code(1);
    assert!(run.stderr.contains("review[unlisted-names]") && run.stderr.contains("tox.ini:4:1"), "{run}");
}

#[test]
fn says_that_once_and_with_an_example() {
    let ini = "[tox]\nenv_list = py313{,-cov}\n[testenv]\ncommands = cov: report\ndeps = cov: coverage\n";
    let run = migrate(ini, &["--target-tox", "4.30.3"]).assert_success();
    assert_eq!(run.stdout.matches("such as `py-cov`").count(), 1, "{run}");
    assert!(run.stdout.contains("not by factor either; see `deps`\ncommands"), "{run}");
    assert_eq!(run.stderr.matches("review[").count(), 1, "{run}");
}

#[test]
fn the_names_that_the_repository_calls_get_tables() {
    let ini =
        "[tox]\nenv_list = py313{,-cov,-pg}\nlabels = ci = py-pg\n[testenv]\ndeps =\n cov: coverage\n pg: psycopg\n";
    let project = Project::with_files(&[("tox.ini", ini), ("test.sh", "tox -e py-cov,py\ntox -m ci\n")]);
    project.toxfmt(&["migrate", "--target-tox", "4.30.3"]).assert_success();
    let toml = project.read("tox.toml");
    let has_table = |name: &str| toml.contains(&format!("[env.{name}]")) || toml.contains(&format!("\n{name}.base"));
    assert!(has_table("py-cov") && has_table("py-pg") && !has_table("py"), "{toml}");
}

#[test]
fn a_variable_that_the_repository_sets_is_not_ignored() {
    let ini = "[testenv]\ncommands = pytest {env:FLAG:}\n";
    let project = Project::with_files(&[("tox.ini", ini), ("test.sh", "FLAG=-x tox\n")]);
    let run = project.toxfmt(&["migrate", "--target-tox", "4.30.3"]).assert_code(5);
    assert!(run.stderr.contains("the caller's FLAG is left out"), "{run}");
}

#[test]
fn conditions_that_no_other_name_can_meet_need_no_mark() {
    let ini = "[tox]\nenv_list = py39, py313\n[testenv]\ndeps = py39: tomli\n";
    migrate(ini, &["--target-tox", "4.30.3", "--strict"]).assert_success();
}

#[test]
fn the_packaging_section_of_tox_3_becomes_comments() {
    let ini = "[testenv:.package]\n# Nothing to install.\npass_env = CC\n";
    let run = migrate(ini, &["--target-tox", "4.30.3"]).assert_success();
    assert!(run.stdout.contains("\n# pass_env = CC") && run.stderr.contains("does not build in `.package`"), "{run}");
    migrate(&format!("[tox]\nenv_list = .package\n{ini}"), &["--target-tox", "4.30.3"]).assert_code(5);
}

#[test]
fn conditions_that_give_each_name_a_long_list_of_its_own_meet_the_limit() {
    let names: Vec<String> = (0..2000).map(|number| format!("f{number}")).collect();
    let lines: String = names.iter().map(|name| format!("  !{name}: p{name}\n")).collect();
    let ini = format!("[tox]\nenv_list = {}\n[testenv]\ndeps =\n{lines}", names.join(","));
    assert!(migrate(&ini, &["--target-tox", "4.30.3"]).assert_code(4).stderr.contains("16 MiB"));
}

#[test]
fn says_which_lines_no_listed_environment_gets() {
    let ini = "[tox]\nenv_list = unit, cov\n[testenv]\ndeps =\n  pytest\n  unit-cov: pytest-cov\n";
    let run = migrate(ini, &["--target-tox", "4.30.3"]).assert_success();
    assert!(run.stderr.contains("no listed environment meets `unit and cov`"), "{run}");
}

#[test]
fn a_factor_that_only_a_shared_section_names_stays_usable_where_the_target_took_it() {
    let ini = "[base]\ndeps = cov: pytest-cov\n[testenv]\ndeps = {[base]deps}\n";
    let run = migrate(ini, &["--target-tox", "4.30.3"]).assert_success();
    assert!(run.stdout.contains("[env.cov]\ndeps = [\"pytest-cov\"]"), "{run}");
}

#[test]
fn a_backslash_that_windows_keeps_is_refused_in_the_authors_terms() {
    let ini = "[tox]\nenv_list = app\n[testenv]\ncommands = pyinstaller packaging\\app.spec\n";
    let refused = migrate(ini, &["--target-tox", "4.30.3"]).assert_code(5);
    assert!(refused.stderr.contains("this backslash") && refused.stderr.contains("tox 4.42"), "{refused}");
    let forced = migrate(ini, &["--target-tox", "4.30.3", "--force"]).assert_success();
    assert!(forced.stdout.contains("# toxfmt: review") && !forced.to_string().contains("win32"), "{forced}");
}

#[test]
fn names_a_condition_that_nothing_meets_once() {
    let ini = "[tox]\nenv_list = unit, cov\n[testenv]\ncommands =\n  unit-cov: a\n  b\n  unit-cov: c\n";
    let run = migrate(ini, &["--target-tox", "4.30.3"]).assert_success();
    assert!(run.stderr.contains("no listed environment meets `unit and cov`, so"), "{run}");
}

#[test]
fn a_reference_that_finds_nothing_does_not_cost_the_whole_key() {
    let ini = "[sizes]\nsmall = 1\n[testenv]\ndescription = {[sizes]large}\ncommands = load {[sizes]{env_name}}\n";
    assert!(migrate(ini, &[]).stdout.contains("tox>=4.37"));
    let run = migrate(ini, &["--target-tox", "4.30.3"]).assert_success();
    assert!(run.stdout.contains(r"\{[sizes]large\") && run.stdout.contains("{[sizes]{env_name}:}"), "{run}");
}

#[test]
fn the_variables_that_older_releases_hide_become_substitutions() {
    let run = migrate("[testenv]\ncommands = pytest {env:TOX_ENV_NAME:-k default}\n", &[]).assert_success();
    assert!(run.stdout.contains(r#"[["pytest", "{env_name}"]]"#), "{run}");
}

#[test]
fn a_settled_use_develop_still_overrules_the_package() {
    let ini = "[tox]\nenv_list = fast\n[testenv:fast]\npackage = wheel\n[testenv]\nuse_develop = fast: true\n";
    let run = migrate(ini, &["--target-tox", "4.30.3"]).assert_success();
    assert!(run.stdout.contains("[env.fast]\npackage = \"editable\"\n"), "{run}");
}

#[test]
fn escaped_placeholders_keep_out_the_releases_that_misread_them() {
    let ini = "[testenv]\ninstall_command = pip install {packages} -e .\n";
    let run = migrate(ini, &["--target-tox", "4.30.3"]).assert_success();
    assert!(run.stdout.contains(r#"requires = ["tox>=4.21.1,<4.68.4"]"#), "{run}");
    assert!(run.stdout.contains("# toxfmt: review") && run.stdout.contains(r"packages\"), "{run}");
}

#[test]
fn a_placeholder_that_depends_on_the_platform_takes_a_tox_that_finds_it_there() {
    let ini = "[testenv:a]\ninstall_command =\n  win32: winpip {opts} {packages}\n  !win32: pip install\n";
    assert!(migrate(ini, &[]).assert_success().stdout.contains("tox>=4.71"));
    migrate(ini, &["--target-tox", "4.69"]).assert_code(5);
}

#[test]
fn braces_that_a_variable_gives_raise_the_floor() {
    let ini = "[testenv]\nset_env = ROW = \\{name\\}\ncommands = report {env:ROW}\n";
    assert!(migrate(ini, &[]).stdout.contains(r#"requires = ["tox>=4.37"]"#));
}

#[test]
fn braces_around_other_text_are_escaped_rather_than_ask_for_a_recent_tox() {
    let run = migrate("[testenv]\ncommands = find . -exec rm {} +\n", &[]).assert_success();
    assert!(run.stdout.contains(r#"requires = ["tox>=4.21.1"]"#), "{run}");
}
