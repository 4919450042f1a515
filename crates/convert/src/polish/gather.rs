//! Many environments that need next to nothing get one line each in `[env]`, in the place of a table each.

use std::ops::Range;

use foldhash::{HashMap, HashSet};

use super::notes::PolishNote;
use crate::Error;
use crate::resolve::labels;
use crate::resolve::view::Resolved;
use crate::sink::Sink;
use crate::tree::document::{Document, Row, Table};
use crate::tree::marks::Directive;
use crate::tree::value::{Item, Value};
use crate::tree::width::width;

/// `[env]` takes a directive and some explaining, so it must save this many lines. Otherwise plain headers read better.
const FEWEST_LINES_SAVED: usize = 9;

/// A table of its own takes a blank line and a header; an empty one needs the header in any case.
fn lines_saved<'t>(tables: impl Iterator<Item = &'t Table>) -> usize {
    tables.map(|table| if table.rows.is_empty() { 1 } else { 2 }).sum()
}

pub(super) fn gather_small_tables(document: &mut Document, file: &Resolved<'_>, columns: usize) -> Result<(), Error> {
    let is_small = |table: &Table| is_small(table, columns);
    if lines_saved(document.tables.iter().filter(|table| is_small(table))) < FEWEST_LINES_SAVED {
        return Ok(());
    }
    // `env_list` orders its own names. Only the tables of a label's other members must keep their order.
    let listed: HashSet<&String> = file.envs.listed[..file.envs.default_count].iter().collect();
    let ordered: HashSet<String> =
        labels::ordered_groups(file)?.into_iter().flatten().filter(|name| !listed.contains(name)).collect();
    let is_ordered = |table: &Table| table.env_name().is_some_and(|name| ordered.contains(name));
    let members = document.tables.iter().map(|table| is_ordered(table).then(|| is_small(table)));
    let run = best_run(&members.collect::<Vec<_>>());
    let moves = |(index, table): (usize, &Table)| is_small(table) && (!is_ordered(table) || run.contains(&index));
    let moving: Vec<bool> = document.tables.iter().enumerate().map(moves).collect();
    // `[env]` goes where that run of tables ends, counted among the tables that stay.
    let place = moving[..run.end].iter().filter(|moves| !**moves).count();
    if lines_saved(document.tables.iter().zip(&moving).filter(|(_, moves)| **moves).map(|(table, _)| table))
        < FEWEST_LINES_SAVED
    {
        return Ok(());
    }
    document.rearrange(|tables| {
        let mut moving = moving.into_iter();
        let small: Vec<Table> = tables.extract_if(.., |_| moving.next() == Some(true)).collect();
        let has_empty = small.iter().any(|table| table.rows.is_empty());
        let explanation = has_empty.then_some(
            "`tox -e` rejects a factor that only conditions name, unless it has an entry here; `{}` is enough.",
        );
        let rows = small.into_iter().filter_map(as_row).collect();
        tables.insert(
            place,
            Table {
                path: vec!["env".to_owned()],
                rows,
                explanation,
                directive: Some(Directive::KeepInline),
                ..Table::default()
            },
        );
    });
    Ok(())
}

/// `[env]` stands in one place, and a label's members must keep their order around it, so only one run of their small
/// tables can go there. For each table, `members` says whether it is small, or `None` if no label runs it.
fn best_run(members: &[Option<bool>]) -> Range<usize> {
    let mut start = 0;
    let runs = members.split(|member| *member == Some(false)).map(|run| {
        let range = start..start + run.len();
        start = range.end + 1;
        (run.iter().flatten().count(), range)
    });
    runs.max_by_key(|(count, _)| *count).map(|(_, range)| range).unwrap_or_default()
}

fn is_small(table: &Table, columns: usize) -> bool {
    let Some(name) = table.env_name().filter(|_| table.section.is_none() && table.comments.is_empty()) else {
        return false;
    };
    let is_one_line = |row: &Row| {
        let fits = name.len() + row.key.len() + "\"\". = ".len() + width(&row.value) <= columns;
        fits && row.comments.is_empty() && row.directives.is_empty() && !matches!(row.value, Value::Fields(_))
    };
    table.rows.iter().filter(|row| row.key != "base").count() <= 1 && table.rows.iter().all(is_one_line)
}

fn as_row(table: Table) -> Option<Row> {
    let (name, origin) = (table.env_name()?.to_owned(), table.rows.iter().rev().find_map(|row| row.origin));
    let fields = table.rows.into_iter().map(|row| (row.key, Item::one(row.value))).collect();
    Some(Row::new(&name, Value::Fields(fields), origin))
}

/// Labels keep their order. Says so if other sections' environments have changed places.
pub(super) fn note_listing_order(document: &Document, file: &Resolved<'_>, sink: &Sink<'_>) {
    let ranks: HashMap<&str, usize> =
        file.envs.listed[file.envs.default_count..].iter().map(String::as_str).zip(0..).collect();
    // tox lists the names that have a table or an entry first, and generated ones after them.
    let own = document.tables.iter().flat_map(|table| match table.path.as_slice() {
        [parent] if parent == "env" => table.rows.iter().map(|row| row.key.clone()).collect(),
        _ => Vec::from_iter(table.env_name().map(str::to_owned)),
    });
    let mut seen = HashSet::default();
    let names = own.chain(document.tables.iter().flat_map(Table::generated_names));
    let names: Vec<String> =
        names.filter(|name| ranks.contains_key(name.as_str()) && seen.insert(name.clone())).collect();
    if let Some([other, name]) = names.windows(2).find(|pair| ranks[pair[0].as_str()] > ranks[pair[1].as_str()])
        && let Some(section) = file.config.env_section(name)
    {
        sink.note(PolishNote::ListingOrder { name, other }, &file.config.ini.sections[section].header);
    }
}
