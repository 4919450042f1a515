//! What the caller knows beside the text.

pub use toxfmt_model::FileKind;
use toxfmt_tox::release::Release;

use crate::finding::{Fix, Safety};
use crate::rule::Rule;

/// In a list of rules, this name stands for all of them.
pub const ALL_RULES: &str = "ALL";

/// Where tox's INI stands.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum IniKind {
    ToxIni,
    /// Its core section is `[tox:tox]`.
    SetupCfg,
    /// The string `legacy_tox_ini` of a pyproject.toml. The text is that whole file, and its TOML is checked too.
    Pyproject,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The names of the rules to run; `None` for those that are on by default.
    pub select: Option<Vec<String>>,
    /// The names of rules to run besides those.
    pub extend_select: Vec<String>,
    /// The names of rules not to run, even if they are selected.
    pub ignore: Vec<String>,
    /// Whether fixing applies the unsafe fixes too.
    pub unsafe_fixes: bool,
    /// The name of a file beside this one that tox reads instead of it.
    pub hidden_by: Option<String>,
    /// The text of the pyproject.toml beside this file. A pyproject.toml that is checked needs none.
    pub pyproject: Option<String>,
    /// The oldest tox that the project runs.
    pub target_tox: Option<Release>,
}

impl Options {
    pub(crate) fn wants(&self, rule: &Rule) -> bool {
        let is_in = |names: &[String]| names.iter().any(|name| name == rule.name || name == ALL_RULES);
        (self.select.as_deref().map_or(rule.is_default, is_in) || is_in(&self.extend_select)) && !is_in(&self.ignore)
    }

    /// Whether fixing applies this fix.
    pub fn allows(&self, fix: &Fix) -> bool {
        self.unsafe_fixes || fix.safety == Safety::Safe
    }
}
