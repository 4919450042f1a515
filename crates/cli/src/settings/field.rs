//! The types of settings: what each accepts, and where it goes in the formatter's `Settings`.

use serde::Serialize;
use toxfmt_format::{Packing, Settings, Style, TableFormat};

/// The largest count, as in tox-toml-fmt.
pub(super) const MAX_COUNT: usize = 10_000;

const STYLES: [&str; 2] = ["default", "tox-toml-fmt"];
const TABLE_FORMATS: [&str; 2] = ["short", "long"];
pub(super) const AUTO: &str = "auto";

/// A value as a settings file has it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[serde(untagged)]
pub(crate) enum Value {
    Bool(bool),
    Count(usize),
    Text(String),
    List(Vec<String>),
}

type Lens<T> = fn(&mut Settings) -> &mut T;

#[derive(Debug, Clone, Copy)]
pub(crate) enum Field {
    Switch(Lens<bool>),
    Count(Lens<usize>),
    /// Blank lines: a count, or a string of as many line breaks.
    Spacing(Lens<usize>),
    /// Dotted paths, in which quotes are part of the pattern.
    Patterns(Lens<Vec<String>>),
    Names(Lens<Vec<String>>),
    /// A switch that can also be "auto".
    Packing,
    IndentWidth,
    IndentString,
    Style,
    TableFormat,
}

impl Value {
    pub(super) fn from_toml(item: &toml_edit::Item) -> Option<Self> {
        match item.as_value()? {
            toml_edit::Value::Boolean(value) => Some(Self::Bool(*value.value())),
            toml_edit::Value::Integer(value) => usize::try_from(*value.value()).ok().map(Self::Count),
            toml_edit::Value::String(value) => Some(Self::Text(value.value().clone())),
            toml_edit::Value::Array(items) => {
                items.iter().map(|item| item.as_str().map(str::to_owned)).collect::<Option<_>>().map(Self::List)
            }
            _ => None,
        }
    }

    /// Two lists as one, without repeats; otherwise the stronger value.
    pub(super) fn joined(self, stronger: Self) -> Self {
        match (self, stronger) {
            (Self::List(mut items), Self::List(mut more)) => {
                more.retain(|item| !items.contains(item));
                items.append(&mut more);
                Self::List(items)
            }
            (_, stronger) => stronger,
        }
    }
}

/// As TOML, on one line.
impl std::fmt::Display for Value {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        // JSON's strings are TOML's too, but for DEL.
        let quoted = |text: &String| serde_json::Value::from(text.as_str()).to_string().replace('\x7f', "\\u007f");
        match self {
            Self::Bool(value) => write!(out, "{value}"),
            Self::Count(count) => write!(out, "{count}"),
            Self::Text(text) => write!(out, "{}", quoted(text)),
            Self::List(items) => write!(out, "[{}]", items.iter().map(quoted).collect::<Vec<_>>().join(", ")),
        }
    }
}

impl Field {
    pub(super) fn is_indent(self) -> bool {
        matches!(self, Self::IndentWidth | Self::IndentString)
    }

    /// Whether its flag needs no value, and has an opposite.
    pub(super) fn is_switch(self) -> bool {
        matches!(self, Self::Switch(_) | Self::Packing)
    }

