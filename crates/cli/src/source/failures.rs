//! The libraries' errors, as failures that point into a source.

use super::Source;
use crate::advice;
use crate::failure::{Failure, FailureKind};
use crate::message::Span;

impl Failure {
    /// An error that a library found in `source`. For invalid text, a cause such as a merge conflict takes the place
    /// of the parser's own words.
    pub(crate) fn in_source(kind: FailureKind, source: &Source, span: Option<&Span>, text: &str, remedy: &str) -> Self {
        let cause = span.filter(|_| kind == FailureKind::Invalid).and_then(|span| source.damage_at(span));
        cause.unwrap_or_else(|| Self::new(kind, text, remedy).at(source.place(span)))
    }

    pub(crate) fn from_convert(error: &toxfmt_convert::Error, source: &Source) -> Self {
        use toxfmt_convert::ErrorKind;
        let kind = match error.kind {
            ErrorKind::BadAnswer => FailureKind::Usage,
            ErrorKind::TargetExists => FailureKind::TargetExists,
            ErrorKind::Invalid => FailureKind::Invalid,
            ErrorKind::Limit => FailureKind::Limit,
            ErrorKind::Unsupported => FailureKind::Unsupported,
            ErrorKind::Bug => FailureKind::Bug,
        };
        Self::in_source(kind, source, error.span.as_ref(), &error.message, &advice::worded(&error.advice))
    }

    pub(crate) fn from_format(error: &toxfmt_format::Error, source: &Source) -> Self {
        let kind = match error.kind {
            toxfmt_format::ErrorKind::Invalid => FailureKind::Invalid,
            toxfmt_format::ErrorKind::Limit => FailureKind::Limit,
            toxfmt_format::ErrorKind::Bug => FailureKind::Bug,
        };
        Self::in_source(kind, source, error.span.as_ref(), &error.message, &error.remedy)
    }

    pub(crate) fn from_check(error: &toxfmt_check::Error, source: &Source) -> Self {
        let kind = match error.kind {
            toxfmt_check::ErrorKind::Invalid => FailureKind::Invalid,
            toxfmt_check::ErrorKind::Limit => FailureKind::Limit,
            toxfmt_check::ErrorKind::Bug => FailureKind::Bug,
        };
        Self::in_source(kind, source, error.span.as_ref(), &error.message, &error.remedy)
    }

    pub(crate) fn from_ini(error: &toxfmt_ini_reader::Error, source: &Source) -> Self {
        Self::in_source(FailureKind::Invalid, source, Some(&error.span), &error.to_string(), error.remedy())
    }
}
