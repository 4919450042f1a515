//! A migration in a made-up folder: the pasted file and, unless the visitor says otherwise, a build file.

use serde::Deserialize;
use toxfmt_convert::{
    self as convert, Action, Change, Error, ErrorKind, Folder, NoteLevel, Plan, QuestionKind, Source, Target,
};
use toxfmt_format::Settings;

use crate::mistakes;
use crate::report::{File, Level, Message, Question, Report};

const PYPROJECT: &str = "pyproject.toml";
/// A project may have these files already, with more in them than a migration adds.
const SHARED_FILES: [&str; 2] = [PYPROJECT, "setup.cfg"];

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Options {
    has_build_file: bool,
    to_pyproject: bool,
    /// A release, or `latest`.
    target_tox: String,
    force: bool,
    answers: Vec<Answer>,
}

#[derive(Deserialize)]
struct Answer {
    kind: String,
    /// `None` answers every question of the kind.
    subject: Option<String>,
    choice: String,
}

pub(crate) fn run(text: &str, options: &Options) -> Report {
    let planned = match plan(text, options, &Vec::from_iter(&options.answers)) {
        Err(error) if error.kind == ErrorKind::BadAnswer => plan(text, options, &answers_that_fit(text, options)),
        planned => planned,
    };
    let mut report = match planned {
        Ok(plan) => {
            let source = Source::unnamed(text).name;
            report(plan, |file| options.has_build_file && file != source && SHARED_FILES.contains(&file))
        }
        Err(error) => {
            let message = Message::new(Level::Error, "", error.message, "", error.span);
            return Report::refusal(message.with_remedy(Some(&error.advice)));
        }
    };
    mistakes::add_to_notes(text, &mut report.messages);
    report.messages.sort_by_cached_key(|message| message.span.as_ref().map_or(usize::MAX, |span| span.start));
    report
}

/// An edit can take away a choice that was made. The page sees which answers no question took, and says so.
fn answers_that_fit<'o>(text: &str, options: &'o Options) -> Vec<&'o Answer> {
    let mut fitting = Vec::new();
    for answer in &options.answers {
        fitting.push(answer);
        if plan(text, options, &fitting).is_err_and(|error| error.kind == ErrorKind::BadAnswer) {
            fitting.pop();
        }
    }
    fitting
}

fn plan(text: &str, chosen: &Options, answers: &[&Answer]) -> Result<Plan, Error> {
    let source = Source::unnamed(text);
    // Any build file makes tox package the project. Of the three, setup.py changes nothing else about a migration.
    let build_file = if chosen.to_pyproject { PYPROJECT } else { "setup.py" };
    let names = [source.name].into_iter().chain(chosen.has_build_file.then_some(build_file));
    let folder = Folder::new(names, |name| Ok(if name == source.name { text } else { "" }.to_owned()));

    let mut options = convert::Options::default();
    options.target = Some(if chosen.to_pyproject { Target::Pyproject } else { Target::ToxToml });
    options.target_tox = chosen.target_tox.parse().ok();
    options.force = chosen.force;
    for answer in answers {
        if let Some(&kind) = QuestionKind::ALL.iter().find(|kind| kind.name() == answer.kind) {
            options.answers.set(kind, answer.subject.as_deref(), &answer.choice);
        }
    }
    convert::plan(source, &folder, &options, &Settings::default())
}

fn report(plan: Plan, is_part: impl Fn(&str) -> bool) -> Report {
    let mut report = Report { min_tox: Some(plan.min_tox), ..Report::default() };
    report.files.push(File { name: plan.target.clone(), text: plan.toml, is_part: is_part(&plan.target) });
    for Change { file, action, .. } in plan.changes.into_iter().filter(|change| change.file != plan.target) {
        match action {
            Action::Create(text) | Action::Replace(text) => {
                report.files.push(File { is_part: is_part(&file), name: file, text })
            }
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
    Message::new(level, note.code, note.message, "", note.span).with_remedy(note.advice.as_ref())
}

fn question(question: convert::Question) -> Question {
    let convert::Question { kind, subject, span, why, choices, takes_text, answer, .. } = question;
    let choices = choices.into_iter().map(|choice| (choice.name, choice.description)).collect();
    Question { kind: kind.name(), subject, why, choices, takes_text, answer, span }
}
