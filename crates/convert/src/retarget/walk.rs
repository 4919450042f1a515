//! Ways through the values of a document.

use foldhash::HashSet;
use toxfmt_tox::keys::{self, Scope, ValueType};

use crate::read::text::{Part, Text};
use crate::tree::document::{Document, Row};
use crate::tree::value::{Item, Value};

/// A table's path, or that and then a key.
pub(super) type Path = Vec<String>;

pub(super) fn row_path(table: &[String], key: &str) -> Path {
    table.iter().cloned().chain([key.to_owned()]).collect()
}

pub(super) fn row_at<'a>(document: &'a Document, path: &[String]) -> Option<&'a Row> {
    let (key, table) = path.split_last()?;
    document.find(table)?.row(key)
}

pub(super) fn row_at_mut<'a>(document: &'a mut Document, path: &[String]) -> Option<&'a mut Row> {
    let (key, table) = path.split_last()?;
    document.find(table)?;
    document.table(table).row_mut(key)
}

pub(super) fn rows_mut(document: &mut Document) -> impl Iterator<Item = &mut Row> {
    document.tables.iter_mut().flat_map(|table| &mut table.rows)
}

/// The text of a string without substitutions.
pub(super) fn literal(value: &Value) -> Option<&str> {
    match value {
        Value::Plain(text) => Some(text),
        other => other.as_text()?.literal(),
    }
}

pub(super) fn items(value: &Value) -> &[Item] {
    if let Value::Array(items) = value { items } else { &[] }
}

/// An entry of an inline table.
pub(super) fn field<'a>(value: &'a Value, name: &str) -> Option<&'a Value> {
    let Value::Inline(entries) = value else { return None };
    entries.iter().find(|(key, _)| key == name).map(|(_, value)| value)
}

pub(super) fn children(value: &Value) -> Vec<&Value> {
    match value {
        Value::Array(items) => items.iter().map(|item| &item.value).collect(),
        Value::Fields(fields) => fields.iter().map(|(_, item)| &item.value).collect(),
        Value::Inline(entries) => entries.iter().map(|(_, value)| value).collect(),
        Value::If { then, otherwise, .. } => std::iter::once(&**then).chain(otherwise.as_deref()).collect(),
        _ => Vec::new(),
    }
}

/// Calls `change` on a value and then on each inside it.
pub(super) fn each_value(value: &mut Value, change: &mut impl FnMut(&mut Value)) {
    change(value);
    match value {
        Value::Array(items) => items.iter_mut().for_each(|item| each_value(&mut item.value, change)),
        Value::Fields(fields) => fields.iter_mut().for_each(|(_, item)| each_value(&mut item.value, change)),
        Value::Inline(entries) => entries.iter_mut().for_each(|(_, value)| each_value(value, change)),
        Value::If { then, otherwise, .. } => {
            std::iter::once(then).chain(otherwise).for_each(|value| each_value(value, change));
        }
        _ => {}
    }
}

/// A value, those inside it, and those that any of them refers to.
pub(super) fn reached<'a>(document: &'a Document, value: &'a Value) -> Vec<&'a Value> {
    let (mut found, mut followed, mut next) = (vec![value], HashSet::default(), 0);
    while let Some(&value) = found.get(next) {
        next += 1;
        found.extend(children(value));
        let new = paths_in(value).into_iter().filter(|&path| followed.insert(path));
        found.extend(new.filter_map(|path| Some(&row_at(document, path)?.value)));
    }
    found
}

/// The rows that a value itself refers to.
pub(super) fn paths_in(value: &Value) -> Vec<&Path> {
    match value {
        Value::Reference(path) => vec![path],
        Value::Text(text) => text
            .walk()
            .into_iter()
            .filter_map(|part| if let Part::Shared(path) = part { Some(path) } else { None })
            .collect(),
        _ => Vec::new(),
    }
}

/// The variables that a text reads by name.
pub(super) fn variables_read(text: &Text) -> impl Iterator<Item = &str> {
    text.walk().into_iter().filter_map(|part| match part {
        Part::Variable(variable) => variable.name.literal(),
        _ => None,
    })
}

/// The entries of a table that is data, not a replacement.
pub(super) fn assignments(value: &Value) -> Vec<(&str, &Value)> {
    match value {
        Value::Fields(fields) => fields.iter().map(|(name, item)| (name.as_str(), &item.value)).collect(),
        Value::Inline(entries) if field(value, "replace").and_then(literal).is_none() => {
            entries.iter().map(|(name, value)| (name.as_str(), value)).collect()
        }
        _ => Vec::new(),
    }
}

/// Whether the order of a row's items is nothing to tox, nor to the maintainer.
pub(super) fn is_unordered(row: &Row) -> bool {
    let value_type = keys::find(Scope::Env, &row.key).map(|key| key.value_type);
    let is_set = matches!(value_type, Some(ValueType::Deps | ValueType::StringSet))
        || matches!(row.key.as_str(), "pass_env" | "allowlist_externals" | "depends");
    is_set && row.directives.iter().all(|directive| directive.is_review())
}
