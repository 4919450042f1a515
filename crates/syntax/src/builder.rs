//! Puts headers and entries together into one tree, and refuses a key that is defined twice.

use std::borrow::Cow;

use crate::tree::{Form, Node, Value};
use crate::{Error, Span, code};

/// A key and its place.
pub type Key<'a> = (Cow<'a, str>, Span);

pub struct TreeBuilder<'a> {
    root: Node<'a>,
    /// The way from the root to the table of the last header.
    section: Vec<usize>,
}

impl Default for TreeBuilder<'_> {
    fn default() -> Self {
        Self { root: Node::table(0..0, Form::Header, []), section: Vec::new() }
    }
}

impl<'a> TreeBuilder<'a> {
    /// How many tables enclose the next entry.
    pub(crate) fn depth(&self) -> usize {
        self.section.len()
    }

    /// Goes to the table of a header, or with no keys to the root.
    pub fn open(&mut self, keys: Vec<Key<'a>>, is_array: bool, span: Span) -> Result<(), Error> {
        let (mut node, mut way, count) = (&mut self.root, Vec::new(), keys.len());
        for (key, key_span) in keys {
            let is_last = way.len() + 1 == count;
            let Value::Table(parent) = &mut node.value else { return Err(defined_twice(&key, key_span)) };
            let found = parent.position(&key);
            let at = found.unwrap_or_else(|| {
                let list = Node { span: span.clone(), value: Value::Array(Vec::new()) };
                let new = if is_last && is_array { list } else { Node::table(key_span.clone(), Form::Implied, []) };
                parent.push(key.clone(), key_span.clone(), new)
            });
            let entry = &mut parent.entries[at];
            entry.repeats.extend(found.map(|_| key_span.clone()));
            // Only a list that headers have made can be added to; one in brackets is closed.
            let is_open_list =
                entry.node.items().last().map_or(found.is_none(), |last| last.form() == Some(Form::Header));
            match &mut entry.node.value {
                Value::Array(items) if is_open_list && is_last && is_array => {
                    items.push(Node::table(span.clone(), Form::Header, []))
                }
                Value::Array(_) if is_open_list && !is_last => {}
                Value::Table(inner) if is_last && !is_array && inner.form == Form::Implied => {
                    (inner.form, entry.node.span) = (Form::Header, span.clone());
                }
                Value::Table(inner) if !is_last && inner.form != Form::Inline => {}
                _ => return Err(defined_twice(&key, key_span)),
            }
            way.push(at);
            node = descend(node, at);
        }
        self.section = way;
        Ok(())
    }

    /// Adds an entry to the table of the last header.
    pub fn add(&mut self, keys: Vec<Key<'a>>, node: Node<'a>) -> Result<(), Error> {
        let section = self.section.iter().fold(&mut self.root, |node, &at| descend(node, at));
        section.span.end = node.span.end;
        section.assign(keys, node)
    }

    pub fn finish(self) -> Node<'a> {
        self.root
    }
}

impl<'a> Node<'a> {
    /// Puts `node` into this table under dotted keys.
    pub fn assign(&mut self, mut keys: Vec<Key<'a>>, node: Self) -> Result<(), Error> {
        let mut parent = self;
        let (last, last_span) = keys.pop().ok_or_else(|| Error::invalid("missing key", node.span.clone()))?;
        for (key, span) in keys {
            let Value::Table(table) = &mut parent.value else { return Err(defined_twice(&key, span)) };
            let at = match table.position(&key) {
                Some(at) if matches!(table.entries[at].node.form(), Some(Form::Dotted | Form::Implied)) => {
                    table.entries[at].repeats.push(span);
                    at
                }
                Some(_) => return Err(defined_twice(&key, span)),
                None => table.push(key, span.clone(), Node::table(span, Form::Dotted, [])),
            };
            parent = descend(parent, at);
        }
        match &mut parent.value {
            Value::Table(table) if table.position(&last).is_none() => _ = table.push(last, last_span, node),
            _ => return Err(defined_twice(&last, last_span)),
        }
        Ok(())
    }
}

/// The value of a table's entry; of an array of tables, the last.
fn descend<'n, 'a>(node: &'n mut Node<'a>, at: usize) -> &'n mut Node<'a> {
    let child = match node {
        Node { value: Value::Table(table), .. } => &mut table.entries[at].node,
        other => other,
    };
    match (child.items().len().checked_sub(1), child) {
        (Some(last), Node { value: Value::Array(items), .. }) => &mut items[last],
        (_, other) => other,
    }
}

fn defined_twice(key: &str, span: Span) -> Error {
    Error {
        remedy: "keep one of the two".to_owned(),
        ..Error::invalid(format!("{} is defined twice", code(key)), span)
    }
}
