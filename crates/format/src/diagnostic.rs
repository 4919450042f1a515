//! Errors and warnings.

/// Bytes of the input text.
pub type Span = std::ops::Range<usize>;

/// Why a text was not formatted.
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
    /// The formatter's check of its own work failed.
    Bug,
}

/// Something that the file's owner should know.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// A stable name for the kind of warning, such as `wrong-type`.
    pub code: &'static str,
    pub message: String,
    pub remedy: String,
    pub span: Span,
    pub fix: Option<Edit>,
}

/// A change to the input text that settles a warning.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    pub span: Span,
    pub replacement: String,
}

impl Error {
    pub(crate) fn invalid(message: impl Into<String>, remedy: impl Into<String>, span: Span) -> Self {
        Self { kind: ErrorKind::Invalid, message: message.into(), remedy: remedy.into(), span: Some(span) }
    }

    pub(crate) fn bug(what: impl std::fmt::Display) -> Self {
        let message = format!("toxfmt's check of its own work failed: {what}");
        let remedy = "this is a bug in toxfmt; please report it with this file".to_owned();
        Self { kind: ErrorKind::Bug, message, remedy, span: None }
    }
}

impl Warning {
    pub(crate) fn new(code: &'static str, message: impl Into<String>, remedy: impl Into<String>, span: Span) -> Self {
        Self { code, message: message.into(), remedy: remedy.into(), span, fix: None }
    }
}
