//! The result of a comparison. Its JSON form is documented in docs/verifying.md.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use serde::Serialize;
use serde_json::Value;

use crate::Error;

/// The key of the difference that only one side has an environment.
pub const EXISTENCE: &str = "exists";
/// The same for one that both sides take, and only one lists.
pub const LISTED: &str = "listed";
/// The key of the difference in what one of the repository's calls would run.
pub const SELECTION: &str = "selection";
/// The key of the difference that the repository has lost a call.
pub const CALL: &str = "call";

#[derive(Debug, Default, Serialize)]
pub struct Report {
    pub old: String,
    pub new: String,
    pub tox_version: String,
    /// A phrase for each kind of call that was made.
    pub calls: Vec<String>,
    /// The files that decide on packaging, and that only one side's folder has.
    pub folder: Vec<String>,
    /// `None` if the repository's calls were not looked at.
    pub repository_calls: Option<Replayed>,
    pub environments: Tally,
    pub unlisted_names: Tally,
    pub settings: Tally,
    pub differences: Vec<Difference>,
    /// Changes that are part of a right migration.
    pub intended: BTreeSet<String>,
    pub not_compared: Vec<Gap>,
    /// Whether the sides are in one language, so that environments were added and removed on purpose.
    #[serde(skip)]
    pub is_edit: bool,
    #[serde(skip)]
    pub(crate) read_an_environment: bool,
}

#[derive(Debug, Serialize)]
pub struct Replayed {
    /// Each run of a CI matrix counts as a call.
    pub replayed: usize,
    pub not_understood: Vec<NotReplayed>,
}

#[derive(Debug, Serialize)]
pub struct NotReplayed {
    #[serde(flatten)]
    pub line: Line,
    pub reason: String,
    pub calls: usize,
}

/// A line of the repository.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
pub struct Line {
    /// From the root of the checkout.
    pub file: String,
    pub line: usize,
}

impl fmt::Display for Line {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}:{}", self.file, self.line)
    }
}

/// In order, from the best to the worst.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Outcome {
    Same,
    NotCompared,
    Different,
}

#[derive(Debug, Default, Serialize)]
pub struct Tally {
    pub same: usize,
    pub different: usize,
    /// An environment counts here if any one of its settings does.
    pub not_compared: usize,
}

#[derive(Debug, Default, Serialize)]
pub struct Difference {
    /// `None` for a core setting.
    pub environment: Option<String>,
    pub key: String,
    /// The first call that shows it; empty for the plain one.
    pub call: String,
    pub with_positional_arguments: bool,
    pub old: Value,
    pub new: Value,
    pub marked_for_review: bool,
    /// The calls in the repository that show it.
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    pub lines: BTreeSet<Line>,
    /// For an environment that an edit adds or removes: the lines of each setting that its file gives it.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub settings: BTreeMap<String, Vec<String>>,
    /// The lines of the old and of the new value that make the difference.
    #[serde(skip)]
    pub shown: [Vec<String>; 2],
}

/// All that could not be compared for one reason.
#[derive(Debug, Serialize)]
pub struct Gap {
    pub reason: String,
    pub remedy: &'static str,
    /// `None` stands for the core settings.
    pub environments: BTreeSet<Option<String>>,
    pub keys: BTreeSet<String>,
}

impl Report {
    pub(crate) fn new(old: &str, new: &str, tox_version: &str) -> Self {
        Self { old: old.to_owned(), new: new.to_owned(), tox_version: tox_version.to_owned(), ..Self::default() }
    }

    pub fn has_difference(&self) -> bool {
        !self.differences.is_empty()
    }

    pub fn has_unmarked_difference(&self) -> bool {
        self.differences.iter().any(|difference| !difference.marked_for_review)
    }

    /// Whether everything could be compared.
    pub fn is_complete(&self) -> bool {
        self.not_compared.is_empty()
    }

    pub(crate) fn add_gap(&mut self, gap: Gap, environment: Option<&str>, key: Option<&str>) {
        let index = self.not_compared.iter().position(|known| known.reason == gap.reason).unwrap_or_else(|| {
            self.not_compared.push(gap);
            self.not_compared.len() - 1
        });
        self.not_compared[index].environments.insert(environment.map(str::to_owned));
        self.not_compared[index].keys.extend(key.map(str::to_owned));
    }

    /// To find no difference in no environment would not be a success.
    pub(crate) fn require_an_environment(&self) -> Result<(), Error> {
        let whole = self.not_compared.iter().find(|gap| !gap.environments.is_empty() && gap.keys.is_empty());
        match whole.filter(|_| !self.read_an_environment && !self.has_difference()) {
            Some(gap) => Err(Error::NothingCompared { reason: gap.reason.clone(), remedy: gap.remedy }),
            None => Ok(()),
        }
    }
}

impl Tally {
    pub(crate) fn add(&mut self, outcome: Outcome) {
        match outcome {
            Outcome::Same => self.same += 1,
            Outcome::Different => self.different += 1,
            Outcome::NotCompared => self.not_compared += 1,
        }
    }
}

impl Gap {
    pub(crate) fn new(reason: impl Into<String>, remedy: &'static str) -> Self {
        Self { reason: reason.into(), remedy, environments: BTreeSet::new(), keys: BTreeSet::new() }
    }
}
