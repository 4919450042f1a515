//! The tables of a summary.

use std::collections::BTreeSet;

use dialoguer::console::measure_text_width;

use crate::message::{Message, Place};
use crate::report::escape;

/// A row for each message: its place, and its text. The calls of a matrix make many that say the same.
pub(super) fn located<'a>(messages: impl Iterator<Item = &'a Message>) -> Vec<String> {
    let mut seen = BTreeSet::new();
    let row = |message: &Message| {
        let place = message.place.as_ref().map(Place::with_line).unwrap_or_default();
        vec![escape(&place).into_owned(), escape(&message.text).into_owned()]
    };
    table(messages.map(row).filter(|row| seen.insert(row.clone())).collect())
}

/// Indented rows whose cells line up.
pub(super) fn table(rows: Vec<Vec<String>>) -> Vec<String> {
    let columns = rows.first().map_or(0, Vec::len);
    let width = |column: usize| rows.iter().map(|row| measure_text_width(&row[column])).max().unwrap_or(0);
    let widths: Vec<_> = (0..columns).map(width).collect();
    let line = |row: &Vec<String>| {
        let padded =
            |(cell, width): (&String, &usize)| format!("  {cell}{}", " ".repeat(width - measure_text_width(cell)));
        row.iter().zip(&widths).map(padded).collect::<String>().trim_end().to_owned()
    };
    rows.iter().map(line).collect()
}
