//! Follows one entry file through all that it runs, and collects what it finds.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;
use std::sync::Arc;

use super::call::{Call, Job};
use super::document::Document;
use super::listing::Listing;
use super::machine::Machine;
use super::pin::Pin;
use super::place::Place;
use super::site::Site;
use super::source::Source;
use super::tox_call::ToxCall;
use super::unread::{Obstacle, Unread};
use super::word::{Word, may_name_source};
use crate::files::Files;

/// The work for one entry, counted in bytes that are read or made. It allows a full matrix of long jobs.
const ALLOWANCE: usize = 8_000_000;
/// What a larger entry may take for each of its bytes.
const ALLOWANCE_PER_BYTE: usize = 16;
/// Levels of commands, variables and files inside each other.
const DEEPEST: usize = 100;

/// The facts of one entry file.
#[derive(Debug, Default)]
pub(crate) struct Reading {
    pub(crate) tox_calls: Vec<ToxCall>,
    /// The calls of other programs that may name a file of settings.
    pub(crate) calls: Vec<Call>,
    pub(crate) prerequisites: Vec<Prerequisite>,
    /// The variables of the shell and of make that may name a file of settings.
    pub(crate) definitions: Vec<Definition>,
    /// The names in those references to them whose value was followed.
    pub(crate) references: HashSet<Place>,
    pub(super) pins: Vec<Pin>,
    pub(crate) unread: Vec<Unread>,
    /// Every file that was asked for, even if it is missing.
    pub(crate) files: BTreeSet<String>,
    /// Whether it is written to be run by another file, which knows its inputs.
    pub(super) is_fragment: bool,
}

#[derive(Debug, Hash)]
pub(crate) struct Definition {
    pub(crate) name: String,
    pub(crate) name_place: Place,
    pub(crate) value: Word,
    /// Whether programs see it, whose use of it is not known.
    pub(crate) is_exported: bool,
}

/// A file on which a rule of make depends.
#[derive(Debug, Hash)]
pub(crate) struct Prerequisite {
    pub(crate) word: Word,
    /// The list in which it stands, as it is written.
    pub(crate) place: Place,
    pub(crate) siblings: Arc<[String]>,
    pub(crate) site: Site,
    pub(crate) flow: Flow,
}

/// Whether a recipe gets a prerequisite through `$<`, `$^` or the like.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Flow {
    None,
    Followed,
    Lost,
}

/// Files that several entries read are parsed once.
#[derive(Default)]
pub(super) struct Cache {
    documents: RefCell<HashMap<String, Result<Rc<Document>, Obstacle>>>,
    listings: RefCell<HashMap<String, Rc<Listing>>>,
}

pub(super) struct Reader<'a> {
    pub(super) repository: &'a Files,
    /// A file, and the text to take in the place of its own.
    overlay: Option<(&'a str, &'a str)>,
    cache: &'a Cache,
    pub(super) entry: Arc<str>,
    pub(super) reading: Reading,
    pub(super) machine: Machine,
    pub(super) job: Option<Job>,
    /// Runs of a matrix mostly repeat each other.
    seen: HashSet<u64>,
    /// The scripts, functions and targets that are running, so that none is entered again.
    running: HashSet<String>,
    allowance: usize,
    depth: usize,
}

impl<'a> Reader<'a> {
    pub(super) fn new(
        repository: &'a Files,
        overlay: Option<(&'a str, &'a str)>,
        cache: &'a Cache,
        entry: &str,
    ) -> Self {
        Self {
            repository,
            overlay,
            cache,
            entry: entry.into(),
            reading: Reading::default(),
            machine: Machine::default(),
            job: None,
            seen: HashSet::new(),
            running: HashSet::new(),
            allowance: ALLOWANCE + ALLOWANCE_PER_BYTE * repository.text(entry).map_or(0, str::len),
            depth: 0,
        }
    }

