//! What a repository runs: its calls, and the tox that serves them. Nothing here knows of a migration.
//!
//! Each script, Makefile, Dockerfile and CI file is an *entry*, which is followed through all that it runs. No program is
//! started: what only a run could tell stays unknown.

mod arguments;
mod call;
mod ci;
mod document;
mod entry;
mod invocation;
mod listing;
mod machine;
mod packages;
mod pin;
mod place;
mod reader;
mod script;
mod shell;
mod site;
mod source;
mod tasks;
#[cfg(test)]
mod tests;
mod tox_call;
pub(crate) mod unread;
mod word;

use std::cell::LazyCell;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

pub use self::call::{Call, Checkout, Installation, Job, Python};
pub(crate) use self::entry::read_snippet;
pub use self::pin::{Keeper, Pin};
pub use self::place::Place;
use self::reader::Cache;
pub(crate) use self::reader::{Flow, Prerequisite, Reading};
pub(crate) use self::script::is_fixed_revision;
pub(crate) use self::site::{Site, Target};
pub use self::tox_call::{Action, Doubt, ToxCall};
pub use self::unread::{Obstacle, Unread};
pub use self::word::Word;
use crate::files::Files;

/// The calls and pins of a repository.
#[derive(Debug, Default)]
pub struct Facts {
    /// By entry.
    readings: BTreeMap<String, Reading>,
    /// For each file, the entries that asked for it.
    askers: HashMap<String, BTreeSet<String>>,
    /// The entries that call tox, or once did, by the project at which a call starts. Each project of a monorepo asks
    /// for its calls, and must not have to go through those of all the others.
    callers: HashMap<Option<String>, BTreeSet<String>>,
    /// For the same reason, the entries with a pin that none of their own calls is sure to use.
    with_spare_pins: BTreeSet<String>,
}

impl Facts {
    pub(crate) fn read(repository: &Files) -> Self {
        let (mut facts, cache) = (Self::default(), Cache::default());
        repository.files().for_each(|(file, _)| facts.read_entry(repository, &cache, file));
        facts
    }

    /// Reads again what depends on a file that has changed.
    pub(crate) fn refresh(&mut self, repository: &Files, file: &str) {
        let (mut entries, cache) = (self.askers.remove(file).unwrap_or_default(), Cache::default());
        entries.insert(file.to_owned());
        entries.iter().for_each(|entry| self.read_entry(repository, &cache, entry));
    }

    fn read_entry(&mut self, repository: &Files, cache: &Cache, entry: &str) {
        for file in self.readings.remove(entry).into_iter().flat_map(|old| old.files) {
            self.askers.get_mut(&file).map(|askers| askers.remove(entry));
        }
        self.with_spare_pins.remove(entry);
        if let Some(reading) = entry::read(repository, None, cache, entry) {
            for file in &reading.files {
                self.askers.entry(file.clone()).or_default().insert(entry.to_owned());
            }
            for call in &reading.tox_calls {
                let project = call.starting_project(repository).map(str::to_owned);
                self.callers.entry(project).or_default().insert(entry.to_owned());
            }
            let sure_calls = reading.tox_calls.iter().filter(|call| !reading.is_fragment && call.doubts.is_empty());
            let used = places_of_pins(sure_calls);
            if reading.pins.iter().any(|pin| !used.contains(&pin.place)) {
                self.with_spare_pins.insert(entry.to_owned());
            }
            self.readings.insert(entry.to_owned(), reading);
        }
    }

    /// By entry file, and in the order in which each runs them. Those with [`ToxCall::doubts`] are among them.
    pub fn tox_calls(&self) -> impl Iterator<Item = &ToxCall> {
        self.calls_in(self.readings.iter())
    }

    /// Of [`Self::tox_calls`], at least those that may read a file in `folder`.
    pub(crate) fn tox_calls_near(&self, folder: &str) -> impl Iterator<Item = &ToxCall> {
        let callers = [None, Some(folder.to_owned())].into_iter().filter_map(|project| self.callers.get(&project));
        let entries: BTreeSet<_> = callers.flatten().collect();
        self.calls_in(entries.into_iter().filter_map(|entry| self.readings.get_key_value(entry)))
    }

    fn calls_in<'a>(
        &'a self,
        readings: impl Iterator<Item = (&'a String, &'a Reading)>,
    ) -> impl Iterator<Item = &'a ToxCall> {
        readings.filter(|(entry, _)| self.counts(entry)).flat_map(move |(entry, reading)| {
            // What a script leaves open when it is read alone is known to those that run it.
            let is_better_known = move |call: &ToxCall| {
                let others = self.askers.get(entry).into_iter().flatten().filter(|other| *other != entry);
                let mut calls = others.filter_map(|other| self.readings.get(other)).flat_map(|other| &other.tox_calls);
                call.call.job.is_none() && calls.any(|other| other.call.place == call.call.place)
            };
            reading.tox_calls.iter().filter(move |call| call.doubts.is_empty() || !is_better_known(call))
        })
    }

    /// Every pin, whether or not a call is known to use it. Of those that one file has for several Pythons, only the
    /// loosest is here.
    pub fn pins(&self) -> impl Iterator<Item = &Pin> {
        let mut seen = HashSet::new();
        self.readings.values().flat_map(|reading| &reading.pins).filter(move |pin| seen.insert(&pin.place))
    }

    /// The [`Self::pins`] that are `wanted`, and that no call is seen to use.
    pub(crate) fn unused_pins(&self, wanted: impl Fn(&Pin) -> bool) -> impl Iterator<Item = &Pin> {
        let (mut seen, used) = (HashSet::new(), LazyCell::new(|| places_of_pins(self.tox_calls())));
        let readings = self.with_spare_pins.iter().filter_map(|entry| self.readings.get(entry));
        let pins = readings.flat_map(|reading| &reading.pins);
        pins.filter(move |pin| seen.insert(&pin.place) && wanted(pin) && !used.contains(&pin.place))
    }

    pub fn unread(&self) -> impl Iterator<Item = &Unread> {
        let mut seen = HashSet::new();
        self.readings.values().flat_map(|reading| &reading.unread).filter(move |unread| seen.insert(&unread.place.file))
    }

    /// The readings in which text of `file` may be found, by entry.
    pub(crate) fn readings_of(&self, file: &str) -> impl Iterator<Item = (&str, &Reading)> {
        let entries = self.askers.get(file).into_iter().flatten().filter(|entry| self.counts(entry));
        entries.filter_map(|entry| Some((entry.as_str(), self.readings.get(entry)?)))
    }

    /// The same readings, if `file` had another text.
    pub(crate) fn readings_with(&self, repository: &Files, file: &str, text: &str) -> Vec<Reading> {
        let cache = Cache::default();
        let read = |(entry, _)| entry::read(repository, Some((file, text)), &cache, entry).unwrap_or_default();
        self.readings_of(file).map(read).collect()
    }

    /// A fragment counts by itself only if nothing here runs it.
    fn counts(&self, entry: &str) -> bool {
        let is_run = || self.askers.get(entry).is_some_and(|askers| askers.len() > 1);
        self.readings.get(entry).is_some_and(|reading| !(reading.is_fragment && is_run()))
    }
}

fn places_of_pins<'a>(calls: impl Iterator<Item = &'a ToxCall>) -> HashSet<&'a Place> {
    calls.flat_map(|call| &call.installation.pins).map(|pin| &pin.place).collect()
}
