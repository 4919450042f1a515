//! Errors, and how a message quotes the input.

use crate::Span;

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
    /// A fix broke the text.
    Bug,
}

impl Error {
    pub fn new(kind: ErrorKind, message: impl Into<String>, remedy: impl Into<String>, span: Option<Span>) -> Self {
        Self { kind, message: message.into(), remedy: remedy.into(), span }
    }
}

/// Users' text as a message quotes it: on one line, and cut short.
pub fn code(text: &str) -> String {
    const MOST_CHARACTERS: usize = 120;
    let end = text.char_indices().nth(MOST_CHARACTERS).map_or(text.len(), |(at, _)| at);
    format!("`{}{}`", text[..end].replace('\n', "\\n"), if end < text.len() { "..." } else { "" })
}
