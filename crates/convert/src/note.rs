use toxfmt_ini_reader::Span;

/// Something that the maintainer should know about a migration.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Note {
    pub level: NoteLevel,
    /// A stable name for this kind of note, such as `obsolete-key`.
    pub code: &'static str,
    pub message: String,
    pub remedy: Option<String>,
    /// Bytes of the source file.
    pub span: Option<Span>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum NoteLevel {
    /// What was done; nothing to act on.
    Info,
    /// tox behaves as before, but something probably needs attention.
    Warning,
    /// Behaviour may differ; the TOML has a `# toxfmt: review` mark there.
    Review,
}

impl Note {
    pub(crate) fn new(level: NoteLevel, code: &'static str, message: impl Into<String>) -> Self {
        Self { level, code, message: message.into(), remedy: None, span: None }
    }

    pub(crate) fn with_remedy(mut self, remedy: impl Into<String>) -> Self {
        self.remedy = Some(remedy.into());
        self
    }

    pub(crate) fn at(mut self, span: &Span) -> Self {
        self.span = Some(span.clone());
        self
    }
}
