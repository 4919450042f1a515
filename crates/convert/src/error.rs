use toxfmt_ini_reader::Span;

use crate::Remedy;

/// Why nothing can be migrated.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct Error {
    pub kind: ErrorKind,
    pub message: String,
    /// `advice` in the words of the command line.
    pub remedy: String,
    pub advice: Box<Remedy>,
    /// Bytes of the source file.
    pub span: Option<Span>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ErrorKind {
    /// An answer is not one of its question's choices.
    BadAnswer,
    /// A file that the migration would create is already there.
    TargetExists,
    /// tox would reject the input too.
    Invalid,
    /// The input is past one of the documented limits.
    Limit,
    /// The input is valid, but TOML cannot do the same.
    Unsupported,
    /// The converter's check of its own work failed.
    Bug,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>, remedy: impl Into<Remedy>) -> Self {
        let advice = Box::new(remedy.into());
        Self { kind, message: message.into(), remedy: advice.to_string(), advice, span: None }
    }

    /// Places an error that has no place yet.
    pub(crate) fn at(mut self, span: &Span) -> Self {
        self.span.get_or_insert_with(|| span.clone());
        self
    }
}

impl From<toxfmt_ini_reader::Error> for Error {
    fn from(error: toxfmt_ini_reader::Error) -> Self {
        Self::new(ErrorKind::Invalid, error.to_string(), error.remedy()).at(&error.span)
    }
}

pub(crate) fn unsupported(message: impl Into<String>, remedy: impl Into<Remedy>) -> Error {
    Error::new(ErrorKind::Unsupported, message, remedy)
}

pub(crate) fn bug(what: &str) -> Error {
    let message = format!("toxfmt's check of its own migration failed: {what}");
    Error::new(ErrorKind::Bug, message, "please report this, with the file")
}
