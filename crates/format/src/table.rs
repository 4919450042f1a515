//! The map of tox's tables.

use toxfmt_tox::keys::{self, Scope, ValueType};

use crate::syntax::Text;

/// The table of tox that a path leads to or into. The variants are in canonical order.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Table {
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
    pub(crate) fn of<K: std::ops::Deref<Target = str>>(path: &[K]) -> Self {
        let Some(first) = path.first() else { return Self::Root };
        match (&**first, path.len()) {
            ("env" | "env_base", 1) => Self::Container,
            ("env", _) => Self::Env,
            ("env_base", _) => Self::Template,
            ("env_run_base", _) => Self::RunBase,
            ("env_pkg_base", _) => Self::PkgBase,
            (key, _) if keys::find(Scope::Core, key).is_some() => Self::Root,
            _ => Self::Unknown,
        }
    }

    /// How many keys of a path name the table; the next one names a setting.
    pub(crate) fn depth(self) -> usize {
        match self {
            Self::Root | Self::Unknown => 0,
            Self::RunBase | Self::PkgBase | Self::Container => 1,
            Self::Template | Self::Env => 2,
        }
    }

    pub(crate) fn scope(self) -> Option<Scope> {
        match self {
            Self::Root => Some(Scope::Core),
            Self::RunBase | Self::PkgBase | Self::Template | Self::Env => Some(Scope::Env),
            Self::Container | Self::Unknown => None,
        }
    }
}

/// Whether `keys`, in the table at `table`, lead to or into a setting that holds a command, or several.
pub(crate) fn names_commands(table: &[Text], keys: &[Text]) -> bool {
    let names = table.iter().skip(Table::of(table).depth()).chain(keys);
    let mut settings = names.filter(|name| name.contains("command")).filter_map(|name| keys::find(Scope::Env, name));
    settings.any(|key| matches!(key.value_type, ValueType::Command | ValueType::Commands))
}
