//! What a check gives back.

pub(crate) use toxfmt_syntax::code;
pub use toxfmt_syntax::{Edit, Error, ErrorKind, Span};

/// One mistake.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// The stable name of the rule, such as `missing-extend`.
    pub rule: &'static str,
    pub span: Span,
    /// What tox does with the text.
    pub message: String,
    pub remedy: String,
    /// Only where the mistake has one right answer.
    pub fix: Option<Fix>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fix {
    /// A few words for a menu, such as "Add `extend = true`".
    pub title: String,
    /// In order, and apart from each other.
    pub edits: Vec<Edit>,
}

impl Fix {
    pub(crate) fn new(title: impl Into<String>, span: Span, replacement: impl Into<String>) -> Self {
        Self { title: title.into(), edits: vec![Edit::new(span, replacement)] }
    }

    pub(crate) fn replace(span: Span, replacement: impl Into<String>) -> Self {
        let replacement = replacement.into();
        Self::new(format!("Change to {}", code(&replacement)), span, replacement)
    }
}

impl Finding {
    pub(crate) fn fixed_by(&mut self, fix: impl Into<Option<Fix>>) {
        self.fix = fix.into();
    }
}
