//! What `format` and `upgrade` share: each file ends changed, unchanged, skipped or failed, and is reported in order.

use std::path::PathBuf;

use foldhash::HashSet;
use serde::Serialize;

use crate::failure::{self, Exit, Failure};
use crate::inputs::{self, Input};
use crate::message::{Level, Message, Place, display_path};
use crate::report::{Reporter, count, escape};
use crate::settings::Resolver;
use crate::source::Source;
use crate::transaction::Lock;
use crate::{diff, write};

// Which files to take, and what to do with their new text. A doc comment here would become the commands' help.
#[derive(Debug, clap::Args)]
pub(crate) struct Files {
    /// Files, folders, or - for standard input [default: .]
    #[arg(value_name = "PATH")]
    pub(crate) paths: Vec<PathBuf>,
    /// Write nothing; list the files that would change, and exit with 1 if there are any
    #[arg(long)]
    pub(crate) check: bool,
    /// As --check, but print the changes
    #[arg(long)]
    pub(crate) diff: bool,
    /// Write nothing; print the new text
    #[arg(short, long, conflicts_with_all = ["check", "diff"])]
    pub(crate) stdout: bool,
    /// The file that standard input stands for, which decides its kind and its settings [default: tox.toml]
    #[arg(long, value_name = "NAME")]
    pub(crate) stdin_filename: Option<PathBuf>,
    /// Obey `exclude` for files that are named here too
    #[arg(long)]
    pub(crate) force_exclude: bool,
}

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

impl Files {
    pub(crate) fn mode(&self) -> Mode {
        let reads_only_stdin = self.paths.is_empty() && self.stdin_filename.is_some();
        match (self.check || self.diff, self.stdout || reads_only_stdin) {
            (true, _) => Mode::Check,
            (false, true) => Mode::Print,
            (false, false) => Mode::Write,
        }
    }

    pub(crate) fn lock(&self, reporter: &Reporter) -> Option<Lock> {
        (self.mode() == Mode::Write).then(|| Lock::on(&self.paths, reporter))
    }

    pub(crate) fn find(&self, resolver: &Resolver, reporter: &Reporter) -> Result<Vec<Input>, Failure> {
        inputs::find(&self.paths, self.stdin_filename.as_deref(), self.force_exclude, resolver, reporter)
    }

    pub(crate) fn read(&self, input: &Input) -> Result<Source, Failure> {
        if input.is_stdin { Source::read_stdin(self.stdin_filename.as_deref()) } else { Source::read(&input.path) }
    }

    /// Whether the new text goes to standard output.
    pub(crate) fn prints(&self, input: &Input) -> bool {
        (self.stdout || input.is_stdin) && self.mode() != Mode::Check
    }

    /// Does `work` on one file, and keeps whatever comes of it.
    pub(crate) fn outcome<Details: Default>(
        &self,
        input: &Input,
        work: impl FnOnce(&mut Outcome<Details>) -> Result<Status, Failure>,
    ) -> Outcome<Details> {
        let is_nameless = input.is_stdin && self.stdin_filename.is_none();
        let file = if is_nameless { "<stdin>".to_owned() } else { display_path(&input.path) };
        let mut outcome = Outcome { file: file.clone(), ..Outcome::default() };
        match failure::contain(&file, || work(&mut outcome)) {
            Ok(status) => outcome.status = status,
            Err(failure) => outcome.failure = Some(failure),
        }
        outcome
    }

    /// Writes `text` in the place of `source`, or prints it, or shows the difference.
    pub(crate) fn deliver<Details>(
        &self,
        (input, source): (&Input, &Source),
        text: String,
        color: bool,
        outcome: &mut Outcome<Details>,
    ) -> Result<Status, Failure> {
        let status = if text == source.text() { Status::Unchanged } else { Status::Changed };
        if self.prints(input) {
            outcome.text = Some(text);
        } else if status == Status::Changed && self.mode() == Mode::Write {
            write::replace(&input.path, &source.encoding.encode(&text))?;
        } else if status == Status::Changed && self.diff {
            outcome.diff = Some(diff::unified(&source.name, source.text(), &source.name, &text, color));
        }
        Ok(status)
    }
}

impl<Details> Outcome<Details> {
    pub(crate) fn trace(&mut self, level: Level, code: &'static str, text: String) {
        self.messages.push(Message::new(level, code, text).at(Place::file(&self.file)));
    }
}

pub(crate) fn report<'a, Details: Serialize + 'a>(
    coming: impl Iterator<Item = &'a Outcome<Details>>,
    mode: Mode,
    verbs: &Verbs,
    reporter: &Reporter,
) -> Result<Exit, Failure> {
    let mut exit = Exit::Done;
    let (mut outcomes, mut said) = (Vec::new(), HashSet::default());
    for outcome in coming {
        outcomes.push(outcome);
        reporter.messages_once(&outcome.messages, outcome.failure.as_ref(), &mut said);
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
        reporter.summary(&summary(&outcomes, mode, verbs));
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

fn summary<Details>(outcomes: &[&Outcome<Details>], mode: Mode, verbs: &Verbs) -> String {
    let changed = format!("{}{}", if mode == Mode::Check { "would be " } else { "" }, verbs.change.1);
    let groups = [(Status::Changed, &*changed), (Status::Unchanged, verbs.unchanged), (Status::Failed, "failed")];
    let part = |(status, words): (Status, &str)| {
        let number = outcomes.iter().filter(|outcome| outcome.status == status).count();
        (number > 0).then(|| format!("{} {words}", count(number, "file")))
    };
    let parts: Vec<_> = groups.into_iter().filter_map(part).collect();
    if parts.is_empty() { format!("nothing to {}; -v says why", verbs.command) } else { parts.join(", ") }
}
