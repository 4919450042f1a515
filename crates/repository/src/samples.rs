//! A repository and a migration for tests.

use crate::{Migration, Moved, Repository};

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
