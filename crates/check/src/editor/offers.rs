//! Collects completions.

use crate::finding::Span;

#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completion {
    pub label: String,
    pub kind: CompletionKind,
    /// Markdown; it may be empty.
    pub documentation: String,
    /// What `text` replaces. It lies on one line, and holds the cursor.
    pub span: Span,
    pub text: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CompletionKind {
    Key,
    Table,
    Value,
    Substitution,
    Environment,
}

pub(super) struct Offers {
    pub span: Span,
    /// How a name is written in this place.
    pub spell: fn(&str) -> String,
    pub found: Vec<Completion>,
}

impl Offers {
    /// More would only make the editor slow.
    const MOST: usize = 2_000;

    pub(super) fn add(&mut self, kind: CompletionKind, label: &str, documentation: impl Into<String>) {
        if self.found.len() < Self::MOST {
            let (text, documentation) = ((self.spell)(label), documentation.into());
            self.found.push(Completion { label: label.to_owned(), kind, documentation, span: self.span.clone(), text });
        }
    }

    pub(super) fn add_all(&mut self, kind: CompletionKind, labels: impl IntoIterator<Item = impl AsRef<str>>) {
        labels.into_iter().for_each(|label| self.add(kind, label.as_ref(), ""));
    }
}
