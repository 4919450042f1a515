//! What a check gives back.

/// Bytes of the input text.
pub type Span = std::ops::Range<usize>;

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

#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    pub span: Span,
    pub replacement: String,
}

/// Why a text was not checked.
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

impl Fix {
    pub(crate) fn new(title: impl Into<String>, span: Span, replacement: impl Into<String>) -> Self {
        Self { title: title.into(), edits: vec![Edit { span, replacement: replacement.into() }] }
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

/// Users' text as a message quotes it: on one line, and cut short.
pub(crate) fn code(text: &str) -> String {
    const MOST_CHARACTERS: usize = 120;
    let end = text.char_indices().nth(MOST_CHARACTERS).map_or(text.len(), |(at, _)| at);
    format!("`{}{}`", text[..end].replace('\n', "\\n"), if end < text.len() { "..." } else { "" })
}
