//! How many columns a value takes on one line.

use super::strings::Encoder;
use super::value::{Item, Value};

pub(crate) fn width(value: &Value) -> usize {
    match value {
        Value::Bool(value) => 5 - usize::from(*value),
        Value::Number(digits) => digits.len(),
        Value::Plain(text) => string_width(text),
        Value::Text(text) => string_width(&Encoder { root: &[], needs_backslash: false }.encode(text)),
        Value::Array(items) => items.iter().map(|item| item_width(item) + ", ".len()).sum::<usize>().max(2),
        table => {
            let entries = table.entries(&[]);
            entries.iter().map(|(key, value)| key.len() + " = ".len() + width(value) + ", ".len()).sum::<usize>() + 2
        }
    }
}

pub(crate) fn item_width(item: &Item) -> usize {
    width(&item.value) + if item.extend { ", extend = true".len() } else { 0 }
}

fn string_width(text: &str) -> usize {
    let escapes = if text.contains('"') && !text.contains('\'') { 0 } else { text.matches(['"', '\\', '\n']).count() };
    text.chars().count() + escapes + 2
}
