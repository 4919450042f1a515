//! The passes that know tox, and the map of its tables that they share.

mod arrays;
mod check;
mod env_list;
mod order;
mod references;
mod rename;
mod requirement;
mod reshape;
mod types;
mod use_develop;

pub(super) use arrays::tidy_arrays;
pub(super) use check::check_keys;
pub(super) use order::{order_keys, order_tables};
pub(super) use references::{References, collect_references, may_hide_references};
pub(super) use rename::{rename_keys, report_old_names};
pub(super) use reshape::reshape_tables;
use toxfmt_tox::keys::{self, Scope};
pub(super) use use_develop::upgrade_use_develop;

use crate::syntax::{Header, Section, Text, Value};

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

    fn scope(self) -> Option<Scope> {
        match self {
            Self::Root => Some(Scope::Core),
            Self::RunBase | Self::PkgBase | Self::Template | Self::Env => Some(Scope::Env),
            Self::Container | Self::Unknown => None,
        }
    }
}

/// One mention of a key of the root table or of an environment.
struct Setting<'d, 'a> {
    table: &'d [Text<'a>],
    scope: Scope,
    name: &'d Text<'a>,
    /// `None` where the key is a table that is written with dotted keys or a header.
    value: Option<&'d Value<'a>>,
}

fn settings<'d, 'a>(section: &'d Section<'a>) -> impl Iterator<Item = Setting<'d, 'a>> {
    let kind = Table::of(&section.path);
    let (table, below) = section.path.split_at(kind.depth());
    // What follows a broken part may be under a header that the broken part hides.
    let entries = section.entries.iter().take(if below.is_empty() { usize::MAX } else { 0 });
    let in_entries = entries.map_while(|entry| Some((entry.keys.first()?, entry.name().map(|_| &entry.value))));
    let mentions = below.first().map(|name| (name, None)).into_iter().chain(in_entries);
    mentions.map_while(move |(name, value)| Some(Setting { table, scope: kind.scope()?, name, value }))
}

/// The scope of a section's entries, if they are settings and the section is whole.
fn scope_of_entries(section: &Section) -> Option<Scope> {
    let table = Table::of(&section.path);
    table.scope().filter(|_| section.path.len() == table.depth() && !section.has_broken_part())
}

/// `[[env]]`, `[[env.NAME]]` and the like. tox rejects them, and their sub-tables must not be parted from them.
pub(super) fn is_array_of_environments(section: &Section) -> bool {
    section.header == Header::ArrayOfTables && section.path.len() <= Table::of(&section.path).depth()
}

/// Whether tox or a plugin may read what stands at `path`, and so may care for its order.
pub(super) fn may_read(path: &[Text], references: &References) -> bool {
    const PLUGIN_TABLES: [&str; 4] = ["gh", "gh-actions", "gh-actions:env", "ansible"];
    Table::of(path) != Table::Unknown
        || PLUGIN_TABLES.contains(&&*path[0])
        || references.reach(&[], &path[0])
        || path.iter().any(|key| keys::find(Scope::Env, key).is_some())
}
