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
    /// Only where the mistake has a likely answer.
    pub fix: Option<Fix>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fix {
    /// A few words for a menu, such as "Add `extend = true`".
    pub title: String,
    /// In order, and apart from each other.
    pub edits: Vec<Edit>,
    pub safety: Safety,
}

/// Whether a fix may be applied without a look at it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Safety {
    /// The mistake has one right answer.
    Safe,
    /// The text may be meant as it stands, or something may rely on it, so the fix could break an environment that works.
    Unsafe,
}

impl Fix {
    /// A fix is unsafe until its rule says otherwise.
    pub(crate) fn with_edits(title: impl Into<String>, edits: Vec<Edit>) -> Self {
        Self { title: title.into(), edits, safety: Safety::Unsafe }
    }

    pub(crate) fn new(title: impl Into<String>, span: Span, replacement: impl Into<String>) -> Self {
        Self::with_edits(title, vec![Edit::new(span, replacement)])
    }

    pub(crate) fn replace(span: Span, replacement: impl Into<String>) -> Self {
        let replacement = replacement.into();
        Self::new(format!("Change to {}", code(&replacement)), span, replacement)
    }

    /// Only for a rule with `has_safe_fix`, whose fixes the tests give to real tox.
    pub(crate) fn safe(self) -> Self {
        self.safe_if(true)
    }

    pub(crate) fn safe_if(self, is_safe: bool) -> Self {
        Self { safety: if is_safe { Safety::Safe } else { Safety::Unsafe }, ..self }
    }
}

impl Finding {
    pub(crate) fn fixed_by(&mut self, fix: impl Into<Option<Fix>>) {
        self.fix = fix.into();
    }
}
