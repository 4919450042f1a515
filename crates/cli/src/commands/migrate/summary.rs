//! The closing words: what was written, what to review, and what to do next.

use anstyle::{AnsiColor, Style};
use dialoguer::console::measure_text_width;
use toxfmt_convert::{Action, Change};

use super::outcome::{Outcome, Status};
use super::preview::shell_word;
use super::project::Planned;
use crate::report::{Level, Reporter, count, escape, paint};

pub(super) fn print(outcomes: &[Outcome], reporter: &Reporter) {
    let color = reporter.stderr_color();
    let lines = match outcomes {
        _ if outcomes.iter().any(|outcome| outcome.status == Status::Cancelled) => {
            vec!["Cancelled; no file was changed.".to_owned()]
        }
        [] => Vec::new(),
        [outcome] => outcome.planned.as_ref().map_or_else(Vec::new, |planned| one(outcome, planned, color)),
        _ => many(outcomes, color),
    };
    lines.iter().for_each(|line| reporter.summary(line));
}

fn one(outcome: &Outcome, planned: &Planned, color: bool) -> Vec<String> {
    let Planned { project, plan, .. } = planned;
    let (verb, style) = match outcome.status {
        Status::Migrated => ("Migrated", AnsiColor::Green.on_default().bold()),
        Status::Planned => ("Would migrate", Style::new().bold()),
        Status::Printed | Status::Differs | Status::Cancelled | Status::Failed => return Vec::new(),
    };
    let (source, target) = (escape(&outcome.name), escape(&project.name(&plan.target)).into_owned());
    let place = if source == target { "in place".to_owned() } else { format!("to {target}") };
    let mut lines = vec![format!("{} {source} {place}, for tox {} or later.", paint(verb, style, color), plan.min_tox)];
    let rows = plan.changes.iter().map(|change| change_row(planned, change, outcome.status == Status::Migrated));
    lines.extend(table(rows.collect()));

    let (reviews, warnings) = (outcome.count(Level::Review), outcome.count(Level::Warning));
    let marks = plan.toml.matches("# toxfmt: review").count();
    let heading = paint("Review:", AnsiColor::Yellow.on_default().bold(), color);
    let above = [(reviews, "place"), (warnings, "warning")].into_iter().filter(|(number, _)| *number > 0);
    let above = above.map(|(number, noun)| count(number, noun)).collect::<Vec<_>>().join(" and ");
    lines.push(match marks {
        _ if above.is_empty() => "Nothing to review.".to_owned(),
        0 => format!("{heading} {above} above."),
        _ => format!("{heading} {above} above; search {target} for `toxfmt: review`."),
    });
    lines.push(format!("{} {}", paint("Next:", Style::new().bold(), color), next_step(outcome, planned)));
    lines
}

fn change_row(planned: &Planned, change: &Change, is_done: bool) -> Vec<String> {
    let name = |file: &str| escape(&planned.project.name(file)).into_owned();
    let (verb, detail) = match &change.action {
        Action::Create(_) | Action::CopyOf(_) => ("create", escape(&change.purpose).into_owned()),
        Action::Replace(_) => ("change", escape(&change.purpose).into_owned()),
        Action::RenameTo(backup) => ("rename", format!("to {}", escape(backup))),
        Action::Delete => ("delete", String::new()),
    };
    vec![format!("{verb}{}", if is_done { "d" } else { "" }), name(&change.file), detail]
}

fn next_step(outcome: &Outcome, planned: &Planned) -> String {
    let Planned { project, plan, .. } = planned;
    if outcome.status == Status::Planned {
        return "run it again without --dry-run.".to_owned();
    }
    let source = project.input().name;
    let backup = plan.changes.iter().find_map(|change| match &change.action {
        Action::RenameTo(backup) => Some(backup),
        Action::CopyOf(original) if original == source => Some(&change.file),
        _ => None,
    });
    let Some(backup) = backup else { return "run tox, then commit.".to_owned() };
    if outcome.verification.is_some() {
        return "delete the backup, and commit.".to_owned();
    }
    let word = |file: &str| shell_word(&escape(&project.name(file)));
    format!("run `toxfmt verify {} {}`, delete the backup, and commit.", word(backup), word(&plan.target))
}

fn many(outcomes: &[Outcome], color: bool) -> Vec<String> {
    let heading = ["Configuration", "Result", "Review", "Warnings"];
    let mut rows = vec![heading.map(|text| paint(text, Style::new().bold(), color)).to_vec()];
    for outcome in outcomes {
        let target = outcome.planned.as_ref().map(|planned| escape(&planned.plan.target)).unwrap_or_default();
        let (result, hue) = match &outcome.failure {
            Some(failure) => (format!("failed: {}", failure.message.code), AnsiColor::Red),
            None if outcome.status == Status::Differs => ("failed: differs".to_owned(), AnsiColor::Red),
            None if outcome.status == Status::Migrated => (format!("wrote {target}"), AnsiColor::Green),
            None => (format!("would write {target}"), AnsiColor::Green),
        };
        let number = |level| if outcome.failure.is_some() { "-".to_owned() } else { outcome.count(level).to_string() };
        let name = escape(&outcome.name).into_owned();
        rows.push(vec![name, paint(&result, hue.on_default(), color), number(Level::Review), number(Level::Warning)]);
    }
    let done: Vec<_> =
        outcomes.iter().filter(|outcome| !matches!(outcome.status, Status::Failed | Status::Differs)).collect();
    let to_review = done.iter().filter(|outcome| outcome.count(Level::Review) > 0).count();
    let is_dry_run = done.iter().any(|outcome| outcome.status == Status::Planned);
    let verb = if is_dry_run { "would be migrated" } else { "migrated" };
    let (total, failed) = (outcomes.len(), outcomes.len() - done.len());
    let mut lines = table(rows);
    lines.push(format!("{} of {total} {verb}, {to_review} with something to review; {failed} failed.", done.len()));
    lines
}

/// Indented rows whose cells line up.
fn table(rows: Vec<Vec<String>>) -> Vec<String> {
    let columns = rows.first().map_or(0, Vec::len);
    let width = |column: usize| rows.iter().map(|row| measure_text_width(&row[column])).max().unwrap_or(0);
    let widths: Vec<_> = (0..columns).map(width).collect();
    let line = |row: &Vec<String>| {
        let padded =
            |(cell, width): (&String, &usize)| format!("  {cell}{}", " ".repeat(width - measure_text_width(cell)));
        row.iter().zip(&widths).map(padded).collect::<String>().trim_end().to_owned()
    };
    rows.iter().map(line).collect()
}
