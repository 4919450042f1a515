//! Real tox shows that each mistake is one, and that its remedy is not.

use toxfmt_check::rules;

use super::fixtures::{Case, cases, cases_in};
use crate::support::{Project, PythonTools, Run, TOX, ToxRelease};

/// For each rule, arguments for tox, and what it prints for the mistake but not for the remedy. After `!`, what it
/// prints only for the remedy.
const EVIDENCE: &[(&str, &str, &str)] = &[
    ("hidden-file", "list", "!lint"),
    ("invisible-character", "run -e py", "pytest\u{200b}"),
    ("wrong-indent", "config -e py -k commands", "!commands = pytest"),
    ("unknown-section", "list", "!lint"),
    ("hidden-section", "config -e type -k deps", "!mypy"),
    ("bracketed-list", "config -e py -k pass_env", "[\"CI\""),
    ("broken-condition", "config -e py -k deps", "py312:pytest"),
    ("uncovered-continuation", "config -e py -k commands", "cov --strict"),
    ("unclosed-quote", "run -e py", "!issue # 42"),
    ("quoted-value", "config -e py -k set_env", "MODE=\"fast\""),
    ("no-package", "config -e py -k package", "package = skip"),
    ("unknown-extra", "run -e py", "extras not found"),
    ("unknown-group", "run -e py", "'tests' not found"),
    ("toml-1-1", "list", "failed loading"),
    ("near-miss", "config -e py", "unused: comands"),
    ("wrong-table", "list -d", "!py313"),
    ("ini-table", "config -e py -k commands", "!pytest"),
    ("misplaced-table", "config -e lint -k commands", "!ruff"),
    ("tox3-key", "config -e py -k allowlist_externals", "!make"),
    ("duplicate-key", "config -e py -k pass_env", "!TOKEN"),
    ("ignored-key", "config -e release -k commands", "!release.py"),
    ("conflicting-keys", "config -e docs -k package", "package = skip"),
    ("wrong-type", "config -e py", "not of type 'bool'"),
    ("invalid-value", "config -e py", "invalid package config type"),
    ("invalid-requirement", "run -e py", "'./pytest pytest-cov'"),
    ("invalid-matrix", "list", "py314-unit"),
    ("fused-items", "config -e py -k pass_env", "CI,TOKEN"),
    ("python-conflict", "config -e py313 -k base_python", "conflicting with base python"),
    ("fused-words", "run -e py", "!Python 3"),
    ("posargs-as-word", "config -e py -k commands", "pytest ''"),
    ("shell-syntax", "run -e py", "!sys.path"),
    ("quoted-word", "run -e py", "!42\n"),
    ("external-not-allowed", "run -e py", "git is not allowed"),
    ("ini-condition", "config -e unit -k deps", "cov: pytest-cov"),
    ("ini-set-env", "config -e py -k set_env", "!MODE=fast\n"),
    ("unknown-substitution", "config -e py -k change_dir", "{tox_rot}"),
    ("list-in-string", "config -e docs -k extras --format json", "test\\ncli"),
    ("empty-brackets", "run -e py", "len() takes exactly one argument"),
    ("unknown-replacement", "config -e py -k commands", "pytest replace extend"),
    ("replacement-field", "config -e py -k commands", "pytest t e s t s"),
    ("missing-extend", "config -e py -k commands", "failed to load"),
    ("needless-extend", "config -e py -k commands", "failed to load"),
    ("missing-else", "config -e py", "failed to load"),
    ("invalid-condition", "config -e py -k deps", "Invalid condition"),
    ("unknown-reference", "config -e cov -k deps", "failed to load"),
    ("circular-reference", "config -e cov -k deps", "recursion depth"),
    ("dotted-name", "list", "!3.13 -> the newest"),
    ("braces-in-name", "list", "py{312,313}"),
    ("unknown-environment", "depends", "!report ~ .pkg\n      unit"),
    ("unknown-factor", "config -e unit,unit-cov -k deps", "!pytest-cov"),
    ("unknown-base", "config -e cov -k description", "!run the tests"),
    ("base-of-base", "config -e cov -k description", "!run the tests"),
    ("circular-depends", "depends", "circular dependency"),
];

