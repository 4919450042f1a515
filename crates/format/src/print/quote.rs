//! How keys and strings are quoted and escaped.

use std::borrow::Cow;
use std::fmt::Write;

use crate::syntax::{Text, is_bare_key};

/// A quote mark, and the text between two of them.
pub(super) type Quoted<'t> = (&'static str, Cow<'t, str>);

/// Bare keys stay bare and quoted ones take double quotes; tox-toml-fmt also drops quotes that are not needed.
pub(super) fn key<'t>(key: &'t Text, mimic: bool) -> Quoted<'t> {
    let was_quoted = key.raw.starts_with(['"', '\'']);
    if (mimic || !was_quoted) && is_bare_key(key) { ("", Cow::Borrowed(key)) } else { ("\"", basic_body(key)) }
}

/// A string on one line: in double quotes, or in single quotes if that saves escaping a double quote.
pub(super) fn string<'t>(text: &'t Text, mimic: bool) -> Quoted<'t> {
    let body = basic_body(text);
    let prefers_literal = text.contains('"') || (mimic && text.raw.starts_with('\'') && text.contains('\\'));
    if prefers_literal && !text.contains('\'') && escapes_only_quotes_and_backslashes(&body) {
        return ("'", Cow::Borrowed(text));
    }
    ("\"", body)
}

/// The value as it stands between double quotes on one line. The author's own escapes are kept.
pub(super) fn basic_body<'t>(text: &'t Text) -> Cow<'t, str> {
    if let Some(body) = between(text.raw, r#"""""#) {
        return join_lines(body).into();
    }
    match between(text.raw, "\"") {
        Some(body) if text.raw != r#"""""# => body.into(),
        _ => escape(text),
    }
}

/// A string that holds real line breaks.
pub(super) fn multi_line<'t>(text: &'t Text) -> Cow<'t, str> {
    // After a pass has changed the value, `raw` holds only the delimiter.
    match text.raw {
        "'''" => format!("'''\n{}'''", &**text).into(),
        r#"""""# => {
            let lines: Vec<_> = text.split('\n').map(|line| unescape_quotes(&escape(line))).collect();
            format!("\"\"\"\n{}\"\"\"", lines.join("\n")).into()
        }
        unchanged => unchanged.into(),
    }
}

/// Between triple quotes, only the third quote mark in a row needs its backslash.
pub(super) fn unescape_quotes(body: &str) -> String {
    let mut plain = String::with_capacity(body.len());
    let mut chars = body.chars();
    while let Some(char) = chars.next() {
        match (char, if char == '\\' { chars.next() } else { None }) {
            (_, Some('"')) if !plain.ends_with("\"\"") => plain.push('"'),
            (_, escaped) => plain.extend([Some(char), escaped].into_iter().flatten()),
        }
    }
    plain
}

fn between<'t>(raw: &'t str, delimiter: &str) -> Option<&'t str> {
    raw.strip_prefix(delimiter)?.strip_suffix(delimiter)
}

/// Turns the body of a multi-line string without real line breaks into that of a one-line string.
fn join_lines(body: &str) -> String {
    let mut joined = String::with_capacity(body.len());
    let mut chars = body.trim_start_matches(['\r', '\n']).chars().peekable();
    while let Some(char) = chars.next() {
        match char {
            '"' => joined.push_str("\\\""),
            '\\' => match chars.next() {
                Some(escaped) if !escaped.is_ascii_whitespace() => joined.extend([char, escaped]),
                // A backslash at the end of a line swallows all the blanks after it.
                _ => while chars.next_if(char::is_ascii_whitespace).is_some() {},
            },
            _ => joined.push(char),
        }
    }
    joined
}

fn escape(value: &str) -> Cow<'_, str> {
    let needs_escape = |char: char| matches!(char, '"' | '\\') || (char.is_ascii_control() && char != '\t');
    if !value.contains(needs_escape) {
        return value.into();
    }
    let mut escaped = String::with_capacity(value.len() + 8);
    for char in value.chars() {
        match char {
            '"' | '\\' => escaped.extend(['\\', char]),
            '\n' => escaped.push_str("\\n"),
            '\r' => escaped.push_str("\\r"),
            _ if needs_escape(char) => _ = write!(escaped, "\\u{:04X}", u32::from(char)),
            _ => escaped.push(char),
        }
    }
    escaped.into()
}

fn escapes_only_quotes_and_backslashes(body: &str) -> bool {
    let mut bytes = body.bytes();
    while bytes.any(|byte| byte == b'\\') {
        if !matches!(bytes.next(), Some(b'"' | b'\\')) {
            return false;
        }
    }
    true
}
