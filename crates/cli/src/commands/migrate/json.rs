//! `--output-format json`. The shape is documented in docs/migrating.md.

use serde::Serialize;
use toxfmt_convert::{Action, Change, Question};

use super::answers::Answer;
use super::outcome::{Outcome, Status};
use super::project::Project;
use crate::comparison::Report;
use crate::failure::Failure;
use crate::report::{Message, Reporter};
use crate::source::Position;

#[derive(Serialize)]
struct Document<'a> {
    migrations: Vec<Migration<'a>>,
}

#[derive(Serialize)]
struct Migration<'a> {
    source: &'a str,
    status: Status,
    target: Option<String>,
    min_tox: Option<&'a str>,
    toml: Option<&'a str>,
    files: Vec<File<'a>>,
    questions: Vec<Asked<'a>>,
    answers: Vec<String>,
    notes: &'a [Message],
    verification: Option<&'a Report>,
    error: Option<&'a Message>,
}

#[derive(Serialize)]
struct File<'a> {
    path: String,
    action: &'static str,
    from: Option<String>,
    text: Option<&'a str>,
}

#[derive(Serialize)]
struct Asked<'a> {
    kind: &'static str,
    subject: &'a str,
    why: &'a str,
    choices: Vec<Choice<'a>>,
    takes_text: bool,
    chosen: &'a str,
    answered: bool,
    start: Option<Position>,
    end: Option<Position>,
}

#[derive(Serialize)]
struct Choice<'a> {
    name: &'a str,
    description: &'a str,
}

pub(super) fn print(outcomes: &[Outcome], reporter: &Reporter) -> Result<(), Failure> {
    reporter.print_json(&Document { migrations: outcomes.iter().map(migration).collect() })
}

fn migration(outcome: &Outcome) -> Migration<'_> {
    let planned = outcome.planned.as_ref();
    let files =
        planned.iter().flat_map(|planned| planned.plan.changes.iter().map(|change| file(&planned.project, change)));
    let questions =
        planned.iter().flat_map(|planned| planned.plan.questions.iter().map(|it| asked(&planned.project, it)));
    let answers =
        outcome.questions().iter().filter_map(|question| Some(Answer::to(question, question.answer.as_ref()?)));
    Migration {
        source: &outcome.name,
        status: outcome.status,
        target: planned.map(|planned| planned.project.name(&planned.plan.target)),
        min_tox: planned.map(|planned| planned.plan.min_tox.as_str()),
        toml: planned.map(|planned| planned.plan.toml.as_str()),
        files: files.collect(),
        questions: questions.collect(),
        answers: answers.map(|answer| answer.to_string()).collect(),
        notes: outcome.messages(),
        verification: outcome.verification.as_ref(),
        error: outcome.failure.as_ref().map(|failure| &*failure.message),
    }
}

fn file<'a>(project: &Project, change: &'a Change) -> File<'a> {
    let (path, action, from, text) = match &change.action {
        Action::Create(text) => (&change.file, "create", None, Some(text.as_str())),
        Action::Replace(text) => (&change.file, "change", None, Some(text.as_str())),
        Action::CopyOf(original) => (&change.file, "copy", Some(original), None),
        Action::RenameTo(backup) => (backup, "rename", Some(&change.file), None),
        Action::Delete => (&change.file, "delete", None, None),
    };
    File { path: project.name(path), action, from: from.map(|file| project.name(file)), text }
}

fn asked<'a>(project: &Project, question: &'a Question) -> Asked<'a> {
    let choices = question.choices.iter().map(|choice| Choice { name: &choice.name, description: &choice.description });
    Asked {
        kind: question.kind.name(),
        subject: &question.subject,
        why: &question.why,
        choices: choices.collect(),
        takes_text: question.takes_text,
        chosen: question.chosen(),
        answered: question.answer.is_some(),
        start: question.span.as_ref().map(|span| project.source.position(span.start)),
        end: question.span.as_ref().map(|span| project.source.position(span.end)),
    }
}
