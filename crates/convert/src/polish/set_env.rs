//! A `set_env` that is a list of tables.

use crate::tree::document::{Document, Row};
use crate::tree::value::{Item, Value};
use crate::tree::width::width;

/// Assignments that follow one another share a table, as far as it fits on a line.
pub(super) fn merge_neighbours(document: &mut Document, columns: usize) {
    lists(document).for_each(|items| merge(items, columns.saturating_sub("  ,".len())));
}

/// A condition gives `then = {...}, else = {}` if nearly every one of its list then fits on a line: that is shorter
/// than an array, and older tox reads it. Otherwise all give arrays, which can be broken.
pub(super) fn choose_spellings(document: &mut Document, columns: usize) {
    let short_spelling = |item: &Item| as_one_table(item).filter(|value| "  ,".len() + width(value) <= columns);
    for items in lists(document) {
        let conditions = || items.iter().filter(|item| item.branches().is_some());
        let too_wide = conditions().filter(|item| short_spelling(item).is_none()).count();
        if too_wide * 4 > conditions().count() {
            continue;
        }
        for item in items.iter_mut() {
            if let Some(value) = short_spelling(item) {
                (item.value, item.extend) = (value, false);
            }
        }
    }
}

/// `set_env`, and the helper keys that it includes.
fn lists(document: &mut Document) -> impl Iterator<Item = &mut Vec<Item>> {
    let is_list = |row: &&mut Row| match &row.value {
        Value::Array(items) => {
            row.key == "set_env"
                || (!matches!(row.key.as_str(), "env_list" | "depends" | "factors") && items.iter().any(assigns))
        }
        _ => false,
    };
    document.tables.iter_mut().flat_map(|table| &mut table.rows).filter(is_list).filter_map(|row| row.value.items_mut())
}

fn assigns(item: &Item) -> bool {
    item.branches().map_or_else(|| assignments(item).is_some(), |(_, then, _)| then.iter().any(assigns))
}

fn assignments(item: &Item) -> Option<&[(String, Value)]> {
    let Value::Inline(entries) = &item.value else { return None };
    let is_other_table = |(key, value): &(String, Value)| match key.as_str() {
        "replace" | "prefix" => matches!(value, Value::Plain(_)),
        _ => matches!(value, Value::Array(_)),
    };
    (!item.extend && !entries.iter().any(is_other_table)).then_some(entries)
}

fn merge(items: &mut Vec<Item>, room: usize) {
    for item in items.iter_mut() {
        if let Value::If { then, otherwise, .. } = &mut item.value {
            let branches = std::iter::once(then).chain(otherwise).filter_map(|branch| branch.items_mut());
            branches.for_each(|items| merge(items, room.saturating_sub(2)));
        }
    }
    items.dedup_by(|next, previous| {
        let (Some(ours), Some(theirs)) = (assignments(previous), assignments(next)) else { return false };
        let is_apart =
            previous.comments.beside.is_some() || !previous.comments.below.is_empty() || !next.comments.is_empty();
        // Whether a variable stands before an env file or after it matters, and separate tables show that.
        let has_file = ours.iter().chain(theirs).any(|(name, _)| name == "file");
        if is_apart || has_file || theirs.iter().any(|(name, _)| ours.iter().any(|(other, _)| other == name)) {
            return false;
        }
        let merged = Value::Inline([ours, theirs].concat());
        let fits = width(&merged) <= room;
        if fits {
            previous.value = merged;
        }
        fits
    });
}

fn as_one_table(item: &Item) -> Option<Value> {
    let (guard, then, otherwise) = item.branches()?;
    let table = |items: &[Item]| match items {
        [] => Some(Box::new(Value::Inline(Vec::new()))),
        [only] if only.comments.is_empty() => assignments(only).map(|_| Box::new(only.value.clone())),
        _ => None,
    };
    Some(Value::If { guard: guard.clone(), then: table(then)?, otherwise: Some(table(otherwise)?) })
}
