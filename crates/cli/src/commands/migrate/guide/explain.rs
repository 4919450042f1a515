//! A question as text: its INI lines, why it matters, and what each choice gives.

use std::collections::BTreeSet;

use anstyle::{AnsiColor, Style};
use dialoguer::console::measure_text_width;
use toxfmt_convert::{Action, Change, Plan, Question, QuestionKind};

use super::excerpt::{self, MOST_LINES, own_lines};
use super::terminal::Terminal;
use crate::commands::migrate::draft::Draft;
use crate::commands::migrate::preview;
use crate::commands::migrate::project::Project;
use crate::commands::migrate::tox_plan::Verdict;
use crate::failure::Failure;
use crate::message::{Message, Place};
use crate::report::{count, escape, paint};
use crate::source::Source;

/// Of what a choice gives.
const INDENT: &str = "      ";

/// A choice, and the plan that it gives.
pub(super) struct Trial<'a> {
    pub(super) name: &'a str,
    pub(super) description: &'a str,
    pub(super) draft: Result<Draft, Failure>,
}

pub(super) fn question(
    project: &Project,
    question: &Question,
    (number, total): (usize, usize),
    trials: &[Trial],
    terminal: &Terminal,
) -> String {
    let (color, width) = (terminal.color, terminal.width());
    let title = format!("Question {number} of {total}: {} {}", question.kind.name(), escape(&question.subject));
    let mut lines = vec![paint(title.trim_end(), Style::new().bold(), color)];
    let default = trials.first().and_then(|trial| trial.draft.as_ref().ok());
    lines.extend(match default.and_then(|draft| cause_elsewhere(project, question, draft)) {
        Some(place) => excerpt::of_place(&place, color),
        None => excerpt::of_question(&project.source, question, color),
    });
    lines.extend(wrap(&escape(&question.why), 0, width));
    lines.push(String::new());

    let plans: Vec<_> = trials.iter().filter_map(|trial| Some(&trial.draft.as_ref().ok()?.plan)).collect();
    for trial in trials {
        let name = paint(&escape(trial.name), AnsiColor::Cyan.on_default().bold(), color);
        lines.extend(wrap(&format!("{name}: {}", escape(trial.description)), 2, width));
        match &trial.draft {
            Ok(draft) if question.kind == QuestionKind::TargetTox => lines.extend(effect_on_tox(draft, width)),
            Ok(draft) if question.kind == QuestionKind::Mentions => lines.extend(edited_files(draft)),
            Ok(draft) => lines.extend(
                result(project, question.kind, &draft.plan, &plans, terminal)
                    .iter()
                    .map(|line| format!("{INDENT}{line}")),
            ),
            Err(failure) => lines.extend(wrap(&format!("not possible: {}", escape(&failure.message.text)), 6, width)),
        }
    }
    lines.join("\n") + "\n"
}

/// The line that raised a question, if the question has no place of its own.
fn cause_elsewhere(project: &Project, question: &Question, draft: &Draft) -> Option<Place> {
    match question.kind {
        QuestionKind::TargetTox => draft.account.cause.clone(),
        QuestionKind::Mentions => {
            let in_source = || draft.messages.iter().find(|note| note.code == "mention-updated")?.place.clone();
            first_mention(project, draft).or_else(in_source)
        }
        _ => None,
    }
}

/// Pins and calls are among the edited places too, so one that names the source is looked for first.
fn first_mention(project: &Project, draft: &Draft) -> Option<Place> {
    let mention = draft.mentions.iter().min_by_key(|mention| !mention.old.contains(project.input().name))?;
    let edit = draft.edits.iter().find(|edit| edit.name == mention.file)?;
    let file = Source::new(&edit.name, edit.old.as_str());
    Some(file.place(Some(&file.lines().span(file.text(), mention.start.line - 1))))
}

