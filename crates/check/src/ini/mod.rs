//! tox's INI as the rules see it.
//!
//! `file` reads the sections and lines, for the mistakes that only INI can make. `tree` turns them into the values that
//! the same settings would be in TOML, each with its place in the INI, so that one rule serves both. Unlike a migration
//! this refuses nothing: what cannot be told becomes a value of which no rule knows anything.

mod file;
mod nodes;
mod reference;
mod statement;
mod tree;
mod value;

pub(crate) use file::{IniEntry, IniFile, IniSection, Line};
pub(crate) use reference::{EntryId, Lookup};
pub(crate) use statement::{Statement, statements};
pub(crate) use tree::tree;
pub(crate) use value::between_commas;
