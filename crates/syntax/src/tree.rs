//! The tree.

use std::borrow::Cow;
use std::iter::once;

use foldhash::HashMap;

use crate::Span;

/// A table with more keys than this gets an index.
const MOST_KEYS_TO_SCAN: usize = 24;

pub struct Document<'a> {
    pub text: &'a str,
    pub root: Node<'a>,
    /// The comments that speak to toxfmt.
    pub directives: Vec<Span>,
    /// What only TOML 1.1 allows.
    pub newer: Vec<Newer>,
}

pub enum Newer {
    /// An inline table with line breaks or a last comma. Making each gap one space mends it, unless it has comments.
    InlineTable {
        span: Span,
        gaps: Vec<Span>,
        has_comments: bool,
    },
    /// `\e` or `\xHH`.
    Escape(Span),
    TimeWithoutSeconds(Span),
}

pub struct Node<'a> {
    /// For a table under a header, from the header to its last key.
    pub span: Span,
    pub value: Value<'a>,
}

/// Tells one node from all others of its document.
pub type NodeId = usize;

pub enum Value<'a> {
    String(Cow<'a, str>),
    Bool(bool),
    Integer(i64),
    Float,
    Time,
    Array(Vec<Node<'a>>),
    Table(Table<'a>),
}

pub struct Table<'a> {
    pub(crate) form: Form,
    pub(crate) entries: Vec<Entry<'a>>,
    index: Option<Box<HashMap<Cow<'a, str>, usize>>>,
}

/// How a table is written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Header,
    /// Only as a part of longer headers.
    Implied,
    Dotted,
    Inline,
}

pub struct Entry<'a> {
    pub key: Cow<'a, str>,
    pub key_span: Span,
    /// Where later headers and dotted keys name it again.
    pub(crate) repeats: Vec<Span>,
    pub node: Node<'a>,
}

impl<'a> Table<'a> {
    pub(crate) fn new(form: Form) -> Self {
        Self { form, entries: Vec::new(), index: None }
    }

    pub(crate) fn position(&self, key: &str) -> Option<usize> {
        match &self.index {
            Some(index) => index.get(key).copied(),
            None => self.entries.iter().position(|entry| entry.key == key),
        }
    }

    pub(crate) fn push(&mut self, key: Cow<'a, str>, key_span: Span, node: Node<'a>) -> usize {
        let at = self.entries.len();
        self.entries.push(Entry { key, key_span, repeats: Vec::new(), node });
        if at >= MOST_KEYS_TO_SCAN {
            // The first time this adds every key so far, and after that only the new one.
            let index = self.index.get_or_insert_default();
            let known = index.len();
            index.extend(self.entries[known..].iter().map(|entry| entry.key.clone()).zip(known..));
        }
        at
    }
}

impl Entry<'_> {
    pub fn key_spans(&self) -> impl Iterator<Item = &Span> {
        once(&self.key_span).chain(&self.repeats)
    }
}

impl<'a> Node<'a> {
    /// A table that no TOML spells, from each entry's key, the place of that key, and its value.
    pub fn table(span: Span, form: Form, entries: impl IntoIterator<Item = (Cow<'a, str>, Span, Self)>) -> Self {
        let mut table = Table::new(form);
        entries.into_iter().for_each(|(key, key_span, node)| _ = table.push(key, key_span, node));
        Self { span, value: Value::Table(table) }
    }

    pub fn id(&self) -> NodeId {
        std::ptr::from_ref(self).addr()
    }

    pub fn as_str(&self) -> Option<&str> {
        if let Value::String(text) = &self.value { Some(text) } else { None }
    }

    pub fn is_true(&self) -> bool {
        matches!(self.value, Value::Bool(true))
    }

    pub fn is_array(&self) -> bool {
        matches!(self.value, Value::Array(_))
    }

    pub fn is_table(&self) -> bool {
        self.form().is_some()
    }

    pub fn form(&self) -> Option<Form> {
        if let Value::Table(table) = &self.value { Some(table.form) } else { None }
    }

    pub fn items(&self) -> &[Self] {
        if let Value::Array(items) = &self.value { items } else { &[] }
    }

    pub fn entries(&self) -> &[Entry<'a>] {
        if let Value::Table(table) = &self.value { &table.entries } else { &[] }
    }

    pub fn children(&self) -> impl Iterator<Item = &Self> {
        self.items().iter().chain(self.entries().iter().map(|entry| &entry.node))
    }

    pub fn entry(&self, key: &str) -> Option<&Entry<'a>> {
        let Value::Table(table) = &self.value else { return None };
        table.position(key).map(|at| &table.entries[at])
    }

    pub fn get(&self, key: &str) -> Option<&Self> {
        self.entry(key).map(|entry| &entry.node)
    }

    pub fn get_str(&self, key: &str) -> Option<&str> {
        self.get(key)?.as_str()
    }
}

impl<'a> Document<'a> {
    /// The node as it is written.
    pub fn source(&self, node: &Node) -> &'a str {
        &self.text[node.span.clone()]
    }

    /// The whole lines of `span`, if they hold nothing else.
    pub fn own_lines(&self, span: &Span) -> Option<Span> {
        let before = self.text[..span.start].trim_end_matches([' ', '\t']);
        let after = self.text[span.end..].trim_start_matches([' ', '\t', '\r']).strip_prefix('\n')?;
        (before.is_empty() || before.ends_with('\n')).then(|| before.len()..self.text.len() - after.len())
    }

    /// Where the bytes `part` of a string's value stand; `None` if the string has escapes.
    pub fn exact_span(&self, node: &Node, part: &Span) -> Option<Span> {
        let Value::String(Cow::Borrowed(value)) = node.value else { return None };
        // A string without escapes is a slice of the text, so its address gives its place.
        let start = value.as_ptr().addr().checked_sub(self.text.as_ptr().addr())?;
        node.span.contains(&start).then(|| start + part.start..start + part.end)
    }

    /// As `exact_span`, or else the whole string.
    pub fn span_in(&self, node: &Node, part: &Span) -> Span {
        self.exact_span(node, part).unwrap_or_else(|| node.span.clone())
    }
}
