//! The tables of tox's TOML: their names, and which of them a path leads to.

use std::ops::Deref;

use crate::keys::{self, Scope};

/// Holds one table for each environment.
pub const ENV: &str = "env";
/// Holds templates, each of which makes environments from its `factors`.
pub const ENV_BASE: &str = "env_base";
/// What an environment inherits unless it has a `base` of its own.
pub const RUN_BASE: &str = "env_run_base";
/// What the environments that build the package inherit.
pub const PKG_BASE: &str = "env_pkg_base";

/// The tables at the root that tox itself reads, in canonical order.
pub const OWN: [&str; 4] = [RUN_BASE, PKG_BASE, ENV_BASE, ENV];

/// The keys from the top of a pyproject.toml to tox's root table.
pub const IN_PYPROJECT: &[&str] = &["tool", "tox"];

/// Whether environments inherit from this table without naming it.
pub fn is_default_base(name: &str) -> bool {
    matches!(name, RUN_BASE | PKG_BASE)
}

/// What follows `prefix` in a dotted path: `env.lint` for `tool.tox.env.lint`.
pub fn below<'p>(prefix: &[&str], path: &'p str) -> Option<&'p str> {
    prefix.iter().try_fold(path, |rest, key| rest.strip_prefix(key)?.strip_prefix('.'))
}

/// The name in a dotted path such as `env.lint`, if `container` is the table that holds it.
pub fn name_in<'p>(container: &str, path: &'p str) -> Option<&'p str> {
    below(&[container], path)
}

/// The table of tox that a path from the root leads to or into. The variants are in canonical order.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Table {
    Root,
    RunBase,
    PkgBase,
    /// `env_base.NAME`
    Template,
    /// `env.NAME`
    Env,
    /// `env` or `env_base` itself.
    Container,
    Unknown,
}

impl Table {
    pub fn of<K: Deref<Target = str>>(path: &[K]) -> Self {
        let Some(first) = path.first() else { return Self::Root };
        match (&**first, path.len()) {
            (ENV | ENV_BASE, 1) => Self::Container,
            (ENV, _) => Self::Env,
            (ENV_BASE, _) => Self::Template,
            (RUN_BASE, _) => Self::RunBase,
            (PKG_BASE, _) => Self::PkgBase,
            (key, _) if keys::find(Scope::Core, key).is_some() => Self::Root,
            _ => Self::Unknown,
        }
    }

    /// How many keys of a path name the table; the next one names a setting.
    pub fn depth(self) -> usize {
        match self {
            Self::Root | Self::Unknown => 0,
            Self::RunBase | Self::PkgBase | Self::Container => 1,
            Self::Template | Self::Env => 2,
        }
    }

    /// Which keys tox reads in it.
    pub fn scope(self) -> Option<Scope> {
        match self {
            Self::Root => Some(Scope::Core),
            Self::RunBase | Self::PkgBase | Self::Template | Self::Env => Some(Scope::Env),
            Self::Container | Self::Unknown => None,
        }
    }
}
