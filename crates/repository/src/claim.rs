//! What a reader says about a part of a file. A mention of the source that no reader claims is reported.

use crate::Span;
use crate::finding::Edit;
use crate::migration::Migration;
use crate::notice::Problem;
use crate::repository::Repository;

/// One migration in its repository.
#[derive(Clone, Copy)]
pub(crate) struct Scene<'a> {
    pub(crate) repository: &'a Repository,
    pub(crate) migration: &'a Migration<'a>,
}

/// A reader has understood the text at `span`, which settles every mention in it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Claim {
    pub(crate) span: Span,
    pub(crate) verdict: Verdict,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Verdict {
    /// All of these edits are made, or none. They may lie outside the claim.
    Edit(Vec<Edit>),
    /// It means another file, or it is still right afterwards.
    Fine,
    /// The suggestion is empty if toxfmt knows no edit that is likely to be right.
    Report { problem: Problem, suggestion: Vec<Edit> },
    /// Words for people, such as those of `echo`.
    Prose,
}

impl Claim {
    pub(crate) fn edit(span: Span, edits: Vec<Edit>) -> Self {
        Self { span, verdict: Verdict::Edit(edits) }
    }

    pub(crate) fn fine(span: Span) -> Self {
        Self { span, verdict: Verdict::Fine }
    }

    pub(crate) fn report(span: Span, problem: Problem, suggestion: Vec<Edit>) -> Self {
        Self { span, verdict: Verdict::Report { problem, suggestion } }
    }

    pub(crate) fn prose(span: Span) -> Self {
        Self { span, verdict: Verdict::Prose }
    }
}

impl Scene<'_> {
    /// An edit that is needed because the source is gone, or no longer holds tox's settings.
    pub(crate) fn edit(&self, span: Span, text: impl Into<String>) -> Edit {
        Edit::new(span, text, self.migration.problem())
    }
}
