use crate::Span;

/// Why Python would reject the text, and where.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{kind}")]
pub struct Error {
    pub kind: ErrorKind,
    pub span: Span,
}

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ErrorKind {
    #[error("text before the first section header")]
    MissingSectionHeader,
    #[error("this line is neither a section header nor `key = value`")]
    MissingDelimiter,
    #[error("this value has no key")]
    EmptyKey,
    #[error("the section [{name}] appears twice")]
    DuplicateSection { name: String, first: Span },
    #[error("the key `{key}` appears twice in this section")]
    DuplicateKey { key: String, first: Span },
}

impl Error {
    /// What the author can do about it.
    pub fn remedy(&self) -> &'static str {
        match self.kind {
            ErrorKind::MissingSectionHeader => "put a header such as [tox] above it, or make it a comment with `#`",
            ErrorKind::MissingDelimiter => "indent it if it continues the value above, or make it a comment with `#`",
            ErrorKind::EmptyKey => "write the key before the `=`, or indent the line if it continues the value above",
            ErrorKind::DuplicateSection { .. } => "join the two sections, or rename one",
            ErrorKind::DuplicateKey { .. } => "join the two values, or remove one",
        }
    }
}
