//! The mappings of tox-gh and tox-gh-actions, from lines or from a table.

use toxfmt_model::Config;
use toxfmt_syntax::Node;
use toxfmt_tox::plugins::Mapping;

use crate::finding::Span;
use crate::ini::{IniEntry, IniFile, between_commas};

pub(in crate::rules) struct Value<'c> {
    pub key_span: Span,
    /// It maps the values of a variable, and not versions of Python.
    pub is_of_variable: bool,
    pub rows: Vec<Row<'c>>,
    /// The lines that lack the plugin's separator.
    pub odd_lines: Vec<Span>,
}

pub(in crate::rules) struct Row<'c> {
    pub key: &'c str,
    pub key_span: Span,
    /// Each still has its braces. `None` if a table makes some of them.
    pub items: Option<Vec<(&'c str, Span)>>,
}

/// What the plugin can read of its mapping. A value of the wrong type gives nothing.
pub(in crate::rules) fn values<'c>(config: &'c Config, ini: Option<&'c IniFile>, mapping: &Mapping) -> Vec<Value<'c>> {
    let tables = [(Some(mapping.table), false), (mapping.variables, true)];
    let mut found = Vec::new();
    for (table, is_of_variable) in tables.into_iter().filter_map(|(table, kind)| Some((table?, kind))) {
        let is_read = |key: &str| is_of_variable || key == mapping.key;
        let value = |key_span: &Span| Value {
            key_span: key_span.clone(),
            is_of_variable,
            rows: Vec::new(),
            odd_lines: Vec::new(),
        };
        if let Some(ini) = ini {
            let entries = ini.section(table).into_iter().flat_map(|section| &section.entries);
            let read = |entry: &'c IniEntry| {
                let lines = entry.lines.iter().map(|line| line.code);
                with_lines(value(&entry.key_span), lines, mapping, |part| ini.place(part))
            };
            found.extend(entries.filter(|entry| is_read(entry.name)).map(read));
            continue;
        }
        for entry in
            config.layout.root.get(table).map_or(&[][..], Node::entries).iter().filter(|entry| is_read(&entry.key))
        {
            let (node, value) = (&entry.node, value(&entry.key_span));
            match node.as_str() {
                Some(text) if mapping.is_text => {
                    let start = |part: &str| part.as_ptr().addr() - text.as_ptr().addr();
                    let place = |part: &str| config.document.span_in(node, &(start(part)..start(part) + part.len()));
                    found.push(with_lines(
                        value,
                        text.lines().map(str::trim).filter(|line| !line.is_empty()),
                        mapping,
                        place,
                    ));
                }
                None if !mapping.is_text => found.push(Value { rows: rows_of_table(node), ..value }),
                _ => {}
            }
        }
    }
    found
}

/// `place` finds a slice of the lines in the file.
fn with_lines<'c>(
    mut value: Value<'c>,
    lines: impl Iterator<Item = &'c str>,
    mapping: &Mapping,
    place: impl Fn(&str) -> Span,
) -> Value<'c> {
    for line in lines {
        match line.split_once(mapping.separator) {
            Some((key, list)) => {
                let items = between_commas(list, 0..list.len()).into_iter().map(|part| list[part].trim());
                let items = items.filter(|item| !item.is_empty()).map(|item| (item, place(item))).collect();
                value.rows.push(Row { key: key.trim(), key_span: place(key.trim()), items: Some(items) });
            }
            // tox follows a reference for tox-gh, and a backslash for both.
            None if line.starts_with("{[") || value.rows.last().is_some_and(ends_in_backslash) => {}
            None => value.odd_lines.push(place(line)),
        }
    }
    value
}

fn ends_in_backslash(row: &Row) -> bool {
    row.items.iter().flatten().last().is_some_and(|(item, _)| item.ends_with('\\'))
}

pub(super) fn rows_of_table<'c>(table: &'c Node) -> Vec<Row<'c>> {
    let items = |list: &'c Node| list.items().iter().map(|item| Some((item.as_str()?, item.span.clone()))).collect();
    let row = |entry: &'c toxfmt_syntax::Entry| Row {
        key: &entry.key,
        key_span: entry.key_span.clone(),
        items: entry.node.is_array().then(|| items(&entry.node)).flatten(),
    };
    table.entries().iter().map(row).collect()
}
