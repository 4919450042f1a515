//! A migration in a folder that holds nothing but the pasted file.

use serde::Deserialize;
use toxfmt_convert::{
    self as convert, Action, Change, Error, ErrorKind, Folder, NoteLevel, Plan, QuestionKind, Source, Target,
};
use toxfmt_format::Settings;

use crate::report::{File, Level, Message, Question, Report};

const PYPROJECT: &str = "pyproject.toml";

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Options {
    to_pyproject: bool,
    /// A release, or `latest`.
    target_tox: String,
    force: bool,
    answers: Vec<Answer>,
}

#[derive(Deserialize)]
struct Answer {
    kind: String,
    subject: String,
    choice: String,
}

pub(crate) fn run(text: &str, options: &Options) -> Report {
    let planned = match plan(text, options, &options.answers) {
        // An edit can take away a choice that was made.
        Err(error) if error.kind == ErrorKind::BadAnswer => plan(text, options, &[]),
        planned => planned,
    };
    match planned {
        Ok(plan) => report(plan),
        Err(error) => Report::refusal(Message::new(Level::Error, "", error.message, &error.remedy, error.span)),
    }
}

fn plan(text: &str, chosen: &Options, answers: &[Answer]) -> Result<Plan, Error> {
    let source = Source::unnamed(text);
    // Whoever asks for pyproject.toml has one.
    let names = [source.name].into_iter().chain(chosen.to_pyproject.then_some(PYPROJECT));
    let folder = Folder::new(names, |name| Ok(if name == source.name { text } else { "" }.to_owned()));

    let mut options = convert::Options::default();
    options.target = Some(if chosen.to_pyproject { Target::Pyproject } else { Target::ToxToml });
    options.target_tox = chosen.target_tox.parse().ok();
    options.force = chosen.force;
    for answer in answers {
        if let Some(&kind) = QuestionKind::ALL.iter().find(|kind| kind.name() == answer.kind) {
            options.answers.set(kind, Some(&answer.subject), &answer.choice);
        }
    }
    convert::plan(source, &folder, &options, &Settings::default())
}

fn report(plan: Plan) -> Report {
    let mut report = Report { min_tox: Some(plan.min_tox), ..Report::default() };
    report.files.push(File { name: plan.target.clone(), text: plan.toml });
    for Change { file, action, .. } in plan.changes.into_iter().filter(|change| change.file != plan.target) {
        match action {
            Action::Create(text) | Action::Replace(text) => report.files.push(File { name: file, text }),
            Action::CopyOf(original) => report.other_changes.push(format!("{original} is copied to {file}")),
            Action::RenameTo(name) => report.other_changes.push(format!("{file} becomes {name}")),
            Action::Delete => report.other_changes.push(format!("{file} is deleted")),
        }
    }
    report.messages = plan.notes.into_iter().map(message).collect();
    report.questions = plan.questions.into_iter().map(question).collect();
    report
}

fn message(note: convert::Note) -> Message {
    let level = match note.level {
        NoteLevel::Info => Level::Info,
        NoteLevel::Warning => Level::Warning,
        NoteLevel::Review => Level::Review,
    };
    Message::new(level, note.code, note.message, &note.remedy.unwrap_or_default(), note.span)
}

fn question(question: convert::Question) -> Question {
    let convert::Question { kind, subject, span, why, choices, takes_text, answer, .. } = question;
    let choices = choices.into_iter().map(|choice| (choice.name, choice.description)).collect();
    Question { kind: kind.name(), subject, why, choices, takes_text, answer, span }
}