    pub(super) fn text(&mut self, file: &str) -> Option<&'a str> {
        if !self.reading.files.contains(file) {
            self.reading.files.insert(file.to_owned());
        }
        self.overlay.filter(|(other, _)| *other == file).map(|(_, text)| text).or_else(|| self.repository.text(file))
    }

    pub(super) fn source(&mut self, file: &str) -> Option<Source> {
        let text = self.text(file)?;
        self.spend(text.len()).then(|| Source::of_file(&file.into(), text))
    }

    pub(super) fn document(&mut self, file: &str) -> Option<Rc<Document>> {
        let text = self.text(file)?;
        let parse = || Document::parse(Source::of_file(&file.into(), text)).map(Rc::new);
        let parsed = self.cache.documents.borrow_mut().entry(file.to_owned()).or_insert_with(parse).clone();
        parsed.map_err(|reason| self.give_up(Place::new(&file.into(), 0..0), reason)).ok()
    }

    pub(super) fn listing(&mut self, file: &str) -> Option<Rc<Listing>> {
        let text = self.text(file)?;
        let read = || Rc::new(Listing::read(&Source::of_file(&file.into(), text)));
        Some(Rc::clone(self.cache.listings.borrow_mut().entry(file.to_owned()).or_insert_with(read)))
    }

    pub(super) fn give_up(&mut self, place: Place, reason: Obstacle) {
        if self.is_new(&(&place.file, reason)) {
            self.reading.unread.push(Unread { place, reason });
        }
    }

    /// Takes from the allowance, and says whether the work may go on.
    pub(super) fn spend(&mut self, cost: usize) -> bool {
        if self.allowance > 0 && self.allowance <= cost {
            self.give_up(Place::new(&self.entry, 0..0), Obstacle::TooLarge);
        }
        self.allowance = self.allowance.saturating_sub(cost);
        self.allowance > 0
    }

    /// `None` past a limit.
    pub(super) fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> Option<T> {
        if self.depth == DEEPEST {
            self.give_up(Place::new(&self.entry, 0..0), Obstacle::TooDeep);
            return None;
        }
        self.depth += 1;
        let result = self.spend(20).then(|| read(self));
        self.depth -= 1;
        result
    }

    /// `None` also if what is called `name` is running already.
    pub(super) fn enter<T>(&mut self, name: &str, read: impl FnOnce(&mut Self) -> T) -> Option<T> {
        if !self.running.insert(name.to_owned()) {
            return None;
        }
        let result = self.nested(read);
        self.running.remove(name);
        result
    }

    /// Whether facts about `word` are worth keeping. The check of an edit needs them all, to find the edited ones.
    pub(super) fn keeps(&self, word: &Word) -> bool {
        self.overlay.is_some() || word.may_name_source()
    }

    /// Whether a text of a job may lead to tox or to a file of settings. Other jobs are not followed.
    pub(super) fn may_matter(&self, text: &str) -> bool {
        let signs = ["tox", "TOX", "make", "just", ".sh", "./", "ci/", "script", "bin/"];
        self.overlay.is_some() || signs.iter().any(|sign| text.contains(sign)) || may_name_source(text)
    }

    pub(super) fn is_new(&mut self, fact: &impl Hash) -> bool {
        let mut hasher = DefaultHasher::new();
        fact.hash(&mut hasher);
        self.seen.insert(hasher.finish())
    }

    pub(super) fn define(&mut self, name: &str, name_place: Place, value: &Word, is_exported: bool) {
        if value.may_name_source() {
            let definition = Definition { name: name.to_owned(), name_place, value: value.clone(), is_exported };
            if self.is_new(&definition) {
                self.reading.definitions.push(definition);
            }
        }
    }

    /// Notes that the reference whose name is at `place` has handed on `value` unchanged.
    pub(super) fn follow(&mut self, place: Place, value: &Word) {
        if value.may_name_source() {
            self.reading.references.insert(place);
        }
    }

    /// Runs one job of a CI service on a new machine.
    pub(super) fn in_job(&mut self, name: &str, matrix: Vec<(String, Word)>, run: impl FnOnce(&mut Self)) {
        self.machine = Machine::default();
        self.job = Some(Job { name: name.to_owned(), matrix });
        self.nested(run);
        self.record_indirect_call();
        self.job = None;
    }
}
