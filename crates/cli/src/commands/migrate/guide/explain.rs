//! A question as text: its INI lines, why it matters, and what each choice gives.

use std::collections::BTreeSet;

use anstyle::{AnsiColor, Style};
use dialoguer::console::measure_text_width;
use similar::ChangeTag;
use toxfmt_convert::{Action, Change, Plan, Question, QuestionKind};

use super::terminal::Terminal;
use crate::commands::migrate::draft::Draft;
use crate::commands::migrate::preview;
use crate::commands::migrate::project::Project;
use crate::diff;
use crate::failure::Failure;
use crate::report::{count, escape, paint};

/// With these, most questions fit a terminal of 24 lines.
const INI_LINES: usize = 4;
const RESULT_LINES: usize = 4;
const MOST_LINES_SEARCHED: usize = 500;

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
    lines.extend(excerpt(project, question, color));
    lines.extend(wrap(&escape(&question.why), 0, width));
    lines.push(String::new());

    let plans: Vec<_> = trials.iter().filter_map(|trial| Some(&trial.draft.as_ref().ok()?.plan)).collect();
    for trial in trials {
        let name = paint(&escape(trial.name), AnsiColor::Cyan.on_default().bold(), color);
        lines.extend(wrap(&format!("{name}: {}", escape(trial.description)), 2, width));
        match &trial.draft {
            Ok(draft) if question.kind == QuestionKind::Mentions => lines.extend(edited_files(draft)),
            Ok(draft) => {
                lines.extend(result(project, &draft.plan, &plans, color).iter().map(|line| format!("      {line}")))
            }
            Err(failure) => lines.extend(wrap(&format!("not possible: {}", escape(&failure.message.text)), 6, width)),
        }
    }
    lines.join("\n") + "\n"
}

fn edited_files(draft: &Draft) -> impl Iterator<Item = String> {
    let files: BTreeSet<_> = draft.mentions.iter().map(|mention| escape(&mention.file)).collect();
    shorten(files.into_iter().map(|file| format!("      change {file}")), RESULT_LINES, "      ")
}

fn excerpt(project: &Project, question: &Question, color: bool) -> Vec<String> {
    let (source, gutter) = (&project.source, AnsiColor::Blue.on_default().bold());
    let place = |suffix: String| format!(" {} {}{suffix}", paint("-->", gutter, color), escape(&source.name));
    let Some(span) = &question.span else { return vec![place(String::new())] };
    let (start, last) =
        (source.position(span.start), source.lines().index_of(span.end.saturating_sub(1).max(span.start)));
    let numbered = (start.line - 1..=last).map(|index| {
        let text = source.text()[source.lines().span(source.text(), index)].replace('\t', "    ");
        format!("{} {}", paint(&format!("{:>4} |", index + 1), gutter, color), escape(&text))
    });
    [place(format!(":{}:{}", start.line, start.column))]
        .into_iter()
        .chain(shorten(numbered, INI_LINES, "     | "))
        .collect()
}

/// What `plan` writes or does that one of the `rivals` does not.
fn result(project: &Project, plan: &Plan, rivals: &[&Plan], color: bool) -> Vec<String> {
    let code = |line: &str| paint(&escape(line.trim_end()), AnsiColor::Green.on_default(), color);
    let mut toml = own_lines(&plan.toml, rivals.iter().map(|rival| text_of(project, rival, &plan.target)));
    // In another file every line is new, but only the headers differ.
    let is_header = |line: &&str| line.starts_with('[');
    if rivals.iter().any(|rival| rival.target != plan.target) && toml.iter().any(is_header) {
        toml.retain(is_header);
    }
    // A choice can lay a whole array out anew; then the lines with new text are the ones to show.
    let is_new = |line: &&str| rivals.iter().any(|rival| !rival.toml.contains(line.trim().trim_end_matches(',')));
    if (RESULT_LINES + 2..MOST_LINES_SEARCHED).contains(&toml.len()) && toml.iter().any(is_new) {
        toml = toml.into_iter().filter(is_new).map(str::trim_start).collect();
    }
    let mut lines: Vec<_> = shorten(toml.into_iter().map(code), RESULT_LINES, "").collect();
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

/// The lines of `text` that any of `others` lacks, but for blank ones.
fn own_lines<'a>(text: &'a str, others: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let mut indexes = BTreeSet::new();
    for other in others {
        let diff = diff::lines(other, text);
        let inserted = diff.iter_all_changes().filter(|change| change.tag() == ChangeTag::Insert);
        indexes.extend(inserted.filter_map(|change| change.new_index()));
    }
    let own = text.lines().enumerate().filter(|(index, line)| indexes.contains(index) && !line.trim().is_empty());
    own.map(|(_, line)| line).collect()
}

/// At most `limit` lines, and then one that counts the rest.
fn shorten(lines: impl Iterator<Item = String>, limit: usize, margin: &str) -> impl Iterator<Item = String> {
    let mut lines: Vec<_> = lines.collect();
    if lines.len() > limit + 1 {
        let rest = lines.drain(limit..).count();
        lines.push(format!("{margin}... {}", count(rest, "more line")));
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
