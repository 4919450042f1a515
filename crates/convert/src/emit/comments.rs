//! Finds a place for each comment that did not travel with a line of a value.

use foldhash::{HashMap, HashSet};
use toxfmt_ini_reader::Entry;
use toxfmt_tox::keys::{self, Scope};
use toxfmt_tox::tables;

use crate::read::line::Comment;
use crate::read::lines;
use crate::read::sections::{Dialect, Kind, is_docker_section};
use crate::read::slot::Slot;
use crate::request::Role;
use crate::resolve::view::Resolved;
use crate::tree::document::{Document, Row};
use crate::tree::value::Value;

/// The sections whose keys and comments the tables must account for.
pub(super) fn translated_sections(file: &Resolved<'_>, roles: &[Role]) -> Vec<usize> {
    let is_taken = |&section: &usize| match file.config.kinds[section] {
        Kind::Defaults => file.config.dialect == Dialect::ToxIni,
        _ => roles[section] == Role::Tox && !is_commented_out(section, file),
    };
    (0..roles.len()).filter(is_taken).collect()
}

/// Whether the section ends the file as comments, because no table can stand for it.
fn is_commented_out(section: usize, file: &Resolved<'_>) -> bool {
    match file.config.kinds[section] {
        Kind::Env => file.placement.of_section(section).is_none(),
        Kind::Plugin => is_docker_section(file.config.ini.sections[section].name),
        _ => false,
    }
}

/// Places the comments of the `translated` sections, and ends the file with the `foreign` ones as comments.
pub(super) fn place(document: &mut Document, file: &Resolved<'_>, translated: &[usize], foreign: &[usize]) {
    let ini = file.config.ini;
    if file.config.dialect == Dialect::ToxIni {
        document.opening = converted(&ini.opening);
    }
    place_in_tables(document, file, translated);
    keep_banner_on_top(document);
    let foreign: HashSet<&usize> = foreign.iter().collect();
    for index in (0..ini.sections.len()).filter(|index| is_commented_out(*index, file) || foreign.contains(index)) {
        let text = ini.text[ini.sections[index].span.clone()].trim_end();
        document.closing.push(text.replace("\r\n", "\n").replace('\r', "\n"));
    }
    // The formatter would take a comment above the first key for the file's own, and leave it behind.
    document.table(&[]).rows.sort_by_cached_key(|row| keys::position(Scope::Core, &row.key).unwrap_or(usize::MAX));
    // To the formatter a comment below a key belongs to the next one, so that key must be in its final place already.
    for table in document.tables.iter_mut().filter(|table| tables::Table::of(&table.path).scope() == Some(Scope::Env)) {
        if table.rows.iter().any(has_comments_below) {
            table.rows.sort_by_cached_key(|row| keys::position(Scope::Env, &row.key).unwrap_or(usize::MAX));
        }
    }
    document.drop_empty_tables();
}

/// A paragraph that stands alone above the first key of `[tox]` is about the file, so `requires` must not push it down.
fn keep_banner_on_top(document: &mut Document) {
    let root = document.table(&[]);
    let first = root.rows.iter_mut().filter_map(|row| Some((row.origin?.entry, row))).min_by_key(|(entry, _)| *entry);
    if let Some((0, row)) = first
        && let Some(last) = row.comments.above.iter().rposition(|comment| comment.ends_paragraph)
    {
        root.comments.above.extend(row.comments.above.drain(..=last));
    }
}

fn place_in_tables(document: &mut Document, file: &Resolved<'_>, sections: &[usize]) {
    let placed = placed_in_values(document);
    let (mut rows, mut tables) = (HashMap::default(), HashMap::default());
    for (table_index, table) in document.tables.iter().enumerate() {
        tables.entry(table.section).or_insert(table_index);
        for (row_index, row) in table.rows.iter().enumerate() {
            rows.entry(row.origin.map(Slot::origin)).or_insert((table_index, row_index));
        }
    }
    for &index in sections {
        // The comments of a key that is gone go to the next key.
        let mut waiting = Vec::new();
        for slot in file.config.own_slots(index) {
            let entry = file.config.entry(slot);
            waiting.extend(lines::comments(entry).into_iter().filter(|comment| !placed.contains(&comment.at)));
            if let Some(&(table, row)) = rows.get(&Some(slot)) {
                put_around(&mut document.tables[table].rows[row], entry, std::mem::take(&mut waiting));
            }
        }
        let section = &file.config.ini.sections[index];
        let table = &mut document.tables[tables.get(&Some(index)).copied().unwrap_or(0)];
        table.comments.above.extend(converted(&section.leading));
        let after_header = converted(&section.after_header).pop();
        table.comments.above.extend(after_header.and_then(|comment| table.comments.beside.replace(comment)));
        let trailing = converted(&section.trailing).into_iter().filter(|comment| !placed.contains(&comment.at));
        table.comments.below.extend(waiting.into_iter().chain(trailing));
    }
}

/// Puts the entry's comments above, beside and below its row. Those of dropped keys above it come first in `comments`.
fn put_around(row: &mut Row, entry: &Entry<'_>, mut comments: Vec<Comment>) {
    let first_below = entry.trailing.first().map_or(usize::MAX, |comment| comment.span.start);
    let below = comments.split_off(comments.partition_point(|comment| comment.at < first_below));
    let is_one_line = entry.lines.len() == 1 && !matches!(row.value, Value::Fields(_));
    let beside = || comments.pop_if(|comment| is_one_line && comment.at > entry.span.start);
    row.comments.beside = row.comments.beside.take().or_else(beside);
    row.comments.above.splice(..0, comments);
    put_below(row, below);
}

fn has_comments_below(row: &Row) -> bool {
    let last_field = if let Value::Fields(fields) = &row.value { fields.last() } else { None };
    !row.comments.below.is_empty() || last_field.is_some_and(|(_, item)| !item.comments.below.is_empty())
}

fn converted<'a>(comments: impl IntoIterator<Item = &'a toxfmt_ini_reader::Comment<'a>>) -> Vec<Comment> {
    comments.into_iter().map(Comment::from).collect()
}

fn put_below(row: &mut Row, comments: Vec<Comment>) {
    let is_empty_list = row.value == Value::Array(Vec::new());
    let last = match &mut row.value {
        Value::Array(items) => items.last_mut(),
        Value::Fields(fields) => fields.last_mut().map(|(_, item)| item),
        _ => None,
    };
    let place = match last {
        Some(last) => &mut last.comments.below,
        None if is_empty_list && !row.in_empty_array.is_empty() => &mut row.in_empty_array,
        None if is_empty_list => &mut row.comments.above,
        None => &mut row.comments.below,
    };
    let has_parked_lines = !place.is_empty();
    place.extend(comments);
    // Switched-off lines are here already, and each sentence must stay above the line that it is about.
    if has_parked_lines {
        place.sort_by_cached_key(|comment| comment.at);
    }
}

fn placed_in_values(document: &mut Document) -> HashSet<usize> {
    let mut placed = HashSet::default();
    for row in document.tables.iter_mut().flat_map(|table| &mut table.rows) {
        placed.extend(row.comments.iter().chain(&row.in_empty_array).map(|comment| comment.at));
        row.value.each_item(&mut |item| placed.extend(item.comments.iter().map(|comment| comment.at)));
    }
    placed
}
