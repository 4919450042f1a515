//! `reorder_keys` and `reorder_arrays`, for any TOML file.

use super::context::Context;
use super::references::may_read;
use super::sorter::{Divider, Unsortable, keeps_order};
use crate::kind::FileKind;
use crate::syntax::{Document, Entry, List, ScalarKind, Text, Value};

pub(super) fn reorder(document: &mut Document, context: &mut Context) {
    let settings = context.options.settings;
    if !settings.reorder_keys && !settings.reorder_arrays && settings.rules.is_empty() {
        return;
    }
    for section in document.sections.iter_mut().filter(|section| !section.has_broken_part()) {
        if context.options.at(&section.path, &[]).reorder_keys && is_free(&section.path, context) {
            sort_keys(&mut section.entries);
        }
        let mut path = section.path.clone();
        section.entries.iter_mut().for_each(|entry| sort_arrays(entry, &mut path, context));
    }
}

/// Whether the order of what stands at `path` is up to the settings.
fn is_free(path: &[Text], context: &Context) -> bool {
    context.options.kind == FileKind::Other || !may_read(path, &context.references)
}

fn sort_keys(entries: &mut Vec<Entry>) {
    let paths = entries.iter().map(|entry| Some(entry.keys.iter().map(|key| &**key).collect::<Vec<_>>()));
    if let Some(order) = Divider::BlankLine.plan(entries, &paths.collect::<Vec<_>>(), Unsortable::Divides) {
        order.apply(entries);
    }
}

fn sort_arrays<'a>(entry: &mut Entry<'a>, path: &mut Vec<Text<'a>>, context: &mut Context) {
    if keeps_order(entry) {
        return;
    }
    path.extend(entry.keys.iter().cloned());
    if let Value::Array(list) = &mut entry.value
        && context.options.at(path, &[]).reorder_arrays
        && is_free(path, context)
    {
        context.is_digest_stale |= sort_items(list);
    }
    entry.value.children_mut().iter_mut().for_each(|child| sort_arrays(child, path, context));
    path.truncate(path.len() - entry.keys.len());
}

/// Sorts strings by their text and whole numbers by their value; anything else keeps its place.
fn sort_items(list: &mut List) -> bool {
    list.has_free_order = true;
    let keys = list.entries.iter().map(|item| match &item.value {
        Value::String(text) => Some((Some(&**text), 0)),
        Value::Scalar(ScalarKind::Integer, raw, _) => Some((None, raw.replace('_', "").parse::<i64>().ok()?)),
        _ => None,
    });
    let order = Divider::BlankLine.plan(&list.entries, &keys.collect::<Vec<_>>(), Unsortable::Divides);
    let has_runs = |list: &List| list.entries.iter().skip(1).any(|item| item.comments.blank_above);
    let had_runs = has_runs(list);
    let is_changed = order.map(|order| order.apply(&mut list.entries)).is_some();
    // On one line, the runs would be lost.
    list.trailing_comma |= had_runs || has_runs(list);
    is_changed
}
