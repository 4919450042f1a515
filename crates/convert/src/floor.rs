//! The lowest tox that reads a TOML configuration correctly.

use std::fmt;

use toml_edit::{Item, Table, TableLike, Value};

/// A release of tox.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ToxVersion {
    pub(crate) major: u16,
    pub(crate) minor: u16,
    pub(crate) patch: u16,
}

impl ToxVersion {
    pub(crate) const fn new(major: u16, minor: u16, patch: u16) -> Self {
        Self { major, minor, patch }
    }
}

impl fmt::Display for ToxVersion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.major, self.minor)?;
        if self.patch > 0 { write!(f, ".{}", self.patch) } else { Ok(()) }
    }
}

/// The lowest tox that reads `root`, a table in the shape of tox.toml, as the newest tox does.
pub(crate) fn lowest_tox(root: &Table) -> ToxVersion {
    ToxVersion::new(4, minor_of_table(root), 0)
}

fn minor_of_table(table: &dyn TableLike) -> u16 {
    table.iter().map(|(key, item)| minor_of_key(key, item).max(minor_of_item(item))).fold(21, u16::max)
}

fn minor_of_key(key: &str, item: &Item) -> u16 {
    match (key, item.as_str()) {
        ("file", _) => 24,
        ("marker", _) => 33,
        ("base", _) => 39,
        ("condition", Some(condition)) if condition.contains("factor") => 42,
        ("condition", _) => 40,
        ("product", _) => 43,
        ("env_base", _) => 46,
        ("base_python", Some(_)) => 47,
        _ => 21,
    }
}

fn minor_of_item(item: &Item) -> u16 {
    match item {
        Item::Table(table) => minor_of_table(table),
        Item::Value(value) => minor_of_value(value),
        _ => 21,
    }
}

fn minor_of_value(value: &Value) -> u16 {
    match value {
        Value::Array(array) => array.iter().map(minor_of_value).fold(21, u16::max),
        Value::InlineTable(table) => minor_of_table(table),
        _ => 21,
    }
}
