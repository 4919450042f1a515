//! Words for what the parser finds.

use toml_parser::{Expected, ParseError};

use super::tree::MAX_DEPTH;
use crate::diagnostic::{Error, ErrorKind, Span};

/// An error of the parser, whose spans count from `base`; `fallback` places one that has none.
pub(super) fn syntax(error: &ParseError, base: usize, fallback: usize) -> Error {
    let span = error.unexpected().or(error.context());
    let span = span.map_or(fallback..fallback, |span| base + span.start()..base + span.end());
    if error.description().contains("recurs") {
        return too_deep(span);
    }
    let mut found = invalid(error.description(), span);
    let expected: Vec<_> = error.expected().unwrap_or_default().iter().filter_map(describe).collect();
    if !expected.is_empty() {
        found.remedy = format!("correct the TOML; expected {}", expected.join(" or "));
    }
    found
}

fn describe(expected: &Expected) -> Option<String> {
    match expected {
        Expected::Literal("\n") => Some("a line end".to_owned()),
        Expected::Literal(text) => Some(format!("`{text}`")),
        Expected::Description(text) => Some((*text).to_owned()),
        _ => None,
    }
}

pub(super) fn invalid(message: impl Into<String>, span: Span) -> Error {
    Error::invalid(message, "correct the TOML", span)
}

pub(super) fn too_deep(span: Span) -> Error {
    let message = format!("tables and arrays are nested past the limit of {MAX_DEPTH} levels");
    Error { kind: ErrorKind::Limit, ..Error::invalid(message, "nest them less deeply", span) }
}
