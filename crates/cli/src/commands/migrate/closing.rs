//! The last lines of a run: what to do next, or why the result must not be committed yet.

use anstyle::{AnsiColor, Style};
use toxfmt_convert::{Action, Change, Configuration};

use super::answers::ToxChoice;
use super::args::Args;
use super::draft::{Planned, backup_of};
use super::outcome::{Outcome, Status};
use super::rows::located;
use super::tox_plan::Verdict;
use crate::message::display_path;
use crate::quoting;
use crate::report::{escape, paint};

/// Empty if every tox that is known can run the results.
pub(super) fn not_ready(outcomes: &[&Outcome], args: &Args, color: bool) -> Vec<String> {
    let accounts = || outcomes.iter().filter_map(|outcome| Some(&outcome.planned.as_ref()?.draft.account));
    let effect = match accounts().map(|account| account.verdict).max().unwrap_or_default() {
        Verdict::Runs => return Vec::new(),
        Verdict::Fails => "will fail",
        Verdict::PassesUntested => "will pass without running a test, or fail",
    };
    let subject =
        if accounts().any(|account| account.is_about_ci) { "CI" } else { "the pinned tox, and any CI that uses it," };
    let heading = paint("Not ready:", AnsiColor::Red.on_default().bold(), color);
    let mut lines = vec![format!("{heading} {subject} {effect}. To mend that:")];
    lines.extend(located(accounts().flat_map(|account| &account.mends)));
    for refusal in accounts().filter_map(|account| account.refusal.as_ref()) {
        let place = refusal.place.as_ref().map(|place| format!(" ({})", place.with_line())).unwrap_or_default();
        lines.push(escape(&format!("A target does not help, since {}{place}.", refusal.text)).into_owned());
    }
    for outcome in outcomes {
        let Some(planned) = &outcome.planned else { continue };
        let again = planned.draft.account.alternative.and_then(|target| migrate_again(outcome, planned, args, target));
        lines.extend(again.map(|command| format!("Or leave it to toxfmt: run `{command}`.")));
    }
    if outcomes.iter().all(|outcome| outcome.can_be_undone) {
        let paths = args.paths.iter().map(|path| escape(&display_path(path)).into_owned());
        let undo = quoting::command(["toxfmt", "migrate", "--undo"].map(str::to_owned).into_iter().chain(paths));
        lines.push(format!("To take the migration back, run `{undo}`."));
    }
    lines
}

/// The command that gives the result of `target`, in the state that this run leaves.
fn migrate_again(outcome: &Outcome, planned: &Planned, args: &Args, target: ToxChoice) -> Option<String> {
    let mut words = vec!["toxfmt".to_owned(), "migrate".to_owned()];
    if outcome.status == Status::Planned || outcome.can_be_undone {
        words.push(outcome.name.clone());
    } else {
        words.push(planned.project.name(source_backup(planned)?));
        words.extend((!args.force).then(|| "--force".to_owned()));
    }
    words.extend(args.flags_with(Some(target)));
    Some(quoting::command(words.iter().map(|word| escape(word))))
}

pub(super) fn next_step(outcome: &Outcome, planned: &Planned, color: bool) -> String {
    let step = match outcome.status {
        Status::Planned => "run it again without --dry-run".to_owned(),
        _ => steps_to_commit(outcome, planned),
    };
    format!("{} {step}.", paint("Next:", Style::new().bold(), color))
}

fn steps_to_commit(outcome: &Outcome, planned: &Planned) -> String {
    let Planned { project, draft, .. } = planned;
    let backup = source_backup(planned);
    let is_ignored =
        |backup| project.location.as_ref().is_some_and(|location| location.ignoring_rule(backup).is_some());
    let would_be_committed = backup.is_some_and(|backup| !is_ignored(backup)) && draft.hidden_backups.is_none();
    let (alone, then) = if would_be_committed { ("delete the backup, and commit", "") } else { ("commit", "then ") };
    if outcome.verification.is_some() {
        return alone.to_owned();
    }
    // `verify` finds the old file by itself only under a name that tox looks for, as a backup or in git.
    let source = project.input().name;
    let is_usual = Configuration::FILES.contains(&source);
    let is_in_git = project.location.as_ref().is_some_and(|location| location.path(".git").exists());
    let arguments = match backup {
        Some(backup) if !is_usual => vec![project.name(backup), project.name(&draft.plan.target)],
        None if !is_in_git || !is_usual => return "run tox, then commit".to_owned(),
        _ if project.name(source) == source => Vec::new(),
        _ => vec![display_path(&project.root)],
    };
    let words = ["toxfmt", "verify"].into_iter().chain(arguments.iter().map(String::as_str));
    format!("run `{}`, {then}{alone}", quoting::command(words.map(escape)))
}

fn source_backup(planned: &Planned) -> Option<&str> {
    let source = planned.project.input().name;
    let is_of_source = |change: &&Change| change.file == source || change.action == Action::CopyOf(source.to_owned());
    planned.draft.plan.changes.iter().filter(is_of_source).find_map(backup_of)
}
