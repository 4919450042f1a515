//! A TOML value, however it is written.

use toml_edit::{Array, Item, TableLike, Value};

#[derive(Clone, Copy)]
pub(super) enum Node<'a> {
    String(&'a str),
    Array(&'a Array),
    Table(&'a dyn TableLike),
    /// Any other type, or a key that is not there.
    Other,
}

impl<'a> Node<'a> {
    pub(super) fn as_str(self) -> Option<&'a str> {
        if let Self::String(text) = self { Some(text) } else { None }
    }

    pub(super) fn get(self, key: &str) -> Self {
        self.as_table().and_then(|table| table.get(key)).map_or(Self::Other, Self::of_item)
    }

    pub(super) fn entries(self) -> impl Iterator<Item = (&'a str, Self)> {
        self.as_table().into_iter().flat_map(|table| table.iter()).map(|(key, item)| (key, Self::of_item(item)))
    }

    pub(super) fn items(self) -> impl Iterator<Item = Self> {
        let array = if let Self::Array(array) = self { Some(array) } else { None };
        array.into_iter().flatten().map(Self::of_value)
    }

    pub(super) fn strings(self) -> impl Iterator<Item = &'a str> {
        self.items().filter_map(Self::as_str)
    }

    /// Whether this is a replacement whose result is spread into the array around it.
    pub(super) fn extends(self) -> bool {
        self.as_table().and_then(|table| table.get("extend")?.as_bool()) == Some(true)
    }

    /// Whether this is an `if` that leaves no item in the array around it, for some environment.
    pub(super) fn may_add_nothing(self) -> bool {
        let is_empty = |branch| self.get(branch).items().all(Self::may_add_nothing);
        self.extends() && self.get("replace").as_str() == Some("if") && (is_empty("then") || is_empty("else"))
    }

    fn as_table(self) -> Option<&'a dyn TableLike> {
        if let Self::Table(table) = self { Some(table) } else { None }
    }

    fn of_item(item: &'a Item) -> Self {
        match item {
            Item::Value(value) => Self::of_value(value),
            Item::Table(table) => Self::Table(table),
            Item::None | Item::ArrayOfTables(_) => Self::Other,
        }
    }

    fn of_value(value: &'a Value) -> Self {
        match value {
            Value::String(text) => Self::String(text.value()),
            Value::Array(array) => Self::Array(array),
            Value::InlineTable(table) => Self::Table(table),
            _ => Self::Other,
        }
    }
}
