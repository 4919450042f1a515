//! What `format` and `upgrade` share: each file ends changed, unchanged, skipped or failed, and is reported in order.

use std::collections::HashSet;

use serde::Serialize;

use crate::failure::{Exit, Failure};
use crate::message::{Level, Message, Place};
use crate::report::{Reporter, count, escape};

/// What became of a file. Its JSON form is documented in docs/command-line.md.
#[derive(Debug, Default, Serialize)]
pub(crate) struct Outcome<Details = ()> {
    pub(crate) file: String,
    pub(crate) status: Status,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) text: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) diff: Option<String>,
    /// Further fields of the command's own.
    #[serde(flatten)]
    pub(crate) details: Details,
    /// Lines for people on what changed.
    #[serde(skip)]
    pub(crate) account: Vec<String>,
    #[serde(skip)]
    pub(crate) messages: Vec<Message>,
    #[serde(skip)]
    pub(crate) failure: Option<Failure>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Status {
    Changed,
    Unchanged,
    Skipped,
    #[default]
    Failed,
}

/// How a command speaks of its work.
pub(crate) struct Verbs {
    pub(crate) command: &'static str,
    /// As in "would reformat", and "reformatted".
    pub(crate) change: (&'static str, &'static str),
    pub(crate) unchanged: &'static str,
}

/// What a run does with a file that has to change.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mode {
    Write,
    Check,
    Print,
}

impl Mode {
    pub(crate) fn of(only_checks: bool, only_prints: bool) -> Self {
        match (only_checks, only_prints) {
            (true, _) => Self::Check,
            (false, true) => Self::Print,
            (false, false) => Self::Write,
        }
    }
}

impl<Details> Outcome<Details> {
    pub(crate) fn trace(&mut self, level: Level, code: &'static str, text: String) {
        self.messages.push(Message::new(level, code, text).at(Place::file(&self.file)));
    }
}

pub(crate) fn report<Details: Serialize>(
    outcomes: &[Outcome<Details>],
    mode: Mode,
    verbs: &Verbs,
    reporter: &Reporter,
) -> Result<Exit, Failure> {
    let mut exit = Exit::Done;
    // A fault in a settings file comes back with every file below it.
    let mut said = HashSet::new();
    for outcome in outcomes {
        let error = outcome.failure.as_ref().map(|failure| &*failure.message);
        for message in outcome.messages.iter().chain(error).filter(|message| said.insert(*message)) {
            reporter.message(message);
        }
        if let Some(failure) = &outcome.failure {
            exit = exit.max(failure.kind.exit());
        } else if outcome.status == Status::Failed || outcome.status == Status::Changed && mode == Mode::Check {
            exit = exit.max(Exit::Findings);
        }
        if !reporter.is_json() {
            print_result(outcome, mode, verbs, reporter)?;
        }
    }

    if reporter.is_json() {
        reporter.print_json(&serde_json::json!({ "files": outcomes }))?;
    } else if mode != Mode::Print && outcomes.iter().any(|outcome| outcome.text.is_none() && outcome.failure.is_none())
    {
        reporter.summary(&summary(outcomes, mode, verbs));
    }
    Ok(exit)
}

fn print_result<Details>(
    outcome: &Outcome<Details>,
    mode: Mode,
    verbs: &Verbs,
    reporter: &Reporter,
) -> Result<(), Failure> {
    let (change, changed) = verbs.change;
    if let Some(text) = outcome.text.as_ref().or(outcome.diff.as_ref()) {
        reporter.print(text)?;
    } else if outcome.status == Status::Changed && mode == Mode::Check {
        reporter.print(&format!("would {change} {}\n", escape(&outcome.file)))?;
    } else if outcome.status == Status::Changed {
        reporter.summary(&format!("{changed} {}", escape(&outcome.file)));
    }
    outcome.account.iter().for_each(|line| reporter.summary(line));
    Ok(())
}

fn summary<Details>(outcomes: &[Outcome<Details>], mode: Mode, verbs: &Verbs) -> String {
    let changed = format!("{}{}", if mode == Mode::Check { "would be " } else { "" }, verbs.change.1);
    let groups = [(Status::Changed, &*changed), (Status::Unchanged, verbs.unchanged), (Status::Failed, "failed")];
    let part = |(status, words): (Status, &str)| {
        let number = outcomes.iter().filter(|outcome| outcome.status == status).count();
        (number > 0).then(|| format!("{} {words}", count(number, "file")))
    };
    let parts: Vec<_> = groups.into_iter().filter_map(part).collect();
    if parts.is_empty() { format!("nothing to {}; -v says why", verbs.command) } else { parts.join(", ") }
}
