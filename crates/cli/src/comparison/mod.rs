//! The command line's side of `toxfmt-verify`: its flag, the files to compare, and the wording of reports and errors.

pub(crate) mod pair;
mod text;

use std::path::Path;

use toxfmt_convert::{Plan, Question, QuestionKind};
pub(crate) use toxfmt_verify::Report;
use toxfmt_verify::{Change, Config, Error, Options};

pub(crate) use self::text::text;
use crate::failure::{Failure, FailureKind};
use crate::report::Progress;

#[derive(Debug, Clone, clap::Args)]
pub(crate) struct ToxArgs {
    /// The tox to ask, such as "python -m tox" or "uvx --with tox-uv tox"
    #[arg(long = "tox", value_name = "COMMAND", default_value = "tox")]
    command: String,
    #[arg(skip)]
    shows_progress: bool,
}

impl ToxArgs {
    /// With a line on standard error, if that is a terminal, that says which call is being made.
    pub(crate) fn with_progress(&self, shows_progress: bool) -> Self {
        Self { command: self.command.clone(), shows_progress }
    }
}

/// Compares the file at `old`, and its folder, with what `plan` makes of them. Changes nothing.
pub(crate) fn check_migration(old: &Path, plan: &Plan, tox: &ToxArgs) -> Result<Report, Failure> {
    let old = pair::read(old)?;
    let simplifies = |question: &Question| question.kind == QuestionKind::Description && question.answer.is_some();
    let change = Change::Migration { simplifies_descriptions: plan.questions.iter().any(simplifies) };
    compare([&old, &old.after(plan)], change, tox)
}

/// Compares the TOML file at `path` with `toml`, which `toxfmt upgrade` would write to the file `name` beside it.
/// Only the declared environments and their order count. Changes nothing.
#[expect(dead_code)]
pub(crate) fn check_upgrade(path: &Path, name: &str, toml: &str, tox: &ToxArgs) -> Result<Report, Failure> {
    let old = pair::read(path)?;
    compare([&old, &Config::new(name, toml, old.root.clone())], Change::Upgrade, tox)
}

pub(crate) fn compare(sides: [&Config; 2], change: Change, tox: &ToxArgs) -> Result<Report, Failure> {
    let progress = Progress::new(tox.shows_progress);
    let options = Options { tox: &tox.command, change, progress: &|text| progress.show(text) };
    toxfmt_verify::compare(sides, &options).map_err(failure)
}

fn failure(error: Error) -> Failure {
    let usage = |remedy: &str| Failure::new(FailureKind::Usage, error.to_string(), remedy);
    match &error {
        Error::NoCommand { .. }
        | Error::ToxNotFound { .. }
        | Error::ToxDoesNotStart { .. }
        | Error::NoAnswer { .. }
        | Error::ToxBeforeToml { .. } => {
            usage("install tox 4.21 or later (`pip install -U tox`), or give its command with --tox")
        }
        Error::ToxOlderThanRequired { requirement, .. } => {
            usage(&format!("install it (`pip install '{requirement}'`), or give its command with --tox"))
        }
        Error::NothingCompared { remedy, .. } => usage(remedy),
        Error::Unreadable { .. } => {
            Failure::new(FailureKind::Invalid, error.to_string(), "correct it until `tox config -e ALL` can show it")
        }
        Error::Write { path, cause } => Failure::io("write", path, cause),
        Error::Bug(text) => Failure::bug(*text),
    }
}
