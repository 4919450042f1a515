//! Notes. Each phase lists its own in an enum, in its `notes.rs`; one that leaves a review mark is a [`Mark`].

use toxfmt_ini_reader::Span;
use toxfmt_marks::Mark;

use crate::Remedy;

/// Something that the maintainer should know about a migration.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Note {
    pub level: NoteLevel,
    /// A stable name for this kind of note, such as `obsolete-key`.
    pub code: &'static str,
    pub message: String,
    /// `advice` in the words of the command line.
    pub remedy: Option<String>,
    pub advice: Option<Remedy>,
    /// The review mark that the TOML has for this note.
    pub mark: Option<Mark>,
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

/// The level, code and words of one kind of note.
pub(crate) struct Wording {
    level: NoteLevel,
    code: &'static str,
    message: String,
    remedy: Option<Remedy>,
}

/// An enum of the things that a phase can have to say.
pub(crate) trait NoteKind: Sized {
    fn wording(self) -> Wording;

    fn into_note(self) -> Note {
        self.wording().into_note(None)
    }

    fn at(self, span: &Span) -> Note {
        self.into_note().at(span)
    }
}

impl Wording {
    pub(crate) fn new(level: NoteLevel, code: &'static str, message: impl Into<String>) -> Self {
        Self { level, code, message: message.into(), remedy: None }
    }

    pub(crate) fn info(code: &'static str, message: impl Into<String>) -> Self {
        Self::new(NoteLevel::Info, code, message)
    }

    pub(crate) fn warning(code: &'static str, message: impl Into<String>, remedy: impl Into<Remedy>) -> Self {
        Self::new(NoteLevel::Warning, code, message).with_remedy(remedy)
    }

    /// A mark's words, for a case that needs no mark in the file.
    pub(crate) fn of_mark(level: NoteLevel, mark: &Mark) -> Self {
        let (message, remedy) = mark.message_and_remedy();
        Self::new(level, mark.code(), message).with_remedy(remedy)
    }

    pub(crate) fn with_remedy(self, remedy: impl Into<Remedy>) -> Self {
        Self { remedy: Some(remedy.into()), ..self }
    }

    fn into_note(self, mark: Option<Mark>) -> Note {
        let Self { level, code, message, remedy: advice } = self;
        Note { level, code, message, remedy: advice.as_ref().map(Remedy::to_string), advice, mark, span: None }
    }
}

impl NoteKind for Mark {
    fn wording(self) -> Wording {
        Wording::of_mark(NoteLevel::Review, &self)
    }

    fn into_note(self) -> Note {
        self.clone().wording().into_note(Some(self))
    }
}

impl Note {
    pub(crate) fn at(mut self, span: &Span) -> Self {
        self.span = Some(span.clone());
        self
    }
}
