//! `--output-format json`. The shape is documented in docs/migrating.md.

use serde::Serialize;
use toxfmt_convert::{Action, Question};

use super::answers::Answer;
use super::draft::{Mention, Step};
use super::inputs::Skipped;
use super::outcome::{Outcome, Status};
use super::project::Project;
use super::tox_plan::Account;
use crate::comparison::Report;
use crate::failure::Failure;
use crate::mentions::LeftAlone;
use crate::message::{Message, Position, display_path};
use crate::report::Reporter;
use crate::transaction::Content;

#[derive(Serialize)]
struct Document<'a> {
    migrations: Vec<Migration<'a>>,
    skipped: &'a [Skipped],
}

#[derive(Serialize)]
struct Migration<'a> {
    source: &'a str,
    status: Status,
    target: Option<String>,
    min_tox: Option<&'a str>,
    tox_plan: Option<&'a Account>,
    toml: Option<&'a str>,
    files: Vec<File<'a>>,
    mentions: &'a [Mention],
    left_alone: &'a [LeftAlone],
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

pub(super) fn print(outcomes: &[Outcome], skipped: &[Skipped], reporter: &Reporter) -> Result<(), Failure> {
    reporter.print_json(&Document { migrations: outcomes.iter().map(migration).collect(), skipped })
}

fn migration(outcome: &Outcome) -> Migration<'_> {
    let planned = outcome.planned.as_ref();
    let files = planned
        .iter()
        .flat_map(|planned| planned.draft.steps(&planned.project).into_iter().map(|step| file(&planned.project, step)));
    let questions =
        planned.iter().flat_map(|planned| planned.draft.plan.questions.iter().map(|it| asked(&planned.project, it)));
    let answers =
        outcome.questions().iter().filter_map(|question| Some(Answer::to(question, question.answer.as_ref()?)));
    Migration {
        source: &outcome.name,
        status: outcome.status,
        target: planned.map(|planned| planned.project.name(&planned.draft.plan.target)),
        min_tox: planned.map(|planned| planned.draft.plan.min_tox.as_str()),
        tox_plan: planned.map(|planned| &planned.draft.account),
        toml: planned.map(|planned| planned.draft.plan.toml.as_str()),
        files: files.collect(),
        mentions: planned.map_or(&[], |planned| &planned.draft.mentions),
        left_alone: planned.map_or(&[], |planned| &planned.draft.left_alone),
        questions: questions.collect(),
        answers: answers.map(|answer| answer.to_string()).collect(),
        notes: outcome.messages(),
        verification: outcome.verification.as_ref(),
        error: outcome.failure.as_ref().map(|failure| &*failure.message),
    }
}

fn file<'a>(project: &Project, step: Step<'a>) -> File<'a> {
    let change = match step {
        Step::Planned(change) => change,
        Step::Link(link) => {
            let (action, from) = match &link.new {
                Content::Link(target) => ("link", display_path(target)),
                Content::File(_) | Content::Absent => ("copy", project.source.name.clone()),
            };
            return File { path: link.name.clone(), action, from: Some(from), text: None };
        }
        Step::Edit(edit) => {
            return File { path: edit.name.clone(), action: "change", from: None, text: Some(&edit.new) };
        }
    };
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
