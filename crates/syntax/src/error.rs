//! Errors, and how a message quotes the input.

use crate::Span;
use crate::limits::MOST_NESTING;

/// Why a text was refused.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct Error {
    pub kind: ErrorKind,
    pub message: String,
    pub remedy: String,
    pub span: Option<Span>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ErrorKind {
    /// The input is not TOML.
    Invalid,
    /// The input is past one of the documented limits.
    Limit,
    /// toxfmt's check of its own work failed.
    Bug,
}

impl Error {
    pub fn new(kind: ErrorKind, message: impl Into<String>, remedy: impl Into<String>, span: Option<Span>) -> Self {
        Self { kind, message: message.into(), remedy: remedy.into(), span }
    }

    /// The text at `span` is not TOML.
    pub fn invalid(message: impl Into<String>, span: Span) -> Self {
        Self::new(ErrorKind::Invalid, message, "correct the TOML", Some(span))
    }

    pub fn too_deep(span: Span) -> Self {
        let message = format!("tables and arrays are nested past the limit of {MOST_NESTING} levels");
        Self::new(ErrorKind::Limit, message, "nest them less deeply", Some(span))
    }
}

/// Users' text as a message quotes it: on one line, and cut short.
pub fn code(text: &str) -> String {
    const MOST_CHARACTERS: usize = 120;
    let end = text.char_indices().nth(MOST_CHARACTERS).map_or(text.len(), |(at, _)| at);
    format!("`{}{}`", text[..end].replace('\n', "\\n"), if end < text.len() { "..." } else { "" })
}
