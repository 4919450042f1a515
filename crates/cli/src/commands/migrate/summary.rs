//! The closing words: what was written, what to review, and what to do next.

use std::collections::BTreeSet;

use anstyle::{AnsiColor, Style};
use dialoguer::console::measure_text_width;
use toxfmt_convert::{Action, Change, Configuration, Plan, Release};

use super::draft::{FEWER_FILES, Planned, Step, backup_of};
use super::outcome::{Outcome, Status};
use crate::message::{Level, display_path};
use crate::quoting;
use crate::report::{Reporter, count, escape, paint};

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
    let (project, plan) = (&planned.project, &planned.draft.plan);
    let (verb, style) = match outcome.status {
        Status::Migrated => ("Migrated", AnsiColor::Green.on_default().bold()),
        Status::Planned => ("Would migrate", Style::new().bold()),
        Status::Printed | Status::Differs | Status::Cancelled | Status::Failed => return Vec::new(),
    };
    let (source, target) = (escape(&outcome.name), escape(&project.name(&plan.target)).into_owned());
    let place = if source == target { "in place".to_owned() } else { format!("to {target}") };
    let mut lines = vec![format!(
        "{} {source} {place}, for tox {}.",
        paint(verb, style, color),
        releases(
            plan,
            outcome.messages().iter().any(|note| matches!(note.code, "old-tox" | "old-python" | "setup-cfg-stops-tox"))
        )
    )];
    let rows = planned
        .draft
        .steps(project)
        .into_iter()
        .map(|step| step_row(planned, step, outcome.status == Status::Migrated));
    lines.extend(table(rows.collect()));
    lines.extend(fewer_files(planned));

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

fn fewer_files(planned: &Planned) -> Option<String> {
    let note = planned.draft.plan.notes.iter().find(|note| note.code == FEWER_FILES)?;
    Some(format!("Hint: {}; {}.", escape(&note.message), escape(note.remedy.as_deref()?)))
}

/// Such as "4.21.1 or later, except 4.30 to 4.38".
fn releases(plan: &Plan, is_concerned: bool) -> String {
    let floor = plan.min_tox.parse::<Release>().ok();
    let gap = plan.unreadable_by.as_ref().filter(|gap| is_concerned && floor <= Some(*gap.end()));
    let except =
        gap.map(|gap| format!(", except {} to {}", floor.unwrap_or(*gap.start()).max(*gap.start()), gap.end()));
    format!("{} or later{}", plan.min_tox, except.unwrap_or_default())
}

fn step_row(planned: &Planned, step: Step, is_done: bool) -> Vec<String> {
    let verb = |verb| format!("{verb}{}", if is_done { "d" } else { "" });
    let change = match step {
        Step::Planned(change) => change,
        Step::Link(link) => {
            return vec![verb("change"), escape(&link.name).into_owned(), escape(&link.description()).into_owned()];
        }
        Step::Edit(edit) => {
            return vec![verb("update"), escape(&edit.name).into_owned(), count(edit.places, "mention")];
        }
    };
    let (action, mut detail) = match &change.action {
        Action::Create(_) | Action::CopyOf(_) => ("create", escape(&change.purpose).into_owned()),
        Action::Replace(_) => ("change", escape(&change.purpose).into_owned()),
        Action::RenameTo(backup) => ("rename", format!("to {}", escape(backup))),
        Action::Delete => ("delete", String::new()),
    };
    if planned.draft.hidden_backups.is_some() && backup_of(change).is_some() {
        detail.push_str(", kept out of commits by .git/info/exclude");
    }
    vec![verb(action), escape(&planned.project.name(&change.file)).into_owned(), detail]
}

fn next_step(outcome: &Outcome, planned: &Planned) -> String {
    let Planned { project, draft, .. } = planned;
    if outcome.status == Status::Planned {
        return "run it again without --dry-run.".to_owned();
    }
    let source = project.input().name;
    let is_of_source = |change: &&Change| change.file == source || change.action == Action::CopyOf(source.to_owned());
    let backup = draft.plan.changes.iter().filter(is_of_source).find_map(backup_of);
    let is_ignored =
        |backup| project.location.as_ref().is_some_and(|location| location.ignoring_rule(backup).is_some());
    let would_be_committed = backup.is_some_and(|backup| !is_ignored(backup)) && draft.hidden_backups.is_none();
    let then = if would_be_committed { "delete the backup, and commit" } else { "then commit" };
    if outcome.verification.is_some() {
        return format!("{}.", then.trim_start_matches("then "));
    }
    let word = |name: &str| format!(" {}", quoting::command([escape(name)]));
    let is_in_git = project.location.as_ref().is_some_and(|location| location.path(".git").exists());
    let arguments = match backup {
        Some(backup) if !Configuration::FILES.contains(&source) => {
            word(&project.name(backup)) + &word(&project.name(&draft.plan.target))
        }
        None if !is_in_git || !Configuration::FILES.contains(&source) => return "run tox, then commit.".to_owned(),
        _ if project.name(source) == source => String::new(),
        _ => word(&display_path(&project.root)),
    };
    format!("run `toxfmt verify{arguments}`, {then}.")
}

fn many(outcomes: &[Outcome], color: bool) -> Vec<String> {
    let heading = ["Configuration", "Result", "Review", "Warnings"];
    let mut rows = vec![heading.map(|text| paint(text, Style::new().bold(), color)).to_vec()];
    for outcome in outcomes {
        let target = outcome.planned.as_ref().map(|planned| escape(&planned.draft.plan.target)).unwrap_or_default();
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
    let planned = || done.iter().filter_map(|outcome| outcome.planned.as_ref());
    let edited: BTreeSet<_> =
        planned().flat_map(|planned| &planned.draft.edits).map(|edit| escape(&edit.name)).collect();
    if !edited.is_empty() {
        let names = edited.into_iter().collect::<Vec<_>>().join(", ");
        lines.push(format!("{} in {names}.", if is_dry_run { "Would update mentions" } else { "Updated mentions" }));
    }
    lines.extend(planned().find_map(fewer_files));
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