    pub(super) fn choices(self) -> &'static [&'static str] {
        match self {
            Self::Style => &STYLES,
            Self::TableFormat => &TABLE_FORMATS,
            _ => &[],
        }
    }

    /// Completes "it takes …".
    pub(super) fn expected(self) -> String {
        match self {
            Self::Switch(_) => "true or false".to_owned(),
            Self::Packing => format!("true, false or \"{AUTO}\""),
            Self::Count(_) | Self::IndentWidth => format!("a whole number from 0 to {MAX_COUNT}"),
            Self::Spacing(_) => r#"a number of blank lines, or as many line breaks, such as "\n""#.to_owned(),
            Self::Patterns(_) | Self::Names(_) => "a list of strings".to_owned(),
            Self::IndentString => "a string of spaces or tabs".to_owned(),
            Self::Style | Self::TableFormat => format!("\"{}\"", self.choices().join("\" or \"")),
        }
    }

    /// The value in its one spelling, if this field takes it.
    pub(super) fn accept(self, value: Value) -> Option<Value> {
        let only = |text: &str, allowed: &[char]| text.len() <= MAX_COUNT && text.chars().all(|c| allowed.contains(&c));
        match (self, &value) {
            (Self::Switch(_) | Self::Packing, Value::Bool(_))
            | (Self::Count(_) | Self::IndentWidth, Value::Count(..=MAX_COUNT))
            | (Self::Patterns(_) | Self::Names(_), Value::List(_)) => Some(value),
            (Self::Packing, Value::Text(text)) if text == AUTO => Some(value),
            (Self::Spacing(_), Value::Count(count @ ..=MAX_COUNT)) => Some(Value::Text("\n".repeat(*count))),
            (Self::Spacing(_), Value::Text(text)) => {
                Some(text.replace("\\n", "\n")).filter(|text| only(text, &['\n'])).map(Value::Text)
            }
            (Self::IndentString, Value::Text(text)) => {
                Some(text.replace("\\t", "\t")).filter(|text| only(text, &[' ', '\t'])).map(Value::Text)
            }
            (Self::Style | Self::TableFormat, Value::Text(text)) if self.choices().contains(&text.as_str()) => {
                Some(value)
            }
            _ => None,
        }
    }

    /// Reads the text of a flag.
    pub(super) fn parse(self, text: &str) -> Option<Value> {
        self.accept(match self {
            Self::Switch(_) | Self::Packing => text.parse().map_or_else(|_| Value::Text(text.to_owned()), Value::Bool),
            Self::Patterns(_) => Value::List(split_at_commas(text).map(str::to_owned).collect()),
            Self::Names(_) => Value::List(split_at_commas(text).map(unquote).collect()),
            _ => text.parse().map_or_else(|_| Value::Text(text.to_owned()), Value::Count),
        })
    }

    /// Stores a value that `accept` returned.
    pub(super) fn set(self, settings: &mut Settings, value: &Value) {
        match (self, value) {
            (Self::Switch(field), Value::Bool(value)) => *field(settings) = *value,
            (Self::Count(field), Value::Count(count)) => *field(settings) = *count,
            (Self::Spacing(field), Value::Text(breaks)) => *field(settings) = breaks.len(),
            (Self::Patterns(field) | Self::Names(field), Value::List(items)) => field(settings).clone_from(items),
            (Self::Packing, Value::Bool(true)) => settings.pack_arrays = Packing::Always,
            (Self::Packing, Value::Bool(false)) => settings.pack_arrays = Packing::Never,
            (Self::Packing, _) => settings.pack_arrays = Packing::Auto,
            (Self::IndentWidth, Value::Count(count)) => settings.indent = " ".repeat(*count),
            (Self::IndentString, Value::Text(text)) => settings.indent.clone_from(text),
            (Self::Style, Value::Text(name)) => {
                settings.style = if name == STYLES[0] { Style::Default } else { Style::ToxTomlFmt };
            }
            (Self::TableFormat, Value::Text(name)) => {
                settings.table_format = if name == TABLE_FORMATS[0] { TableFormat::Short } else { TableFormat::Long };
            }
            _ => {}
        }
    }

    pub(super) fn get(self, mut settings: Settings) -> Value {
        let choice = |is_first: bool| Value::Text(self.choices()[usize::from(!is_first)].to_owned());
        match self {
            Self::Switch(field) => Value::Bool(*field(&mut settings)),
            Self::Count(field) => Value::Count(*field(&mut settings)),
            Self::Spacing(field) => Value::Text("\n".repeat(*field(&mut settings))),
            Self::Patterns(field) | Self::Names(field) => Value::List(field(&mut settings).clone()),
            Self::Packing if settings.pack_arrays == Packing::Auto => Value::Text(AUTO.to_owned()),
            Self::Packing => Value::Bool(settings.pack_arrays == Packing::Always),
            Self::IndentWidth => Value::Count(settings.indent.len()),
            Self::IndentString => Value::Text(settings.indent),
            Self::Style => choice(settings.style == Style::Default),
            Self::TableFormat => choice(settings.table_format == TableFormat::Short),
        }
    }
}

/// A comma inside quotes is part of a name.
fn split_at_commas(text: &str) -> impl Iterator<Item = &str> {
    let (mut quote, mut escaped) = (None, false);
    let is_separator = move |c: char| {
        match quote {
            Some(_) if escaped => escaped = false,
            Some('"') if c == '\\' => escaped = true,
            Some(open) if c == open => quote = None,
            None if matches!(c, '"' | '\'') => quote = Some(c),
            _ => {}
        }
        c == ',' && quote.is_none()
    };
    text.split(is_separator).map(str::trim).filter(|part| !part.is_empty())
}

fn unquote(name: &str) -> String {
    let value = name.parse::<toml_edit::Value>().ok();
    value.as_ref().and_then(|value| value.as_str()).unwrap_or(name).to_owned()
}
