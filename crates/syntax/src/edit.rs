//! Places in a text, and changes to them.

/// Bytes of the input text.
pub type Span = std::ops::Range<usize>;

/// Puts `replacement` where the bytes of `span` are.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    pub span: Span,
    pub replacement: String,
}

impl Edit {
    pub fn new(span: Span, replacement: impl Into<String>) -> Self {
        Self { span, replacement: replacement.into() }
    }
}
