//! The table that a section becomes.

use std::rc::Rc;

use foldhash::HashSet;

use crate::resolve::scope::Scope;

/// A table that takes a section's keys.
pub(crate) struct Home {
    pub path: Vec<String>,
    pub section: usize,
    pub scope: Rc<Scope>,
    pub kind: HomeKind,
}

#[derive(PartialEq)]
pub(crate) enum HomeKind {
    Core,
    /// `env_run_base` or `env_pkg_base`.
    DefaultBase,
    /// A section of the user's own that `base` names.
    Base,
    /// A section of the user's own that only references read.
    Helpers,
    /// `[env.NAME]`. The scope's other names inherit from it.
    Env,
    /// `[env_base.NAME]` of the first stem. The other stems' tables take their keys from it, and the scope's names that
    /// no stem generates inherit from it.
    EnvBase(Vec<Stem>),
    /// A top-level table that each of the scope's names inherits from.
    Shared,
}

/// The names `NAME-FACTOR` that one `[env_base.NAME]` generates.
#[derive(PartialEq)]
pub(crate) struct Stem {
    pub name: String,
    pub factors: Vec<String>,
}

pub(crate) fn env_path(name: &str) -> Vec<String> {
    vec!["env".to_owned(), name.to_owned()]
}

impl Stem {
    pub(crate) fn path(&self) -> Vec<String> {
        vec!["env_base".to_owned(), self.name.clone()]
    }
}

impl Home {
    /// The environments that need a `base` key to reach this table.
    pub(crate) fn heirs(&self) -> Vec<&String> {
        let generated: HashSet<String> = match &self.kind {
            HomeKind::Env => self.path.last().cloned().into_iter().collect(),
            HomeKind::EnvBase(stems) => stems
                .iter()
                .flat_map(|stem| stem.factors.iter().map(|factor| format!("{}-{factor}", stem.name)))
                .collect(),
            HomeKind::Shared => HashSet::default(),
            _ => return Vec::new(),
        };
        self.scope.names.iter().flatten().filter(|name| !generated.contains(*name)).collect()
    }
}
