//! A document as the plain data that tox will read from it.

use std::collections::BTreeMap;

use toxfmt_tox::floor::Data;

use super::document::Document;
use super::strings::Encoder;
use super::value::{Item, Value};

/// In the shape of tox.toml. No table's path is longer than two keys.
pub(crate) fn data_of(document: &Document) -> Data {
    let mut encoder = Encoder { root: &[], needs_backslash: false };
    let (mut root, mut tables) = (Vec::new(), BTreeMap::<&str, Vec<(&str, Data)>>::new());
    for table in &document.tables {
        let rows = table.rows.iter().map(|row| (row.key.as_str(), of_value(&row.value, false, &mut encoder)));
        match table.path.as_slice() {
            [] => root.extend(rows),
            [name] => tables.entry(name).or_default().extend(rows),
            [parent, name, ..] => tables.entry(parent).or_default().push((name, Data::table(rows))),
        }
    }
    Data::table(root.into_iter().chain(tables.into_iter().map(|(name, entries)| (name, Data::table(entries)))))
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
