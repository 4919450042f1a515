//! The document while it is being filled.

use toxfmt_tox::keys::{Key, ValueType};

use crate::lower::setting::Outcome;
use crate::read::line::Comment;
use crate::read::slot::Slot;
use crate::resolve::view::Resolved;
use crate::sink::{Sink, Trace};
use crate::tree::document::{Document, Row};
use crate::tree::marks::add_marks;
use crate::tree::value::Value;

pub(super) struct Tables<'a> {
    pub document: Document,
    /// Keys that no one value of their table can serve.
    pub per_env: Vec<TableKey>,
    file: &'a Resolved<'a>,
    sink: &'a Sink<'a>,
}

/// A key of one table, with the entry that it comes from.
#[derive(Clone, Copy)]
pub(super) struct TableKey {
    pub home: usize,
    pub key: &'static Key,
    pub slot: Slot,
}

impl<'a> Tables<'a> {
    pub(super) fn new(file: &'a Resolved<'a>, sink: &'a Sink<'a>) -> Self {
        let mut document = Document::default();
        document.table(&[]);
        Self { document, per_env: Vec::new(), file, sink }
    }

    pub(super) fn add_outcome(&mut self, placed: TableKey, outcome: &Outcome, trace: &Trace) {
        let value = match outcome {
            Outcome::Value(value) => Some(value),
            Outcome::PerEnv { common } => {
                self.per_env.push(placed);
                common.as_ref()
            }
            Outcome::Unset => None,
        };
        if let Some(value) = value {
            self.add_row(&self.file.placement.homes[placed.home].path, placed.key, placed.slot, value.clone(), trace);
        }
    }

    /// Adds a key of tox, with the review marks that lowering it raised.
    pub(super) fn add_row(&mut self, path: &[String], key: &Key, slot: Slot, mut value: Value, trace: &Trace) {
        // The comment beside a value of one line is about all of it, so it is left for the key to take.
        let entry = self.file.config.entry(slot);
        if let Some(last) = value.items_mut().and_then(|items| items.last_mut()).filter(|_| entry.lines.len() == 1) {
            last.comments.beside.take_if(|comment| entry.span.contains(&comment.at));
        }
        let line_count = self.file.config.lines(slot).lines.len();
        let is_tall = match (&value, key.value_type) {
            (Value::Array(items), ValueType::Commands) => items.len() > 1,
            // A long list stays as its author laid it out, so that a change to it is a change of one line.
            (Value::Array(items), ValueType::Deps) => items.len() > 3 && line_count > 3,
            _ => false,
        };
        self.push_row(path, Row { is_tall, ..Row::new(key.name, value, Some(slot)) }, trace);
    }

    pub(super) fn push_row(&mut self, path: &[String], mut row: Row, trace: &Trace) {
        add_marks(&mut row.directives, trace);
        for span in &trace.remarks {
            let text = self.file.config.ini.text[span.clone()].split_whitespace().collect::<Vec<_>>().join(" ");
            row.comments.above.push(Comment { at: span.start, text: text.into(), ends_paragraph: false });
        }
        self.sink.absorb(trace);
        self.document.table(path).rows.push(row);
    }
}
