//! What one source of settings says.

use std::path::Path;

use toxfmt_tox::release::Release;

use super::field::Value;
use super::patterns::Patterns;
use super::table::FormatSetting;
use crate::message::{Message, Place};

/// The `target_tox` that sets no limit.
pub(crate) const LATEST: &str = "latest";

/// A file, a table in a file, or the flags.
#[derive(Debug, Clone, Default)]
pub(crate) struct Layer {
    pub(crate) name: String,
    pub(crate) assignments: Vec<Assignment>,
    pub(crate) include: Option<Patterns>,
    pub(crate) exclude: Option<Patterns>,
    pub(crate) rules: Option<Vec<RuleTable>>,
    pub(crate) target_tox: Option<TargetTox>,
    pub(crate) select: Option<RuleNames>,
    pub(crate) extend_select: Option<RuleNames>,
    pub(crate) ignore: Option<RuleNames>,
    pub(crate) warnings: Vec<Message>,
}

#[derive(Debug, Clone)]
pub(crate) struct TargetTox {
    /// `None` stands for the latest.
    pub(crate) release: Option<Release>,
    pub(crate) origin: String,
}

/// Names of the rules of `toxfmt check`, which alone knows whether they exist.
#[derive(Debug, Clone)]
pub(crate) struct RuleNames {
    pub(crate) names: Vec<(String, Place)>,
    pub(crate) origin: String,
}

#[derive(Debug, Clone)]
pub(crate) struct Assignment {
    pub(crate) setting: &'static FormatSetting,
    pub(crate) value: Value,
    /// Such as `toxfmt.toml:3` or `--indent`.
    pub(crate) origin: String,
}

/// A `[[rule]]`: settings for some files, or for some keys in them.
#[derive(Debug, Clone, Default)]
pub(crate) struct RuleTable {
    pub(crate) include: Option<Patterns>,
    pub(crate) exclude: Option<Patterns>,
    pub(crate) keys: Vec<String>,
    pub(crate) assignments: Vec<Assignment>,
    pub(crate) origin: String,
}

impl RuleTable {
    pub(super) fn applies_to(&self, file: &Path) -> bool {
        self.include.as_ref().is_none_or(|include| include.covers(file))
            && !self.exclude.as_ref().is_some_and(|exclude| exclude.covers(file))
    }
}
