//! Where something is written.

use std::sync::Arc;

use crate::Span;

/// Bytes of one file of the repository.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Place {
    pub file: Arc<str>,
    pub span: Span,
}

impl Place {
    pub(crate) fn new(file: &Arc<str>, span: Span) -> Self {
        Self { file: Arc::clone(file), span }
    }

    /// Counts from 1. `text` is that of the file.
    pub fn line(&self, text: &str) -> usize {
        let before = text.as_bytes().get(..self.span.start).unwrap_or(text.as_bytes());
        memchr::memchr_iter(b'\n', before).count() + 1
    }
}
