//! Tables and their keys.

use foldhash::{HashMap, HashSet};

use super::marks::Directive;
use super::value::{Comments, Item, Value};
use crate::read::line::Comment;
use crate::read::slot::Slot;

#[derive(Debug, Default)]
pub(crate) struct Document {
    pub opening: Vec<Comment>,
    /// The root table, if there is one, is written first; the formatter orders the rest.
    pub tables: Vec<Table>,
    /// Blocks of INI text that end the file as comments.
    pub closing: Vec<String>,
    /// The switched-off lines of each entry, until `emit` puts them into its row.
    pub parked: HashMap<Slot, Vec<ParkedLine>>,
    places: HashMap<Vec<String>, usize>,
}

/// A comment that belongs inside a list, with the items that it would give there. Without any it stays as it is.
#[derive(Debug)]
pub(crate) struct ParkedLine {
    pub comment: Comment,
    pub items: Vec<Item>,
}

#[derive(Debug, Default)]
pub(crate) struct Table {
    pub path: Vec<String>,
    pub rows: Vec<Row>,
    pub comments: Comments,
    /// The section that the table comes from.
    pub section: Option<usize>,
    /// A line of toxfmt's own above the header.
    pub explanation: Option<&'static str>,
    /// Stands directly above the header.
    pub directive: Option<Directive>,
}

#[derive(Debug, Clone)]
pub(crate) struct Row {
    pub key: String,
    pub value: Value,
    /// The entry that the row comes from.
    pub origin: Option<Slot>,
    pub comments: Comments,
    pub directives: Vec<Directive>,
    /// The comments between the brackets of an array that has no item to hold them.
    pub in_empty_array: Vec<Comment>,
    /// The array keeps one item a line.
    pub is_tall: bool,
}

impl Row {
    pub(crate) fn new(key: &str, value: Value, origin: Option<Slot>) -> Self {
        Self {
            key: key.to_owned(),
            value,
            origin,
            comments: Comments::default(),
            directives: Vec::new(),
            in_empty_array: Vec::new(),
            is_tall: false,
        }
    }
}

impl Table {
    /// The name in `[env.NAME]`.
    pub(crate) fn env_name(&self) -> Option<&str> {
        match self.path.as_slice() {
            [parent, name] if parent == "env" => Some(name),
            _ => None,
        }
    }

    pub(crate) fn row(&self, key: &str) -> Option<&Row> {
        self.rows.iter().find(|row| row.key == key)
    }

    pub(crate) fn row_mut(&mut self, key: &str) -> Option<&mut Row> {
        self.rows.iter_mut().find(|row| row.key == key)
    }
}

impl Document {
    /// The table at `path`, which is added if it is new.
    pub(crate) fn table(&mut self, path: &[String]) -> &mut Table {
        let place = *self.places.entry(path.to_vec()).or_insert(self.tables.len());
        if place == self.tables.len() {
            self.tables.push(Table { path: path.to_vec(), ..Table::default() });
        }
        &mut self.tables[place]
    }

    /// Lets `change` remove, add, rename and reorder tables.
    pub(crate) fn rearrange(&mut self, change: impl FnOnce(&mut Vec<Table>)) {
        change(&mut self.tables);
        self.places = self.tables.iter().enumerate().map(|(place, table)| (table.path.clone(), place)).collect();
    }

    /// An environment's table declares it; any other says nothing when it is empty.
    pub(crate) fn drop_empty_tables(&mut self) {
        let is_environment = |table: &Table| table.path.first().is_some_and(|name| name == "env");
        let says_something =
            |table: &Table| !table.comments.is_empty() || !table.rows.is_empty() || is_environment(table);
        self.rearrange(|tables| tables.retain(says_something));
    }

    /// The entries that some row comes from.
    pub(crate) fn origins(&self) -> HashSet<Slot> {
        self.tables.iter().flat_map(|table| &table.rows).filter_map(|row| row.origin.map(Slot::origin)).collect()
    }

    pub(crate) fn find(&self, path: &[String]) -> Option<&Table> {
        self.places.get(path).map(|&place| &self.tables[place])
    }

    pub(crate) fn value(&self, path: &[String], key: &str) -> Option<&Value> {
        Some(&self.find(path)?.row(key)?.value)
    }
}
