//! What tox says about one configuration.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::Value;

pub(super) type Settings = BTreeMap<String, Value>;

#[derive(Debug, Default, Deserialize)]
pub(super) struct Listing {
    /// What `tox list` shows, in the order in which `tox -m` runs it.
    pub(super) listed: Vec<String>,
    /// Names that a condition spells out, and no section or list. tox lists some of them.
    pub(super) only_in_conditions: Vec<String>,
    /// The file that tox's search ends at.
    pub(super) found: String,
}

/// All settings in one call.
#[derive(Debug, Default, Deserialize)]
pub(super) struct Answer {
    pub(super) core: Environment,
    pub(super) environments: BTreeMap<String, Environment>,
    pub(super) absent_runners: Vec<String>,
    /// Env files that do not exist, and were made up.
    pub(super) absent_files: Vec<String>,
    /// Why tox gives no settings at all.
    pub(super) error: Option<String>,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default)]
pub(super) struct Environment {
    pub(super) settings: Settings,
    /// Keys that are written for it, and that tox does not read.
    pub(super) unread: Vec<String>,
    pub(super) is_packaging: bool,
    /// Whether `platform` lets it run in this call.
    pub(super) runs: bool,
    /// The same, for platforms on which no call is made.
    pub(super) also_runs_on: Vec<String>,
    /// Why tox cannot define it.
    pub(super) error: Option<String>,
}

impl Answer {
    /// An environment or, with `None`, the core.
    pub(super) fn get(&self, environment: Option<&str>) -> Option<&Environment> {
        environment.map_or(Some(&self.core).filter(|_| self.error.is_none()), |name| self.environments.get(name))
    }
}

/// The message, if tox could not work out the value.
pub(super) fn error_in(value: &Value) -> Option<&str> {
    value.as_object().filter(|object| object.len() == 1)?.get("error")?.as_str()
}
