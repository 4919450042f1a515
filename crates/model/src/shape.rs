//! What tox expects at a place, and what it finds there.

use toxfmt_syntax::{Node, Value};
use toxfmt_tox::keys::ValueType;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Shape {
    Bool,
    Int,
    Float,
    Text,
    Texts,
    TextOrTexts,
    TextMap,
    Commands,
    Command,
    Word,
    Labels,
    EnvList,
    /// A name, or a table that makes names.
    EnvItem,
    SetEnv,
    /// One table in the list form of `set_env`.
    Variables,
    Variable,
    /// What a substitution puts into a string.
    Any,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Found {
    Bool,
    Int,
    Float,
    Time,
    Text,
    /// The empty string that an `if` without `else` gives.
    Nothing,
    /// A list of strings.
    Words,
    /// A list of lists.
    Commands,
    /// Any other list.
    List,
    Table,
}

impl Shape {
    pub fn of(value_type: ValueType) -> Self {
        match value_type {
            ValueType::Bool => Self::Bool,
            ValueType::Int => Self::Int,
            ValueType::Float => Self::Float,
            ValueType::String | ValueType::Path => Self::Text,
            ValueType::StringList | ValueType::StringSet | ValueType::Requirements => Self::Texts,
            ValueType::StringOrList | ValueType::Deps => Self::TextOrTexts,
            ValueType::StringMap => Self::TextMap,
            ValueType::EnvList => Self::EnvList,
            ValueType::Command => Self::Command,
            ValueType::Commands => Self::Commands,
            ValueType::SetEnv => Self::SetEnv,
            ValueType::Labels => Self::Labels,
            ValueType::Factors => Self::Any,
        }
    }

    /// The shape of an item, if this is a list.
    pub fn item(self) -> Self {
        match self {
            Self::Texts | Self::TextOrTexts => Self::Text,
            Self::Commands => Self::Command,
            Self::Command => Self::Word,
            Self::EnvList => Self::EnvItem,
            Self::SetEnv => Self::Variables,
            _ => Self::Any,
        }
    }

    pub fn takes(self, found: Found) -> bool {
        use Shape as S;
        match found {
            _ if self == S::Any => true,
            Found::Bool => self == S::Bool,
            Found::Int => matches!(self, S::Int | S::Float),
            Found::Float => self == S::Float,
            Found::Time => false,
            // tox converts a string to a number, so that a substitution can give one.
            Found::Text => matches!(self, S::Int | S::Float | S::Word | S::EnvItem) || self.takes(Found::Nothing),
            Found::Nothing => matches!(self, S::Text | S::TextOrTexts | S::SetEnv | S::Variable),
            Found::Words => self.item() != S::Any && self != S::Commands,
            Found::Commands => self.item() != S::Any && self != S::Command,
            Found::List => self.item() != S::Any,
            Found::Table => {
                matches!(self, S::TextMap | S::Labels | S::EnvItem | S::SetEnv | S::Variables | S::Variable)
            }
        }
    }

    /// In words, and a value of it.
    pub fn describe(self) -> (&'static str, &'static str) {
        match self {
            Self::Bool => ("true or false", "true"),
            Self::Int => ("a whole number", "2"),
            Self::Float => ("a number", "0.5"),
            Self::Text | Self::Word | Self::Variable | Self::Any => ("a string", r#""text""#),
            Self::Texts | Self::TextOrTexts => ("a list of strings", r#"["a", "b"]"#),
            Self::TextMap | Self::SetEnv | Self::Variables => ("a table of strings", r#"{ NAME = "1" }"#),
            Self::Commands => ("a list of commands, each a list of words", r#"[["pytest", "-q"]]"#),
            Self::Command => ("a list of words", r#"["pytest", "-q"]"#),
            Self::Labels => ("a table of lists of environments", r#"{ test = ["py313"] }"#),
            Self::EnvList => ("a list of environments", r#"["py313", "lint"]"#),
            Self::EnvItem => ("the name of an environment", r#""3.13""#),
        }
    }
}

impl Found {
    pub fn of(node: &Node) -> Self {
        match &node.value {
            Value::String(_) => Self::Text,
            Value::Bool(_) => Self::Bool,
            Value::Integer(_) => Self::Int,
            Value::Float => Self::Float,
            Value::Time => Self::Time,
            Value::Table(_) => Self::Table,
            // The ends tell enough: an odd item between them is found when the items are visited.
            Value::Array(items) => match items.first().zip(items.last()) {
                Some((first, last)) if first.as_str().is_some() && !last.is_array() => Self::Words,
                Some((first, last)) if first.is_array() && last.as_str().is_none() => Self::Commands,
                _ => Self::List,
            },
        }
    }

    /// What a key of an environment gives once tox has read it.
    pub fn of_key(value_type: ValueType) -> Option<Self> {
        match Shape::of(value_type) {
            Shape::Bool => Some(Self::Bool),
            Shape::Int => Some(Self::Int),
            Shape::Float => Some(Self::Float),
            Shape::Text => Some(Self::Text),
            Shape::Texts | Shape::TextOrTexts | Shape::Command | Shape::EnvList => Some(Self::Words),
            Shape::Commands => Some(Self::Commands),
            _ => None,
        }
    }

    pub fn is_list(self) -> bool {
        matches!(self, Self::Words | Self::Commands | Self::List)
    }

    pub fn describe(self) -> &'static str {
        match self {
            Self::Bool => "true or false",
            Self::Int | Self::Float => "a number",
            Self::Time => "a date or time",
            Self::Text | Self::Nothing => "a string",
            Self::Words => "a list of strings",
            Self::Commands => "a list of lists",
            Self::List => "a list",
            Self::Table => "a table",
        }
    }
}
