//! A migration that is done already: taking it back, or doing it again with other flags.

use std::path::{Path, PathBuf};

use super::args::Args;
use super::outcome::{Outcome, Status};
use crate::failure::{Exit, Failure, FailureKind};
use crate::message::{Level, Message, display_path};
use crate::report::{Reporter, escape};
use crate::transaction::Receipt;
use crate::{paths, quoting};

/// `--undo`.
pub(super) fn undo(args: &Args, reporter: &Reporter) -> Result<Exit, Failure> {
    let receipts = receipts(&args.paths_or_here());
    if receipts.is_empty() {
        let remedy =
            "toxfmt keeps one only in a git checkout; elsewhere, give the backup its old name and delete the TOML";
        return Err(Failure::new(FailureKind::Io, "there is no record of a migration to take back", remedy));
    }
    let mut undone = Vec::new();
    let (receipts, failures) = Receipt::take_back_all(receipts);
    for receipt in receipts {
        let name = name_of(&receipt);
        if !reporter.is_json() {
            reporter.summary(&format!("Took back the migration of {}.", escape(&name)));
        }
        undone.push(name);
        receipt.discard();
    }
    if reporter.is_json() {
        reporter.print_json(&serde_json::json!({ "undone": undone }))?;
    }
    Ok(failures.iter().map(|failure| reporter.failure(failure)).max().unwrap_or(Exit::Done))
}

/// Unless the run `has_work` already, takes back the migrations that were made with other flags, and returns them.
pub(super) fn make_way(args: &Args, has_work: bool, reporter: &Reporter) -> Vec<Receipt> {
    // Ctrl-C at a prompt must find the files unchanged, so the guide leaves this step to the user.
    let flags = args.shaping_flags();
    if has_work || flags.is_empty() || !args.writes() || args.interactive {
        return Vec::new();
    }
    let mut receipts = receipts(&args.paths_or_here());
    receipts.retain(|receipt| receipt.flags != flags);
    // Those that cannot be taken back get their advice from the search.
    let (receipts, _) = Receipt::take_back_all(receipts);
    for receipt in &receipts {
        let text = format!("{} was migrated with other flags; that is taken back, and done again", name_of(receipt));
        reporter.message(&Message::new(Level::Info, "migrated-again", text));
    }
    receipts
}

/// Puts back each earlier migration that no new one has replaced, as when the new flags are refused.
pub(super) fn restore(taken_back: &[Receipt], outcomes: &[Outcome], reporter: &Reporter) -> Result<(), Failure> {
    let migrated = outcomes.iter().filter(|outcome| outcome.status == Status::Migrated);
    let sources: Vec<_> =
        migrated.filter_map(|outcome| paths::located(&outcome.planned.as_ref()?.project.source_path())).collect();
    for receipt in taken_back.iter().rev().filter(|receipt| !sources.contains(&receipt.source)) {
        receipt.restore()?;
        let text = format!("the earlier migration of {} stands", name_of(receipt));
        reporter.message(&Message::new(Level::Info, "migrated-before", text));
    }
    Ok(())
}

/// How to get what the flags ask for, where `path`, a folder or a source, has been migrated already.
pub(super) fn remedy(args: &Args, path: &Path) -> Option<String> {
    let flags = args.shaping_flags();
    if flags.is_empty() && !args.interactive {
        return None;
    }
    let migrate = |first: Vec<String>| {
        let words = first.into_iter().chain(flags.iter().cloned()).chain(args.mode_flag().map(str::to_owned));
        quoting::command(["toxfmt", "migrate"].map(str::to_owned).into_iter().chain(words))
    };
    let is_for_path =
        |receipt: &Receipt| !path.is_dir() || receipt.source.parent() == paths::real(path).ok().as_deref();
    if let Some(receipt) = receipts(&[path.to_owned()]).into_iter().find(|it| is_for_path(it) && it.is_intact()) {
        let source = name_of(&receipt);
        let undo = quoting::command(["toxfmt", "migrate", "--undo", &source]);
        let is_new = receipt.flags != flags || args.interactive;
        return is_new.then(|| format!("to migrate again, run `{undo}`, then `{}`", migrate(vec![source])));
    }
    let force = (!args.force).then(|| "--force".to_owned());
    let words = [display_path(&latest_backup(path)?)].into_iter().chain(force).collect();
    Some(format!("to migrate again from the backup, run `{}`", migrate(words)))
}

/// The first backup is `NAME.bak`, and later ones are numbered from 1.
fn latest_backup(path: &Path) -> Option<PathBuf> {
    let of = |source: PathBuf| {
        let backup =
            |number| source.with_file_name(format!("{}{number}.bak", source.file_name().unwrap_or_default().display()));
        let numbered = (1..).map(|number| backup(format!(".{number}"))).take_while(|file| file.is_file());
        let holds_ini =
            |file: &PathBuf| std::fs::read_to_string(file).is_ok_and(|text| text.contains(sign_of_ini(&source)));
        [backup(String::new())].into_iter().chain(numbered).filter(holds_ini).last()
    };
    if !path.is_dir() {
        return of(path.to_owned());
    }
    ["tox.ini", "setup.cfg", "pyproject.toml"].into_iter().find_map(|name| of(path.join(name)))
}

/// These two are backed up for other reasons too, and then their backup has no INI to migrate.
fn sign_of_ini(source: &Path) -> &'static str {
    match source.file_name().and_then(|name| name.to_str()) {
        Some("setup.cfg") => "[tox:tox]",
        Some("pyproject.toml") => "legacy_tox_ini",
        _ => "",
    }
}

fn receipts(paths: &[PathBuf]) -> Vec<Receipt> {
    let mut receipts = Receipt::below(paths);
    receipts.retain(|receipt| !receipt.is_spent());
    receipts
}

fn name_of(receipt: &Receipt) -> String {
    display_path(paths::from_here(&receipt.source))
}
