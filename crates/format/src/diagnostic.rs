//! Errors and warnings.

pub use toxfmt_syntax::{Edit, ErrorKind, Span};

/// Why a text was not formatted.
// Inside the crate errors are `toxfmt_syntax::Error`, which `toxfmt_check` exports. This stays a type of its own because
// a program that uses both crates may implement `From` for each.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct Error {
    pub kind: ErrorKind,
    pub message: String,
    pub remedy: String,
    pub span: Option<Span>,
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
    /// A change to the input text that settles it.
    pub fix: Option<Edit>,
}

impl From<toxfmt_syntax::Error> for Error {
    fn from(toxfmt_syntax::Error { kind, message, remedy, span, .. }: toxfmt_syntax::Error) -> Self {
        Self { kind, message, remedy, span }
    }
}

pub(crate) fn bug(what: impl std::fmt::Display) -> toxfmt_syntax::Error {
    let message = format!("toxfmt's check of its own work failed: {what}");
    toxfmt_syntax::Error::new(ErrorKind::Bug, message, "this is a bug in toxfmt; please report it with this file", None)
}

impl Warning {
    pub(crate) fn new(code: &'static str, message: impl Into<String>, remedy: impl Into<String>, span: Span) -> Self {
        Self { code, message: message.into(), remedy: remedy.into(), span, fix: None }
    }
}
