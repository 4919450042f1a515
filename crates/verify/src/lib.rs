//! Asks the user's tox what two configurations mean, and compares its answers.
//!
//! This crate is internal to toxfmt: its interface may change in any release.

mod answer;
mod calls;
mod compare;
mod error;
mod intended;
mod marks;
mod meaning;
mod names;
mod reading;
mod report;
mod requirement;
mod sides;
mod tox;
mod unread;

use std::collections::BTreeSet;
use std::{env, thread};

use self::calls::Calls;
use self::compare::Comparison;
pub use self::error::Error;
use self::intended::Intended;
use self::names::Names;
use self::reading::Reading;
pub use self::report::{Difference, EXISTENCE, Gap, LISTED, Report, Tally};
use self::sides::BUILD_FILES;
pub use self::sides::{Config, Kind, history};

pub struct Options<'a> {
    /// The command that starts tox, as the user typed it.
    pub tox: &'a str,
    pub change: Change,
    /// Is told what tox is being asked.
    pub progress: &'a dyn Fn(&str),
}

/// What made the new side out of the old one. That decides which differences are intended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Change {
    /// Anything, such as a migration that was made earlier or by hand.
    Unknown,
    /// A migration that is about to be written, and whose answers are known.
    Migration { simplifies_descriptions: bool },
    /// A respelling for a later tox. Names that nothing declares may change.
    Upgrade,
}

/// Compares the old side with the new one. Changes nothing in the project.
pub fn compare([old, new]: [&Config; 2], options: &Options) -> Result<Report, Error> {
    let Options { tox, change, progress } = *options;
    progress("Starting tox");
    let mut sides = on_both([old, new], |config| Reading::open(config, tox))?;
    let host = &sides[0].tox.host;
    let mut report = Report::new(&old.name, &new.name, &host.version);
    let texts = [old, new].map(Config::tox_text);
    let calls = Calls::for_texts([&texts[0], &texts[1]], &host.platform, |name| env::var_os(name).is_some());

    // An environment need not be listed in order to run, and INI lists more than TOML does.
    let mut names = Names::of([&sides[0].listing, &sides[1].listing], texts[0].len().max(texts[1].len()));
    if change == Change::Upgrade {
        names.unlisted.clear();
    }
    on_both(sides.each_mut(), |side| side.try_names(names.listed.iter().chain(&names.unlisted)))?;
    names.drop_unlisted(&sides[0].rejected);

    let in_other_calls = names.in_other_calls(calls.all.len() - 1);
    for (index, call) in calls.all.iter().enumerate() {
        progress(&format!("Asking tox, call {} of {} {}", index + 1, calls.all.len(), call.description()));
        let listed = if index == 0 { names.in_the_plain_call() } else { in_other_calls };
        let asked: Vec<_> = listed.iter().chain(&names.unlisted).collect();
        on_both(sides.each_mut(), |side| side.call(call, &asked))?;
    }

    let sides = sides.each_ref();
    report.calls = calls.summary;
    report.folder = changes_of_build_files(old, new);
    report.not_compared.extend(gaps_of_tox(sides));
    report.not_compared.extend(names.gap(in_other_calls.len()));
    Comparison::new(sides, &calls.all, Intended::new(sides, change), &mut report).run(&names);
    report.require_an_environment()?;
    Ok(report)
}

/// Each side has a process of its own, so both can work at once.
fn on_both<T: Send, U: Send>([old, new]: [T; 2], work: impl Fn(T) -> Result<U, Error> + Sync) -> Result<[U; 2], Error> {
    thread::scope(|scope| {
        let new = scope.spawn(|| work(new));
        let old = work(old);
        let new = new.join().map_err(|_| Error::Bug("the comparison stopped"))?;
        Ok([old?, new?])
    })
}

fn changes_of_build_files(old: &Config, new: &Config) -> Vec<String> {
    let change = |name: &str| match (old.neighbour(name), new.neighbour(name)) {
        (None, Some(_)) => Some(format!("{name} is new")),
        (Some(_), None) => Some(format!("{name} is gone")),
        _ => None,
    };
    BUILD_FILES.into_iter().filter_map(change).collect()
}

/// What this tox, or this checkout, lacks.
fn gaps_of_tox(sides: [&Reading; 2]) -> impl Iterator<Item = Gap> {
    let list =
        |items: BTreeSet<&String>| (!items.is_empty()).then(|| Vec::from_iter(items.into_iter().cloned()).join(", "));
    let unmet = list(sides.iter().flat_map(|side| &side.unmet).collect()).map(|unmet| {
        let reason = format!("what may change once tox has all that `requires` asks for; this one lacks {unmet}");
        Gap::new(reason, "install that beside tox, or give another tox with --tox")
    });
    let runners = list(sides.iter().flat_map(|side| &side.answers[0].absent_runners).collect()).map(|runners| {
        let reason = format!("what the runner {runners} changes; this tox lacks it, and used its own");
        Gap::new(reason, "install the plugin that provides it")
    });
    let files = list(sides[0].answers[0].absent_files.iter().collect()).map(|files| {
        Gap::new(format!("the variables in {files}, which does not exist here"), "create it, and verify again")
    });
    [unmet, runners, files].into_iter().flatten()
}
