//! What the calls of tox select, which a migration has to keep.

use std::collections::BTreeSet;

use super::setups::Setups;
use crate::facts::Word;

#[derive(Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Selection {
    /// The names that are called, sorted.
    pub environments: Vec<String>,
    /// The labels that are called, sorted.
    pub labels: Vec<String>,
    /// The variables that are set for a call, sorted.
    pub variables: Vec<String>,
    /// `-e ALL` and `-f` run environments in the order in which tox lists them.
    pub relies_on_order: bool,
}

impl Setups<'_> {
    /// The names of environments, as each call gives them.
    pub(crate) fn called(&self) -> impl Iterator<Item = &Word> {
        self.calls.iter().flat_map(|call| &call.environments)
    }

    pub fn selection(&self) -> Selection {
        let mut names: BTreeSet<_> = self.called().filter_map(Word::text).collect();
        let labels: BTreeSet<_> = self.calls.iter().flat_map(|call| &call.labels).filter_map(Word::text).collect();
        let variables: BTreeSet<_> = self.calls.iter().flat_map(|call| call.call.variables.keys()).collect();
        let relies_on_order = names.remove("ALL") || self.calls.iter().any(|call| !call.factors.is_empty());
        Selection {
            environments: names.into_iter().collect(),
            labels: labels.into_iter().collect(),
            variables: variables.into_iter().cloned().collect(),
            relies_on_order,
        }
    }
}
