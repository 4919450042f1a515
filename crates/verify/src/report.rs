//! The result of a comparison. Its JSON form is documented in docs/verifying.md.

use std::collections::BTreeSet;

use serde::Serialize;
use serde_json::Value;

use crate::Error;

/// The key of the difference that only one side has an environment.
pub const EXISTENCE: &str = "exists";
/// The same for one that both sides take, and only one lists.
pub const LISTED: &str = "listed";

#[derive(Debug, Default, Serialize)]
pub struct Report {
    pub old: String,
    pub new: String,
    pub tox_version: String,
    /// A phrase for each kind of call that was made.
    pub calls: Vec<String>,
    /// The files that decide on packaging, and that only one side's folder has.
    pub folder: Vec<String>,
    pub environments: Tally,
    pub unlisted_names: Tally,
    pub settings: Tally,
    pub differences: Vec<Difference>,
    /// Changes that are part of a right migration.
    pub intended: BTreeSet<String>,
    pub not_compared: Vec<Gap>,
    #[serde(skip)]
    pub(crate) read_an_environment: bool,
}

/// The worst last.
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

#[derive(Debug, Serialize)]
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
