//! Real tox shows that each mistake is one, and that its remedy is not.

use toxfmt_check::{Options, check, rules};

use super::fixtures::cases;
use crate::support::{Project, Run, ToxRelease};

/// For each rule, arguments for tox, and what it prints for the mistake but not for the remedy. After `!`, what it
/// prints only for the remedy.
const EVIDENCE: &[(&str, &str, &str)] = &[
    ("hidden-file", "list", "!lint"),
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

/// Keeps a run offline and quick: nothing is built, and pip only says what it was asked.
const FOR_A_RUN: [&str; 5] = [
    "--skip-pkg-install",
    "-x",
    "env_run_base.set_env+=VIRTUALENV_NO_SEED=1",
    "-x",
    "env_run_base.install_command=python -c pass install {packages}",
];

#[test]
#[ignore = "slow: .ci/run runs it"]
fn tox_shows_each_mistake_and_not_its_remedy() {
    let mut calls = Vec::new();
    for rule in rules().filter(|rule| rule.name != "too-new") {
        let (_, command, sign) =
            EVIDENCE.iter().find(|row| row.0 == rule.name).unwrap_or_else(|| panic!("no evidence for {}", rule.name));
        let mut args: Vec<_> = command.split(' ').collect();
        args.extend(FOR_A_RUN.iter().filter(|_| command.starts_with("run")));
        for (text, is_mistake) in [(rule.mistake, true), (rule.remedy, false)] {
            let project = Project::with_files(&[("tox.toml", text), ("pyproject.toml", "")]);
            if rule.name == "hidden-file" && is_mistake {
                project.write("tox.ini", "[flake8]\n");
            }
            calls.push((project, args.clone(), text, *sign, is_mistake));
        }
    }
    let runs = Project::tox_in_each(&calls.iter().map(|call| (&call.0, &call.1[..])).collect::<Vec<_>>());
    let failures = calls.iter().zip(runs).filter_map(|((_, _, text, sign, is_mistake), run)| {
        let (sign, is_expected) = sign.strip_prefix('!').map_or((*sign, *is_mistake), |sign| (sign, !is_mistake));
        let is_right = run.to_string().contains(sign) == is_expected && (*is_mistake || loads(&run));
        (!is_right).then(|| format!("{text}\nexpected {sign:?}: {is_expected}\n{run}"))
    });
    assert_none(failures.collect());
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
        let findings = check(&case.text, case.kind, &Options::default()).unwrap();
        let must_fail = findings.iter().any(|finding| FAILS.iter().any(|words| finding.message.contains(words)));
        let project = Project::with_files(&[("pyproject.toml", ""), (&case.file_name, &case.text)]);
        // The tox of the tests has no plugins.
        ((must_fail || findings.is_empty()) && !case.text.contains("uv-venv"))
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
