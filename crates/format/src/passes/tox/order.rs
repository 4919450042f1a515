//! The canonical order of keys and tables.

use foldhash::HashMap;
use toxfmt_tox::keys::{self, Scope};
use toxfmt_tox::tables::Table;

use super::setting::scope_of_entries;
use super::{env_list, run_order};
use crate::options::Options;
use crate::passes::context::Context;
use crate::passes::sorter::{Alphabetical, Divider, Unsortable};
use crate::syntax::{Comment, Document, Entry, Section, Value};

pub(in crate::passes) fn order_keys(document: &mut Document, context: &mut Context) {
    let options = context.options;
    for section in &mut document.sections {
        if let Some(scope) = scope_of_entries(section) {
            let ranks: Vec<_> =
                section.entries.iter().map(|entry| Some(rank(scope, &entry.keys[0], options))).collect();
            if let Some(order) = Divider::for_tox_keys(options).plan(&section.entries, &ranks, Unsortable::Divides) {
                order.apply(&mut section.entries);
            }
            if options.mimics() {
                section.entries.iter_mut().for_each(mimic_entry);
            }
        }
    }
}

/// Keys without a position follow as they were. tox-toml-fmt sorts them, and counts old names among them.
fn rank<'t>(scope: Scope, name: &'t str, options: &Options) -> (usize, Option<Alphabetical<'t>>) {
    let has_position = || name != "base_python_file" && keys::find(scope, name).is_some_and(|key| key.name == name);
    match keys::position(scope, name).filter(|_| !options.mimics() || has_position()) {
        Some(position) => (position, None),
        None => (usize::MAX, options.mimics().then(|| Alphabetical::plain(name))),
    }
}

/// tox-toml-fmt leaves no blank line between settings.
fn mimic_entry(entry: &mut Entry) {
    *entry.comments.top_blank() = false;
    order_inline_tables(&mut entry.value);
}

/// tox-toml-fmt orders the keys of the inline tables that tox defines, each of which it knows by its first key.
fn order_inline_tables(value: &mut Value) {
    const ORDERS: [&str; 4] = [
        "replace condition of env key name pattern then else default extend marker",
        "prefix start stop",
        "product exclude",
        "value marker",
    ];
    let is_known = |order: &&str| order.split(' ').next().is_some_and(|first| value.get(first).is_some());
    if let (Some(order), Value::Table(list)) = (ORDERS.into_iter().find(is_known), &mut *value) {
        let position = |entry: &Entry| order.split(' ').position(|name| entry.name() == Some(name));
        list.entries.sort_by_cached_key(|entry| position(entry).unwrap_or(usize::MAX));
    }
    value.children_mut().iter_mut().for_each(|child| order_inline_tables(&mut child.value));
}

pub(in crate::passes) fn order_tables(document: &mut Document, context: &mut Context) {
    context.has_ordered_tables = true;
    let options = context.options;
    let listed = env_list::listed_names(document, options);
    let mut first_seen = HashMap::default();
    let mut ranks = Vec::with_capacity(document.sections.len());
    // For each section: how many headings stand above it, and whether it may move among the tables below the last.
    let mut fences: Vec<(usize, bool)> = Vec::with_capacity(document.sections.len());
    let mut headings = 0;
    for (index, section) in document.sections.iter().enumerate() {
        let path = &section.path;
        let table = match Table::of(path) {
            Table::Root if options.mimics() && !path.is_empty() => Table::Unknown,
            table => table,
        };
        let group = if options.mimics() && table == Table::Template { Table::Container } else { table };
        let (own, below) = path.split_at(table.depth());
        let name = own.get(1).map(|name| &**name);
        let in_env_list = name.filter(|_| table == Table::Env).and_then(|name| listed.get(name).copied());
        let by_name = name.filter(|_| options.mimics() && table == Table::Env).map(Alphabetical::plain);
        // Tables that nothing else orders stay as they were, each together with its sub-tables.
        let as_it_was = *first_seen.entry(own).or_insert(index);
        // No table crosses a heading, and the one directly below it stays there, as the comment may be about it alone.
        let is_part_of_earlier = as_it_was < index && table != Table::Unknown;
        let leads = !options.mimics() && table != Table::Root && !is_part_of_earlier && has_heading(section);
        headings += usize::from(leads);
        fences.push(match table {
            Table::Root => (0, false),
            _ if is_part_of_earlier => fences[as_it_was],
            _ => (headings, !leads),
        });
        let sub_table = table.scope().zip(below.first()).map(|(scope, name)| rank(scope, name, options));
        ranks.push((fences[index], group, in_env_list.unwrap_or(usize::MAX), by_name, as_it_was, sub_table, index));
    }
    if !ranks.is_sorted() {
        ranks.sort_unstable();
        let mut sources: Vec<usize> = ranks.into_iter().map(|(.., index)| index).collect();
        run_order::keep(&mut sources, document, context);
        let mut unplaced: Vec<_> = document.sections.drain(..).map(Some).collect();
        document.sections.extend(sources.into_iter().filter_map(|source| unplaced[source].take()));
    }
}

/// Whether a comment stands alone above the table, with a blank line below it. A commented-out table is no heading.
fn has_heading(section: &Section) -> bool {
    let detached = &section.comments.leading[..section.comments.detached()];
    let is_code = |comment: &Comment| {
        comment.is_parked_setting() || comment.directive().is_some() || comment.words().starts_with('[')
    };
    detached.chunk_by(|_, next| !next.blank_above).any(|paragraph| !paragraph.iter().any(is_code))
}
