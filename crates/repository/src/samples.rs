//! A repository and a migration for tests.

use crate::{Migration, Moved, Repository, edited, mentions};

pub(crate) const INI: &str = "[tox]\n[testenv]\ndeps = a\n[testenv:docs]\n";
const TOML: &str = "[env_run_base]\ndeps = [\"a\"]\n[env.docs]\n";

/// It has a tox.ini at `source`, unless `files` gives that.
pub(crate) fn repository(source: &str, files: &[(&str, &str)]) -> Repository {
    let all: Vec<_> = [(source, INI)].into_iter().chain(files.iter().copied()).collect();
    let texts = all.iter().map(|(file, text)| ((*file).to_owned(), (*text).to_owned())).collect();
    Repository::new(all.iter().map(|(file, _)| *file), texts)
}

/// To tox.toml, with flake8's settings moving to .flake8.
pub(crate) fn migration(source: &str) -> Migration<'_> {
    Migration {
        source,
        source_text: INI,
        source_stays: false,
        target: "tox.toml",
        target_text: TOML,
        moved: vec![Moved { tool: "flake8", file: ".flake8" }],
        tool_in: |command| ["flake8", "pytest"].into_iter().find(|tool| command.to_lowercase().contains(tool)),
    }
}

/// To pyproject.toml, with no other tool's settings.
pub(crate) fn to_pyproject(source: &str) -> Migration<'_> {
    Migration {
        target: "pyproject.toml",
        target_text: "[tool.tox.env_run_base]\n",
        moved: Vec::new(),
        ..migration(source)
    }
}

pub(crate) const CI: &str = ".github/workflows/ci.yml";

/// The new text of the first file, and the codes of the reports.
pub(crate) fn outcome(migration: &Migration, files: &[(&str, &str)]) -> (String, Vec<&'static str>) {
    let findings = mentions(&repository(migration.source, files), migration);
    let (file, text) = files[0];
    (
        edited(text, findings.edits.get(file).map_or(&[], |edits| edits)),
        findings.reports.iter().map(|report| report.code).collect(),
    )
}

/// Each case is a file, its text before, and its text after. Nothing may be reported.
#[track_caller]
pub(crate) fn assert_edits(migration: &Migration, others: &[(&str, &str)], cases: &[(&str, &str, &str)]) {
    let wrong = |(file, before, after): &(&str, &str, &str)| {
        let found = outcome(migration, &[&[(*file, *before)], others].concat());
        (found != ((*after).to_owned(), vec![])).then(|| format!("{file}: {before:?} gave {found:?}\n"))
    };
    let wrong: String = cases.iter().filter_map(wrong).collect();
    assert!(wrong.is_empty(), "{wrong}");
}

/// Each case is a file, its text, which has to stay, and the code of the one report about it.
#[track_caller]
pub(crate) fn assert_reports(migration: &Migration, others: &[(&str, &str)], cases: &[(&str, &str, &str)]) {
    let wrong = |(file, text, code): &(&str, &str, &str)| {
        let found = outcome(migration, &[&[(*file, *text)], others].concat());
        ((&*found.0, &found.1[..]) != (*text, &[*code][..])).then(|| format!("{file}: {text:?} gave {found:?}\n"))
    };
    let wrong: String = cases.iter().filter_map(wrong).collect();
    assert!(wrong.is_empty(), "{wrong}");
}
