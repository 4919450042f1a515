//! The values of GitHub's expressions.

use std::rc::Rc;

use crate::facts::word::Word;
use crate::yaml::{Kind, Node, Style};

#[derive(Debug, Clone, Default)]
pub(super) enum Value {
    #[default]
    Unknown,
    Null,
    Bool(bool),
    /// Numbers too, as they are written.
    Text(Word),
    List(Rc<[Value]>),
    /// With the value of any other key: unknown, or null.
    Map(Rc<[(String, Value)]>, Rc<Value>),
}

impl Value {
    pub(super) fn map(entries: impl IntoIterator<Item = (String, Self)>) -> Self {
        Self::Map(entries.into_iter().collect(), Rc::new(Self::Null))
    }

    /// One that has more keys than these.
    pub(super) fn partial_map(entries: impl IntoIterator<Item = (String, Self)>) -> Self {
        Self::Map(entries.into_iter().collect(), Rc::new(Self::Unknown))
    }

    pub(super) fn get(&self, key: &str) -> Self {
        match self {
            Self::Map(entries, other) => entries
                .iter()
                .rfind(|(name, _)| name.eq_ignore_ascii_case(key))
                .map_or(&**other, |(_, value)| value)
                .clone(),
            Self::List(_) if key == "*" => Self::Unknown,
            Self::List(items) => {
                key.parse().ok().and_then(|index: usize| items.get(index)).cloned().unwrap_or(Self::Null)
            }
            Self::Unknown => Self::Unknown,
            _ => Self::Null,
        }
    }

    pub(super) fn entries(&self) -> &[(String, Self)] {
        if let Self::Map(entries, _) = self { entries } else { &[] }
    }

    /// As it appears in a text.
    pub(super) fn word(&self) -> Option<Word> {
        match self {
            Self::Null => Some(Word::default()),
            Self::Bool(value) => Some(Word::plain(value.to_string())),
            Self::Text(word) => Some(word.clone()),
            _ => None,
        }
    }

    pub(super) fn text(&self) -> Option<String> {
        self.word()?.text()
    }

    pub(super) fn truth(&self) -> Option<bool> {
        match self {
            Self::Unknown => None,
            Self::Null => Some(false),
            Self::Bool(value) => Some(*value),
            Self::Text(word) => word.text().map(|text| !text.is_empty() && text != "0"),
            Self::List(_) | Self::Map(..) => Some(true),
        }
    }

    pub(super) fn equals(&self, other: &Self) -> Option<bool> {
        match (self, other) {
            (Self::Bool(value), Self::Null) | (Self::Null, Self::Bool(value)) => Some(!value),
            _ => Some(self.text()?.eq_ignore_ascii_case(&other.text()?)),
        }
    }

    /// For a person.
    pub(super) fn shown(&self) -> Word {
        match self {
            Self::List(items) => Word::joined(items.iter().map(Self::shown), ", "),
            Self::Map(entries, _) => Word::joined(entries.iter().map(|(_, value)| value.shown()), ", "),
            _ => self.word().unwrap_or_else(|| Word::unknown("?")),
        }
    }
}

/// A node as a value. `text_value` makes that of a scalar that is neither a boolean nor null.
pub(super) fn plain_value(node: &Node, text_value: &mut impl FnMut(&Node) -> Value) -> Value {
    match &node.kind {
        Kind::Scalar(text, Style::Plain) if matches!(text.as_str(), "true" | "True" | "false" | "False") => {
            Value::Bool(text.len() == 4)
        }
        Kind::Scalar(text, Style::Plain) if matches!(text.as_str(), "" | "~" | "null") => Value::Null,
        Kind::Scalar(..) => text_value(node),
        Kind::List { .. } => Value::List(node.items().map(|item| plain_value(item, text_value)).collect()),
        Kind::Map { .. } => {
            Value::map(node.entries().into_iter().map(|(key, value)| (key.to_owned(), plain_value(value, text_value))))
        }
    }
}