/// The same for the rules about plugins, with the plugin, in GitHub Actions.
const WITH_PLUGINS: &[(&str, &str, &str, &str)] = &[
    ("mapping-shape", "tox-gh-actions==3.5.1", "config -k env_name", "AttributeError"),
    ("empty-mapping", "tox-gh-actions==3.5.1", "list -d", "!lint"),
    ("missing-pip", "tox-uv==1.40.1", "run -e py --skip-pkg-install", "No module named pip"),
];

/// Keeps a run offline and quick: nothing is built, and pip only says what it was asked.
fn for_a_run(case: &Case) -> [&'static str; 4] {
    match case.ini_kind() {
        Some(_) => {
            ["-x", "testenv.set_env+=VIRTUALENV_NO_SEED=1", "-x", "testenv.install_command=python -c pass {packages}"]
        }
        None => [
            "-x",
            "env_run_base.set_env+=VIRTUALENV_NO_SEED=1",
            "-x",
            "env_run_base.install_command=python -c pass install {packages}",
        ],
    }
}

fn project_of(case: &Case, text: &str) -> Project {
    let pyproject = case.options.pyproject.as_deref().unwrap_or_default();
    let project = Project::with_files(&[("pyproject.toml", pyproject), (&case.file_name, text)]);
    if case.options.hidden_by.is_some() {
        project.write("tox.ini", "[flake8]\n");
    }
    project
}

/// Why a run is not what `sign` says of a mistake, or of its remedy.
fn contradiction(case: &Case, sign: &str, is_mistake: bool, run: &Run) -> Option<String> {
    let (sign, is_expected) = sign.strip_prefix('!').map_or((sign, is_mistake), |sign| (sign, !is_mistake));
    let is_right = run.to_string().contains(sign) == is_expected && (is_mistake || loads(run));
    (!is_right).then(|| format!("{}\nexpected {sign:?}: {is_expected}\n{run}", case.text))
}

