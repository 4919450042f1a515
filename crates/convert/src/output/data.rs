//! A document as the plain data that tox will read from it.

use std::collections::BTreeMap;

use super::document::Document;
use super::strings::Encoder;
use super::value::{Item, Value};

pub(crate) enum Data {
    String(String),
    Bool(bool),
    Number,
    Array(Vec<Data>),
    /// Sorted by key.
    Table(Vec<(String, Data)>),
}

impl Data {
    pub(crate) fn table(entries: impl IntoIterator<Item = (impl Into<String>, Self)>) -> Self {
        let mut entries: Vec<_> = entries.into_iter().map(|(key, data)| (key.into(), data)).collect();
        entries.sort_by(|(a, _), (b, _)| String::cmp(a, b));
        Self::Table(entries)
    }

    /// In the shape of tox.toml. No table's path is longer than two keys.
    pub(crate) fn of(document: &Document) -> Self {
        let mut encoder = Encoder { root: &[], needs_backslash: false };
        let (mut root, mut tables) = (Vec::new(), BTreeMap::<&str, Vec<(&str, Self)>>::new());
        for table in &document.tables {
            let rows = table.rows.iter().map(|row| (row.key.as_str(), Self::of_value(&row.value, false, &mut encoder)));
            match table.path.as_slice() {
                [] => root.extend(rows),
                [name] => tables.entry(name).or_default().extend(rows),
                [parent, name, ..] => tables.entry(parent).or_default().push((name, Self::table(rows))),
            }
        }
        Self::table(root.into_iter().chain(tables.into_iter().map(|(name, entries)| (name, Self::table(entries)))))
    }

    fn of_value(value: &Value, extend: bool, encoder: &mut Encoder<'_>) -> Self {
        let mut of_item = |item: &Item| Self::of_value(&item.value, item.extend, encoder);
        match value {
            Value::Bool(value) => Self::Bool(*value),
            Value::Number(_) => Self::Number,
            Value::Plain(text) => Self::String(text.clone()),
            Value::Text(text) => Self::String(encoder.encode(text)),
            Value::Array(items) => Self::Array(items.iter().map(&mut of_item).collect()),
            table => {
                let entries = table.entries(&[]).into_iter();
                let entries = entries.map(|(key, value)| (key, Self::of_value(&value, false, encoder)));
                Self::table(entries.chain(extend.then_some(("extend", Self::Bool(true)))))
            }
        }
    }
}
