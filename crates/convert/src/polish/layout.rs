//! Line breaks that the formatter cannot choose by itself.

use toxfmt_tox::keys::{self, Scope, ValueType};

use crate::tree::document::{Document, Row};
use crate::tree::marks::Directive;
use crate::tree::value::Item;
use crate::tree::width::{item_width, width};

/// Fewer names than this read well one to a line.
const FEWEST_PACKED: usize = 6;

pub(super) fn break_lines(document: &mut Document, columns: usize) {
    for table in &mut document.tables {
        let scope = if table.path.is_empty() { Scope::Core } else { Scope::Env };
        for row in &mut table.rows {
            if keys::find(scope, &row.key).is_some_and(|key| key.value_type == ValueType::EnvList) {
                pack_names(row, columns);
            }
        }
    }
}

/// A long list of names keeps the author's lines, and a long line is broken where its first factor changes.
fn pack_names(row: &mut Row, columns: usize) {
    let is_wide = row.key.len() + " = ".len() + width(&row.value) > columns;
    let Some(items) = row.value.items_mut() else { return };
    let names = items.iter().filter(|item| item.value.as_plain().is_some()).count();
    let has_shared_line = items.iter().skip(1).any(|item| !item.comments.starts_line);
    if !is_wide || names < FEWEST_PACKED || !has_shared_line {
        items.iter_mut().for_each(|item| item.comments.starts_line = false);
        row.is_tall |= is_wide;
        return;
    }
    for line in items.chunk_by_mut(|_, next| !next.comments.starts_line) {
        let is_long = line.iter().map(|item| item_width(item) + ", ".len()).sum::<usize>() > columns;
        let first_factor = |item: &Item| item.value.as_plain().map(|name| name.split('-').next().map(str::to_owned));
        let runs: Vec<&mut [Item]> =
            line.chunk_by_mut(|a, b| first_factor(a).is_some() && first_factor(a) == first_factor(b)).collect();
        // A table, or three names with one first factor in a long line, get a line of their own.
        let mut follows_run = true;
        for run in runs {
            let stands_apart = first_factor(&run[0]).is_none() || (is_long && run.len() > 2);
            run[0].comments.starts_line |= std::mem::replace(&mut follows_run, stands_apart) || stands_apart;
        }
    }
    // The formatter packs only what it does not sort.
    row.directives.push(Directive::KeepOrder);
}
