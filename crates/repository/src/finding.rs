//! What a search of the repository gives.

use std::collections::{BTreeMap, BTreeSet};

use crate::Span;

#[derive(Debug, Default)]
pub struct Findings {
    /// By file, in order of position. None overlap.
    pub edits: BTreeMap<String, Vec<Edit>>,
    pub reports: Vec<Report>,
    /// Files that name the source, and seem to speak of such files in general.
    pub left_alone: BTreeSet<String>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Edit {
    pub span: Span,
    pub text: String,
    /// What is wrong there without the edit.
    pub problem: String,
    /// Whether it changes only words for people: a document or a comment.
    pub is_prose: bool,
}

/// Something that needs a person.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Report {
    pub level: Level,
    /// A stable name for this kind of report.
    pub code: &'static str,
    pub file: String,
    pub span: Span,
    pub message: String,
    pub remedy: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Level {
    /// Something may stop working.
    Review,
    Warning,
}

impl Edit {
    pub(crate) fn new(span: Span, text: impl Into<String>, problem: impl Into<String>) -> Self {
        Self { span, text: text.into(), problem: problem.into(), is_prose: false }
    }
}

impl Report {
    pub(crate) fn review(
        code: &'static str,
        (file, span): (&str, Span),
        message: impl Into<String>,
        remedy: impl Into<String>,
    ) -> Self {
        Self { level: Level::Review, code, file: file.to_owned(), span, message: message.into(), remedy: remedy.into() }
    }
}

/// `text` after `edits`, which are in order of position and do not overlap.
pub fn edited(text: &str, edits: &[Edit]) -> String {
    let (mut result, mut done) = (String::with_capacity(text.len()), 0);
    for edit in edits {
        result.extend([&text[done..edit.span.start], &edit.text]);
        done = edit.span.end;
    }
    result + &text[done..]
}
