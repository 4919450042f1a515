//! Review marks above the settings of the result that still name the source.

use toml_edit::{Document, Item, Value};
use toxfmt_ini_reader::Span;
use toxfmt_marks::Mark;

use super::command::reader_in_line;
use super::retired::Retired;
use super::words::{self, Location};
use crate::plan::text;
use crate::plan::tools::{self, Reader};

/// `None` if no setting does.
pub(super) fn add(toml: &str, retired: &Retired) -> Option<String> {
    let mut marks = Vec::new();
    collect(Document::parse(toml).ok()?.as_item(), toml, retired, &mut marks);
    (!marks.is_empty()).then(|| text::replace(toml, marks))
}

fn collect(item: &Item, toml: &str, retired: &Retired, marks: &mut Vec<(Span, String)>) {
    if let Some(table) = item.as_table() {
        let settings = table.iter().filter(|(key, _)| *key != "description");
        settings.for_each(|(_, child)| collect(child, toml, retired, marks));
    } else if let Some((span, mark)) = item.span().zip(item.as_value().and_then(|value| first_mark(value, retired))) {
        let start = text::whole_lines(toml, &span).start;
        marks.push((start..start, mark.comment_lines().iter().map(|line| format!("{line}\n")).collect()));
    }
}

fn first_mark(value: &Value, retired: &Retired) -> Option<Mark> {
    match value {
        Value::String(text) => in_text(text.value(), retired, |at| reader_in_line(text.value(), at)),
        Value::InlineTable(table) => table.iter().find_map(|(_, inner)| first_mark(inner, retired)),
        // A list may be the words of a command.
        Value::Array(items) => {
            let words: Vec<_> =
                items.iter().filter_map(Value::as_str).skip_while(|word| matches!(*word, "-" | "!")).collect();
            let in_word = |(index, word): (usize, &&str)| {
                in_text(word, retired, |at| {
                    tools::reader_of(&words, index).map(|(reader, _)| reader).or_else(|| reader_in_line(word, at))
                })
            };
            let mut inner = items.iter().filter(|item| !item.is_str());
            words.iter().enumerate().find_map(in_word).or_else(|| inner.find_map(|item| first_mark(item, retired)))
        }
        _ => None,
    }
}

fn in_text(text: &str, retired: &Retired, reader_at: impl Fn(usize) -> Option<Reader>) -> Option<Mark> {
    let names = words::occurrences(text, retired.name.as_deref()?)
        .filter(|(_, before)| words::location(before) != Location::Elsewhere);
    let mut found = names.map(|(span, _)| (span, false)).chain(words::placeholders(text).map(|span| (span, true)));
    found.find_map(|(span, is_placeholder)| {
        let reader = reader_at(span.start);
        retired.breaks(reader, is_placeholder).then(|| retired.mark(&text[span], reader))
    })
}
