//! What one source of settings says.

use std::path::Path;

use super::field::Value;
use super::patterns::Patterns;
use super::table::Setting;
use crate::report::Message;

/// A file, a table in a file, or the flags.
#[derive(Debug, Clone, Default)]
pub(crate) struct Layer {
    pub(crate) name: String,
    pub(crate) assignments: Vec<Assignment>,
    pub(crate) include: Option<Patterns>,
    pub(crate) exclude: Option<Patterns>,
    pub(crate) rules: Option<Vec<Rule>>,
    pub(crate) warnings: Vec<Message>,
}

#[derive(Debug, Clone)]
pub(crate) struct Assignment {
    pub(crate) setting: &'static Setting,
    pub(crate) value: Value,
    /// Such as `toxfmt.toml:3` or `--indent`.
    pub(crate) origin: String,
}

/// A `[[rule]]`: settings for some files, or for some keys in them.
#[derive(Debug, Clone, Default)]
pub(crate) struct Rule {
    pub(crate) include: Option<Patterns>,
    pub(crate) exclude: Option<Patterns>,
    pub(crate) keys: Vec<String>,
    pub(crate) assignments: Vec<Assignment>,
    pub(crate) origin: String,
}

impl Rule {
    pub(super) fn applies_to(&self, file: &Path) -> bool {
        self.include.as_ref().is_none_or(|include| include.covers(file))
            && !self.exclude.as_ref().is_some_and(|exclude| exclude.covers(file))
    }
}
