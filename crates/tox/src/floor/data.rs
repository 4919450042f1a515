//! A configuration as plain data, for a caller that has no text to parse.

use toxfmt_syntax::{Form, Node, Value};

pub enum Data {
    String(String),
    Bool(bool),
    Number,
    Array(Vec<Data>),
    /// Sorted by key.
    Table(Vec<(String, Data)>),
}

impl Data {
    pub fn table(entries: impl IntoIterator<Item = (impl Into<String>, Self)>) -> Self {
        let mut entries: Vec<_> = entries.into_iter().map(|(key, data)| (key.into(), data)).collect();
        entries.sort_by(|(a, _), (b, _)| String::cmp(a, b));
        Self::Table(entries)
    }

    /// The same as a tree whose places are all empty.
    pub(super) fn to_node(&self) -> Node<'_> {
        let value = match self {
            Self::String(text) => Value::String(text.into()),
            Self::Bool(value) => Value::Bool(*value),
            Self::Number => Value::Float,
            Self::Array(items) => Value::Array(items.iter().map(Self::to_node).collect()),
            Self::Table(entries) => {
                let entries = entries.iter().map(|(key, data)| (key.into(), 0..0, data.to_node()));
                return Node::table(0..0, Form::Inline, entries);
            }
        };
        Node { span: 0..0, value }
    }
}
