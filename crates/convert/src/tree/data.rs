//! A document as the plain data that tox will read from it.

use std::collections::BTreeMap;

use toxfmt_tox::floor::Data;

use super::document::Document;
use super::strings::Encoder;
use super::value::{Item, Value};

/// In the shape of tox.toml.
pub(crate) fn data_of(document: &Document) -> Data {
    let mut encoder = Encoder { root: &[], needs_backslash: false };
    let mut root = Branch::default();
    for table in &document.tables {
        let branch = table.path.iter().fold(&mut root, |branch, key| branch.tables.entry(key).or_default());
        branch.rows.extend(table.rows.iter().map(|row| (row.key.as_str(), of_value(&row.value, false, &mut encoder))));
    }
    root.into_data()
}

#[derive(Default)]
struct Branch<'a> {
    rows: Vec<(&'a str, Data)>,
    tables: BTreeMap<&'a str, Branch<'a>>,
}

impl Branch<'_> {
    fn into_data(self) -> Data {
        Data::table(self.rows.into_iter().chain(self.tables.into_iter().map(|(name, table)| (name, table.into_data()))))
    }
}

fn of_value(value: &Value, extend: bool, encoder: &mut Encoder<'_>) -> Data {
    let mut of_item = |item: &Item| of_value(&item.value, item.extend, encoder);
    match value {
        Value::Bool(value) => Data::Bool(*value),
        Value::Number(_) => Data::Number,
        Value::Plain(text) => Data::String(text.clone()),
        Value::Text(text) => Data::String(encoder.encode(text)),
        Value::Array(items) => Data::Array(items.iter().map(&mut of_item).collect()),
        table => {
            let entries = table.entries(&[]).into_iter();
            let entries = entries.map(|(key, value)| (key, of_value(&value, false, encoder)));
            Data::table(entries.chain(extend.then_some(("extend", Data::Bool(true)))))
        }
    }
}