/// What a choice of tox does to CI, which matters more than its TOML.
fn effect_on_tox(draft: &Draft, width: usize) -> Vec<String> {
    let account = &draft.account;
    let verdict = match account.verdict {
        Verdict::Runs => None,
        Verdict::Fails => Some("the project's tox then fails".to_owned()),
        Verdict::PassesUntested => Some("the project's tox then passes without running a test, or fails".to_owned()),
    };
    let step =
        |step: &Message| format!("{}: {}", step.place.as_ref().map(Place::with_line).unwrap_or_default(), step.text);
    let size =
        format!("{} of TOML, for tox {} or later", count(draft.plan.toml.lines().count(), "line"), draft.plan.min_tox);
    let lines = shorten(account.steps.iter().map(step), "").chain([size]).chain(verdict);
    lines.flat_map(|line| wrap(&escape(&line), INDENT.len(), width)).collect()
}

fn edited_files(draft: &Draft) -> impl Iterator<Item = String> {
    let files: BTreeSet<_> = draft.mentions.iter().map(|mention| escape(&mention.file)).collect();
    shorten(files.into_iter().map(|file| format!("{INDENT}change {file}")), INDENT)
}

/// What `plan` writes or does that one of the `rivals` does not.
fn result(project: &Project, kind: QuestionKind, plan: &Plan, rivals: &[&Plan], terminal: &Terminal) -> Vec<String> {
    let (color, width) = (terminal.color, terminal.width().max(2 * INDENT.len()));
    let code = |line: &str| paint(&escape(line.trim_end()), AnsiColor::Green.on_default(), color);
    let others: Vec<_> = rivals.iter().map(|rival| text_of(project, rival, &plan.target)).collect();
    let is_header = |line: &&str| line.starts_with('[');
    let headers = || own_lines(&plan.toml, others.iter().copied()).into_iter().filter(is_header);
    let order = (kind == QuestionKind::EnvOrder).then(|| excerpt::order(&plan.toml, &others)).flatten();
    let mut lines: Vec<_> = if let Some(order) = order {
        shorten(wrap(&order, 0, width - INDENT.len()).iter().map(|line| code(line)), "").collect()
    } else if rivals.iter().any(|rival| rival.target != plan.target) && headers().next().is_some() {
        // In another file every line is new, but only the headers differ.
        shorten(headers().map(code), "").collect()
    } else {
        let (shown, left_out) = excerpt::differences(&plan.toml, &others);
        shown.into_iter().map(code).chain((left_out > 0).then(|| excerpt::more(left_out))).collect()
    };
    let is_own =
        |change: &&Change| change.file != plan.target && rivals.iter().any(|rival| !rival.changes.contains(change));
    for change in plan.changes.iter().filter(is_own) {
        let sentence = escape(&preview::sentence(project, change)).into_owned();
        match &change.action {
            Action::Create(text) | Action::Replace(text) => {
                let new = own_lines(text, rivals.iter().map(|rival| text_of(project, rival, &change.file)));
                let header = new.into_iter().find(is_header);
                lines.push(header.map_or(sentence.clone(), |header| format!("{sentence}, with {}", code(header))));
            }
            Action::CopyOf(_) | Action::RenameTo(_) | Action::Delete => lines.push(sentence),
        }
    }
    if lines.is_empty() {
        lines.push(paint("(adds nothing)", Style::new().dimmed(), color));
    }
    lines
}

/// The text of `file` once `plan` is carried out.
fn text_of<'a>(project: &'a Project, plan: &'a Plan, file: &str) -> &'a str {
    let written = plan.changes.iter().find_map(|change| match &change.action {
        Action::Create(text) | Action::Replace(text) if change.file == file => Some(text.as_str()),
        _ => None,
    });
    let printed = (plan.target == file).then_some(plan.toml.as_str());
    printed.or(written).or_else(|| Some(project.original(file)?.text())).unwrap_or_default()
}

/// The first few lines, and then one that counts the rest.
fn shorten(lines: impl Iterator<Item = String>, margin: &str) -> impl Iterator<Item = String> {
    let mut lines: Vec<_> = lines.collect();
    if lines.len() > MOST_LINES + 1 {
        let rest = lines.drain(MOST_LINES..).count();
        lines.push(format!("{margin}{}", excerpt::more(rest)));
    }
    lines.into_iter()
}

/// `text` broken between words, with every line indented.
fn wrap(text: &str, indent: usize, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if measure_text_width(line) + 1 + measure_text_width(word) < width => line.extend([" ", word]),
            _ => lines.push(" ".repeat(indent) + word),
        }
    }
    lines
}