/// The tests of crates/check show that a rule's fix makes its remedy of its mistake, so this tests each safe fix too.
#[test]
#[ignore = "slow: .ci/run runs it"]
fn tox_shows_each_mistake_and_not_its_remedy() {
    let mut calls = Vec::new();
    let has_own_test = |name| matches!(name, "too-new" | "old-name") || WITH_PLUGINS.iter().any(|row| row.0 == name);
    // Advice is about what tox takes without a word.
    for rule in rules().filter(|rule| (rule.is_default || rule.has_safe_fix) && !has_own_test(rule.name)) {
        let (_, command, sign) =
            EVIDENCE.iter().find(|row| row.0 == rule.name).unwrap_or_else(|| panic!("no evidence for {}", rule.name));
        for (text, is_mistake) in [(rule.mistake, true), (rule.remedy, false)] {
            let (case, mut args) = (Case::of_rule(rule, text), command.split(' ').collect::<Vec<_>>());
            if command.starts_with("run") {
                args.extend(for_a_run(&case));
                args.extend((!text.contains("deps-only")).then_some("--skip-pkg-install"));
            }
            calls.push((project_of(&case, text), args, case, *sign, is_mistake));
        }
    }
    let runs = Project::tox_in_each(&calls.iter().map(|call| (&call.0, &call.1[..])).collect::<Vec<_>>());
    let failures = calls
        .iter()
        .zip(runs)
        .filter_map(|((_, _, case, sign, is_mistake), run)| contradiction(case, sign, *is_mistake, &run));
    assert_none(failures.collect());
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn a_plugin_shows_each_mistake_and_not_its_remedy() {
    let mut failures = Vec::new();
    for (name, plugin, command, sign) in WITH_PLUGINS {
        let (rule, tools) = (toxfmt_check::find_rule(name).unwrap(), PythonTools::install(&[TOX, plugin]));
        for (text, is_mistake) in [(rule.mistake, true), (rule.remedy, false)] {
            let case = Case::of_rule(rule, text);
            let project = project_of(&case, text);
            let mut tox = project.command(tools.program("tox"));
            let run = project.run(tox.env("GITHUB_ACTIONS", "true").args(command.split(' ')));
            failures.extend(contradiction(&case, sign, is_mistake, &run));
        }
    }
    assert_none(failures);
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn what_works_still_works_after_the_safe_fixes_but_not_after_the_unsafe_ones() {
    let mut calls = Vec::new();
    for case in cases_in("working.txt") {
        for unsafe_fixes in [false, true] {
            let text = case.fix(&case.text, unsafe_fixes).unwrap().text;
            let project = project_of(&case, &text);
            project.write("monthly report.py", "");
            project.write("my scripts/__main__.py", "");
            calls.push((project, text, unsafe_fixes));
        }
    }
    let args = ["run", "-e", "a", "--skip-pkg-install"];
    let runs = Project::tox_in_each(&calls.iter().map(|call| (&call.0, &args[..])).collect::<Vec<_>>());
    let wrong = calls.iter().zip(runs).filter(|((.., unsafe_fixes), run)| (run.code == 0) == *unsafe_fixes);
    assert_none(wrong.map(|((_, text, _), run)| format!("{text}{run}")).collect());
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn tox_reads_an_old_name_as_it_does_the_new() {
    let rule = toxfmt_check::find_rule("old-name").unwrap();
    for text in [rule.mistake, rule.remedy] {
        let run = Project::with_files(&[("tox.toml", text)]).tox(&["list", "-d", "--no-desc"]).assert_success();
        assert!(run.stdout.starts_with("lint"), "{run}");
    }
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn the_oldest_tox_that_a_file_allows_misreads_what_is_too_new() {
    let rule = toxfmt_check::find_rule("too-new").unwrap();
    for (text, release, is_read) in [(rule.mistake, "4.21.2", false), (rule.remedy, "4.22.0", true)] {
        let (project, tox) = (Project::with_files(&[("tox.toml", text)]), ToxRelease::install(release));
        let mut command = project.command(&tox.program);
        let run = project.run(command.env("PYTHONPATH", &tox.python_path).args([
            "config",
            "-e",
            "py",
            "-k",
            "dependency_groups",
        ]));
        assert_eq!(run.assert_success().stdout.contains("dependency_groups = test"), is_read, "{release}");
    }
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn tox_loads_the_clean_cases_and_rejects_what_it_is_said_to() {
    const FAILS: [&str; 6] = ["reject", "refuses it", "refuses that", "cannot load", "cannot parse", "cannot resolve"];
    let judged = cases().into_iter().filter_map(|case| {
        let findings = case.check(&case.text).unwrap();
        let must_fail = findings.iter().any(|finding| FAILS.iter().any(|words| finding.message.contains(words)));
        let project = project_of(&case, &case.text);
        // The tox of the tests has no plugins.
        ((must_fail || findings.is_empty()) && !case.text.contains("uv-venv") && !case.text.contains("tox-uv"))
            .then_some((project, case.text, must_fail))
    });
    let judged: Vec<_> = judged.collect();
    let keys = "base_python deps commands commands_pre commands_retry description env_dir extras pass_env set_env";
    let args: Vec<_> = ["config", "-e", "ALL", "-k"].into_iter().chain(keys.split(' ')).collect();
    // The default of this key needs the environment's interpreter, so it is asked for only where it is set.
    let more_args = [&args[..], &["install_command"]].concat();
    let args_for = |text: &str| if text.contains("install_command") { &more_args[..] } else { &args[..] };
    let runs = Project::tox_in_each(&judged.iter().map(|case| (&case.0, args_for(&case.1))).collect::<Vec<_>>());
    let wrong = judged.iter().zip(runs).filter(|((.., must_fail), run)| loads(run) == *must_fail);
    assert_none(wrong.map(|((_, text, _), run)| format!("{text}{run}")).collect());
}

fn loads(run: &Run) -> bool {
    run.code == 0 && !run.stdout.contains("# Exception")
}

fn assert_none(failures: Vec<String>) {
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}
