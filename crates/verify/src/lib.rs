//! Asks the user's tox what two configurations mean, and compares its answers.
//!
//! This crate is internal to toxfmt: its interface may change in any release.

mod answer;
mod calls;
mod causes;
mod command_line;
mod compare;
mod error;
mod filing;
mod intended;
mod marks;
mod meaning;
mod names;
mod reading;
mod replay;
mod report;
mod requirement;
mod sides;
mod tox;
mod unread;

use std::collections::BTreeSet;
use std::{env, thread};

use self::calls::{Call, Calls, Round, Runs};
use self::compare::Comparison;
pub use self::error::Error;
use self::filing::Filing;
use self::intended::Intended;
use self::marks::Marks;
use self::names::Names;
use self::reading::Reading;
use self::replay::Replay;
pub use self::replay::Surroundings;
pub use self::report::{CALL, Difference, EXISTENCE, Gap, LISTED, Line, Replayed, Report, SELECTION, Tally};
use self::sides::BUILD_FILES;
pub use self::sides::{Config, Kind, Revision, history};

pub struct Options<'a> {
    /// The command that starts tox, as the user typed it.
    pub tox: &'a str,
    pub change: Change,
    /// With these, the repository's own calls of tox are replayed too.
    pub surroundings: Option<Surroundings<'a>>,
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
    /// An edit within one language. All that it does is shown, and nothing counts as intended.
    Edit,
}

/// Compares the old side with the new one. Changes nothing in the project.
pub fn compare([old, new]: [&Config; 2], options: &Options) -> Result<Report, Error> {
    let Options { tox, change, surroundings, progress } = *options;
    progress("Starting tox");
    let mut sides = on_both([old, new], |config| Reading::open(config, tox, change))?;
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

    progress("Asking tox what the repository's calls run");
    let replay = surroundings.map(|surroundings| Replay::of(surroundings, &mut sides, &texts)).transpose()?;
    report.repository_calls = replay.as_ref().map(Replay::summary);
    let replay = replay.unwrap_or_default();
    names.add_called(replay.names());

    let in_other_calls = names.in_other_calls(calls.all.len() - 1);
    let (mut rounds, total) = (Vec::new(), calls.all.len() + replay.ways.len());
    let announce = |done: usize, call: &Call| {
        progress(&format!("Asking tox, call {} of {total} {}", done + 1, call.description()))
    };
    for call in calls.all {
        announce(rounds.len(), &call);
        let (listed, called, runs) = match rounds.is_empty() {
            true => (names.in_the_plain_call(), &names.called[..], replay.plain.clone()),
            false => (in_other_calls, &[][..], Runs::new()),
        };
        let asked: Vec<_> = listed.iter().chain(&names.unlisted).chain(called).collect();
        on_both(sides.each_mut(), |side| side.call(&call, &asked, None))?;
        rounds.push(Round { call, runs, is_replay: false });
    }
    let referred_to = if replay.ways.is_empty() { Vec::new() } else { names.referred_to(&texts) };
    for ([old_call, call], runs) in replay.ways {
        announce(rounds.len(), &call);
        let (asked, [old_side, new_side]) = (Vec::from_iter(runs.keys()), sides.each_mut());
        on_both([(old_side, &old_call), (new_side, &call)], |(side, call)| {
            side.call(call, &asked, Some(&referred_to))
        })?;
        rounds.push(Round { call, runs, is_replay: true });
    }

    let sides = sides.each_ref();
    report.is_edit = change == Change::Edit;
    report.calls = calls.summary;
    report.folder = changes_of_build_files(old, new);
    report.not_compared.extend(gaps_of_tox(sides));
    report.not_compared.extend(names.gap(in_other_calls.len()));
    // A mark tells how the TOML departs from the INI that it came from, so it accounts for no later change.
    let document = toxfmt_syntax::parse_what_can_be(if old.ini_text().is_some() { &new.text } else { "" });
    let left_for_review = surroundings.map(|surroundings| surroundings.left_for_review);
    let mut filing = Filing::new(&mut report, sides, Marks::of(&document, new.kind), &calls.variables, left_for_review);
    filing.add_of_calls(replay.differences);
    Comparison::new(sides, &rounds, change, Intended::new(sides, change), filing).run(&names);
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
