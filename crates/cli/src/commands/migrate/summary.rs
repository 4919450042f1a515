//! The closing words: what was written, what to review, and what to do next.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use anstyle::{AnsiColor, Style};
use toxfmt_convert::{Action, Plan, Release};

use super::args::Args;
use super::closing;
use super::draft::{FEWER_FILES, Planned, Step, backup_of};
use super::outcome::{Outcome, Status};
use super::rows::{located, table};
use crate::message::Level;
use crate::report::{Reporter, count, escape, paint};

pub(super) fn print(outcomes: &[Outcome], args: &Args, reporter: &Reporter) {
    let color = reporter.stderr_color();
    let lines = match outcomes {
        _ if outcomes.iter().any(|outcome| outcome.status == Status::Cancelled) => {
            vec!["Cancelled; no file was changed.".to_owned()]
        }
        [] => Vec::new(),
        [outcome] => outcome.planned.as_ref().map_or_else(Vec::new, |planned| one(outcome, planned, args, color)),
        _ => many(outcomes, args, color),
    };
    lines.iter().for_each(|line| reporter.summary(line));
}

fn one(outcome: &Outcome, planned: &Planned, args: &Args, color: bool) -> Vec<String> {
    let (project, plan) = (&planned.project, &planned.draft.plan);
    let (verb, style) = match outcome.status {
        Status::Migrated => ("Migrated", AnsiColor::Green.on_default().bold()),
        Status::Planned => ("Would migrate", Style::new().bold()),
        Status::Printed | Status::Differs | Status::Cancelled | Status::Failed => return Vec::new(),
    };
    let (source, target) = (escape(&outcome.name), escape(&project.name(&plan.target)).into_owned());
    let place = if source == target { "in place".to_owned() } else { format!("to {target}") };
    let releases = releases(plan, planned.draft.account.is_near_the_gap);
    let mut lines = vec![format!("{} {source} {place}, for tox {releases}.", paint(verb, style, color))];
    let rows = planned
        .draft
        .steps(project)
        .into_iter()
        .map(|step| step_row(planned, step, outcome.status == Status::Migrated));
    lines.extend(table(rows.collect()));
    lines.extend(for_tox([planned].into_iter()));
    lines.extend(fewer_files(outcome));

    let (reviews, warnings) = (outcome.count(Level::Review), outcome.count(Level::Warning));
    let marks = plan.toml.matches("# toxfmt: review").count();
    let heading = paint("Review:", AnsiColor::Yellow.on_default().bold(), color);
    let above = counts([(reviews, "place"), (warnings, "warning")]);
    lines.push(match marks {
        _ if above.is_empty() => "Nothing to review.".to_owned(),
        0 => format!("{heading} {above} above."),
        _ => format!("{heading} {above} above; search {target} for `toxfmt: review`."),
    });
    let not_ready = closing::not_ready(&[outcome], args, color);
    lines.extend(if not_ready.is_empty() { vec![closing::next_step(outcome, planned, color)] } else { not_ready });
    lines
}

fn fewer_files(outcome: &Outcome) -> Option<String> {
    let note = outcome.messages().iter().find(|note| note.code == FEWER_FILES)?;
    // From the backup, a second run would find the new files and leave them.
    let is_too_late = outcome.status == Status::Migrated && !outcome.can_be_undone;
    let first = if is_too_late { ", once you have deleted them and renamed the backup" } else { "" };
    Some(format!("Hint: {}; {}{first}.", escape(&note.text), escape(note.remedy.as_deref()?)))
}

/// Such as "4.21.1 or later (4.30 to 4.38 only with -c)". The exception is left out unless the project `is_concerned`.
fn releases(plan: &Plan, is_concerned: bool) -> String {
    let floor = plan.min_tox.parse::<Release>().ok();
    let gap = plan.unreadable_by.as_ref().filter(|gap| is_concerned && floor <= Some(*gap.end()));
    let first = |gap: &RangeInclusive<Release>| floor.unwrap_or(*gap.start()).max(*gap.start());
    let except = gap.map(|gap| format!(" ({} to {} only with -c)", first(gap), gap.end()));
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
            let [pins, calls] = planned.draft.account.edits_in(&edit.name);
            let kinds = [(edit.places.saturating_sub(pins + calls), "mention"), (pins, "pin"), (calls, "call")];
            return vec![verb("update"), escape(&edit.name).into_owned(), counts(kinds)];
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

fn for_tox<'a>(planned: impl Iterator<Item = &'a Planned>) -> Vec<String> {
    let steps = located(planned.flat_map(|planned| &planned.draft.account.steps));
    let heading = (!steps.is_empty()).then(|| "For the tox that the project runs:".to_owned());
    heading.into_iter().chain(steps).collect()
}

fn many(outcomes: &[Outcome], args: &Args, color: bool) -> Vec<String> {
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
    lines.extend(for_tox(planned()));
    lines.extend(done.iter().copied().find_map(fewer_files));
    lines.push(format!("{} of {total} {verb}, {to_review} with something to review; {failed} failed.", done.len()));
    lines.extend(closing::not_ready(&done, args, color));
    lines
}

/// Such as "2 places and 1 warning". What there is none of is left out.
fn counts<const N: usize>(kinds: [(usize, &str); N]) -> String {
    let present = kinds.into_iter().filter(|(number, _)| *number > 0);
    present.map(|(number, noun)| count(number, noun)).collect::<Vec<_>>().join(" and ")
}
