//! What tox says about one configuration.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::Value;

pub(crate) type Settings = BTreeMap<String, Value>;

#[derive(Debug, Default, Deserialize)]
pub(crate) struct Listing {
    /// What `tox list` shows, in the order in which `tox -m` runs it.
    pub(crate) listed: Vec<String>,
    /// Names that a condition spells out, and no section or list. tox lists some of them.
    pub(crate) only_in_conditions: Vec<String>,
    /// Names that only the core's `labels` has.
    pub(crate) only_in_labels: Vec<String>,
    /// The file that tox's search ends at.
    pub(crate) found: String,
}

/// All settings in one call.
#[derive(Debug, Default, Deserialize)]
pub(crate) struct Answer {
    pub(crate) core: Environment,
    pub(crate) environments: BTreeMap<String, Environment>,
    pub(crate) absent_runners: Vec<String>,
    /// Env files that do not exist, and were made up.
    pub(crate) absent_files: Vec<String>,
    /// Why tox gives no settings at all.
    pub(crate) error: Option<String>,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default)]
pub(crate) struct Environment {
    pub(crate) settings: Settings,
    /// The settings that the file gives it, and that are not left to tox's defaults.
    pub(crate) written: Vec<String>,
    /// Keys that are written for it, and that tox does not read.
    pub(crate) unread: Vec<String>,
    pub(crate) is_packaging: bool,
    /// Whether `platform` lets it run in this call.
    pub(crate) runs: bool,
    /// The same, for platforms on which no call is made.
    pub(crate) also_runs_on: Vec<String>,
    /// Why tox cannot define it.
    pub(crate) error: Option<String>,
}

impl Answer {
    /// An environment or, with `None`, the core.
    pub(crate) fn get(&self, environment: Option<&str>) -> Option<&Environment> {
        environment.map_or(Some(&self.core).filter(|_| self.error.is_none()), |name| self.environments.get(name))
    }
}

/// The message, if tox could not work out the value.
pub(crate) fn error_in(value: &Value) -> Option<&str> {
    value.as_object().filter(|object| object.len() == 1)?.get("error")?.as_str()
}
