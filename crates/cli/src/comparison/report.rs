//! The result of a comparison. Its JSON form is documented in docs/verifying.md.

use std::collections::BTreeSet;

use serde::Serialize;
use serde_json::Value;

use crate::failure::{Failure, FailureKind};

/// The key of the difference that only one side has an environment.
pub(super) const EXISTENCE: &str = "exists";
/// The same for one that both sides take, and only one lists.
pub(super) const LISTED: &str = "listed";

#[derive(Debug, Default, Serialize)]
pub(crate) struct Report {
    pub(super) old: String,
    pub(super) new: String,
    pub(super) tox_version: String,
    /// A phrase for each kind of call that was made.
    pub(super) calls: Vec<String>,
    /// The files that decide on packaging, and that only one side's folder has.
    pub(super) folder: Vec<String>,
    pub(super) environments: Tally,
    pub(super) unlisted_names: Tally,
    pub(super) settings: Tally,
    pub(super) differences: Vec<Difference>,
    /// Changes that are part of a right migration.
    pub(super) intended: BTreeSet<String>,
    pub(super) not_compared: Vec<Gap>,
    #[serde(skip)]
    pub(super) read_an_environment: bool,
}

/// The worst last.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Outcome {
    Same,
    NotCompared,
    Different,
}

#[derive(Debug, Default, Serialize)]
pub(super) struct Tally {
    pub(super) same: usize,
    pub(super) different: usize,
    /// An environment counts here if any one of its settings does.
    pub(super) not_compared: usize,
}

#[derive(Debug, Serialize)]
pub(super) struct Difference {
    /// `None` for a core setting.
    pub(super) environment: Option<String>,
    pub(super) key: String,
    /// The first call that shows it; empty for the plain one.
    pub(super) call: String,
    pub(super) with_positional_arguments: bool,
    pub(super) old: Value,
    pub(super) new: Value,
    pub(super) marked_for_review: bool,
    /// The lines of the old and of the new value that make the difference.
    #[serde(skip)]
    pub(super) shown: [Vec<String>; 2],
}

/// All that could not be compared for one reason.
#[derive(Debug, Serialize)]
pub(super) struct Gap {
    pub(super) reason: String,
    pub(super) remedy: &'static str,
    /// `None` stands for the core settings.
    pub(super) environments: BTreeSet<Option<String>>,
    pub(super) keys: BTreeSet<String>,
}

impl Report {
    pub(super) fn new(old: &str, new: &str, tox_version: &str) -> Self {
        Self { old: old.to_owned(), new: new.to_owned(), tox_version: tox_version.to_owned(), ..Self::default() }
    }

    pub(crate) fn has_difference(&self) -> bool {
        !self.differences.is_empty()
    }

    pub(crate) fn has_unmarked_difference(&self) -> bool {
        self.differences.iter().any(|difference| !difference.marked_for_review)
    }

    /// Whether everything could be compared.
    pub(crate) fn is_complete(&self) -> bool {
        self.not_compared.is_empty()
    }

    pub(super) fn add_gap(&mut self, gap: Gap, environment: Option<&str>, key: Option<&str>) {
        let index = self.not_compared.iter().position(|known| known.reason == gap.reason).unwrap_or_else(|| {
            self.not_compared.push(gap);
            self.not_compared.len() - 1
        });
        self.not_compared[index].environments.insert(environment.map(str::to_owned));
        self.not_compared[index].keys.extend(key.map(str::to_owned));
    }

    /// To find no difference in no environment would not be a success.
    pub(super) fn require_an_environment(&self) -> Result<(), Failure> {
        let whole = self.not_compared.iter().find(|gap| !gap.environments.is_empty() && gap.keys.is_empty());
        match whole.filter(|_| !self.read_an_environment && !self.has_difference()) {
            Some(gap) => {
                let text = format!("no environment could be compared: {}", gap.reason);
                Err(Failure::new(FailureKind::Usage, text, gap.remedy))
            }
            None => Ok(()),
        }
    }
}

impl Tally {
    pub(super) fn add(&mut self, outcome: Outcome) {
        match outcome {
            Outcome::Same => self.same += 1,
            Outcome::Different => self.different += 1,
            Outcome::NotCompared => self.not_compared += 1,
        }
    }
}

impl Gap {
    pub(super) fn new(reason: impl Into<String>, remedy: &'static str) -> Self {
        Self { reason: reason.into(), remedy, environments: BTreeSet::new(), keys: BTreeSet::new() }
    }
}
