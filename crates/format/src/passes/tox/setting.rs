//! Finds tox's settings in a section, however they are written.

use toxfmt_tox::keys::{self, Scope};
use toxfmt_tox::tables::{ENV, Table};

use crate::syntax::{Document, Header, Section, Text, Value};

/// One mention of a key of the root table or of an environment.
pub(super) struct KeyMention<'d, 'a> {
    pub table: &'d [Text<'a>],
    pub scope: Scope,
    pub name: &'d Text<'a>,
    /// `None` where the key is a table that is written with dotted keys or a header.
    pub value: Option<&'d Value<'a>>,
}

pub(super) fn settings<'d, 'a>(section: &'d Section<'a>) -> impl Iterator<Item = KeyMention<'d, 'a>> {
    let kind = Table::of(&section.path);
    let (table, below) = section.path.split_at(kind.depth());
    // What follows a broken part may be under a header that the broken part hides.
    let entries = section.entries.iter().take(if below.is_empty() { usize::MAX } else { 0 });
    let in_entries = entries.map_while(|entry| Some((entry.keys.first()?, entry.name().map(|_| &entry.value))));
    let mentions = below.first().map(|name| (name, None)).into_iter().chain(in_entries);
    mentions.map_while(move |(name, value)| Some(KeyMention { table, scope: kind.scope()?, name, value }))
}

/// The value that tox takes for a key of the root, by any of its spellings.
pub(super) fn root_value<'d, 'a>(document: &'d Document<'a>, key: &str) -> Option<&'d Value<'a>> {
    let root = document.sections.iter().find(|section| section.path.is_empty())?;
    let value_of = |name: &str| settings(root).find(|setting| **setting.name == *name)?.value;
    keys::find(Scope::Core, key)?.spellings().find_map(value_of)
}

/// The scope of a section's entries, if they are settings and the section is whole.
pub(super) fn scope_of_entries(section: &Section) -> Option<Scope> {
    let table = Table::of(&section.path);
    table.scope().filter(|_| section.path.len() == table.depth() && !section.has_broken_part())
}

/// `[[env]]`, `[[env.NAME]]` and the like. tox rejects them, and their sub-tables must not be parted from them.
pub(in crate::passes) fn is_array_of_environments(section: &Section) -> bool {
    section.header == Header::ArrayOfTables && section.path.len() <= Table::of(&section.path).depth()
}

/// `[env]` with environments as its entries.
pub(super) fn lists_environments(section: &Section) -> bool {
    matches!(&section.path[..], [key] if &**key == ENV) && !section.entries.is_empty()
}
