//! The released interface to what [`crate::fit`] works out.

#![allow(deprecated, reason = "this file defines the deprecated items")]

use std::ops::RangeInclusive;

use toxfmt_tox::release::Release;
use toxfmt_tox::since;

use crate::facts::Word;
use crate::finding::Report;
use crate::fit::{Demands, Means, Setups};
use crate::migration::Migration;
use crate::repository::Repository;

/// How a repository runs tox.
#[derive(Debug, Default)]
#[deprecated(note = "use `fit::Setups`")]
pub struct Runners(());

#[derive(Debug, Default)]
#[deprecated(note = "use `fit::Fit`")]
pub struct Verdict {
    pub reports: Vec<Report>,
    /// The release to write for, so that all of the project that reads TOML at all can run the result.
    pub target: Option<Release>,
    /// Plugins that `requires` has to name, or a provisioned tox would lack them.
    pub plugins: Vec<String>,
}

impl Runners {
    pub fn find(_repository: &Repository) -> Self {
        Self(())
    }

    /// Whether the project of `source` is run with `tox -e ALL` or `tox -f`, which follow the order of its tables.
    pub fn rely_on_order(&self, repository: &Repository, source: &str) -> bool {
        Setups::of(repository, source, "").selection().relies_on_order
    }

    /// For a result that is exact only for the names that it lists: the calls of any other name that a condition of
    /// the INI told from others.
    pub fn unlisted_calls(&self, repository: &Repository, migration: &Migration) -> Vec<Report> {
        let (toml, target) = (migration.target_text, migration.target);
        let conditions = migration.source_text.lines().filter_map(|line| line.split_once(": ")?.0.rsplit('=').next());
        let factors: Vec<_> =
            conditions.flat_map(|condition| condition.trim().split([',', '-', '!', '{', '}'])).collect();
        let report = |word: &Word| {
            let (name, place) = (word.text()?, word.place()?);
            let is_listed = toml.contains(&format!("\"{name}\"")) || toml.contains(&format!("env.{name}]"));
            let has_condition = name.split('-').any(|factor| !factor.is_empty() && factors.contains(&factor));
            let message = format!("{target} does not list `{name}`, so it no longer gets the settings of its factors");
            let remedy = "give it a table like that of a listed environment with the same factors";
            (has_condition && !is_listed)
                .then(|| Report::review("unlisted-call", (&place.file, place.span), message, remedy))
        };
        Setups::of(repository, migration.source, "").called().filter_map(report).collect()
    }

    /// `floor` is the lowest tox that reads the result, and `gap` the later ones that would not find it.
    pub fn verdict(
        &self,
        repository: &Repository,
        migration: &Migration,
        floor: Release,
        gap: Option<&RangeInclusive<Release>>,
    ) -> Verdict {
        let (file, toml) = (migration.target, migration.target_text);
        let demands = Demands { file, toml, floor, gap: gap.cloned(), target: None, can_provision: true };
        let fit = Setups::of(repository, migration.source, migration.source_text).fit(&demands, Means::default());
        let limits = fit.troubles.iter().map(|trouble| trouble.limit.newest());
        Verdict {
            reports: fit.reports(&demands).into_iter().map(|(_, report)| report).collect(),
            target: limits.filter(|newest| (since::TOML..floor).contains(newest)).min(),
            plugins: fit.plugins,
        }
    }
}
