//! Keeps a file's opening comment on top when no blank line parts it from the first key or header.

use super::sorter::is_group_marker;
use crate::kind::FileKind;
use crate::options::Options;
use crate::syntax::{Comment, Comments, Document, Header, Text, Value};

#[derive(Default)]
pub(super) struct OpeningComment<'a> {
    lines: Vec<Comment<'a>>,
    /// The place in the source of the key below them.
    above: usize,
}

impl<'a> OpeningComment<'a> {
    /// Takes the comments off the first node, unless they are about that node: they name it or steer its formatting.
    pub(super) fn take(document: &mut Document<'a>, options: &Options) -> Self {
        // The top of a pyproject.toml is not tox's to format.
        if options.kind == FileKind::Pyproject || !document.opening.is_empty() {
            return Self::default();
        }
        let Some((key, value, comments)) = first_node(document) else { return Self::default() };
        let items = value.and_then(Value::strings).unwrap_or_default();
        let names: foldhash::HashSet<&str> = items.into_iter().chain([&**key]).collect();
        let is_about_node = |comment: &Comment| {
            let mut words = comment.text.split(|char: char| !char.is_alphanumeric() && !"_-.".contains(char));
            comment.directive().is_some()
                || is_group_marker(comment)
                || words.any(|word| names.contains(word.trim_end_matches('.')) && !matches!(word, "" | "tox"))
        };
        if comments.leading.iter().any(is_about_node) {
            return Self::default();
        }
        Self { lines: std::mem::take(&mut comments.leading), above: key.span.start }
    }

    /// If another node is now the first, a blank line shows that the comments are not about it.
    pub(super) fn put_back(self, document: &mut Document<'a>) {
        match first_node(document) {
            Some((key, _, comments)) if key.span.start == self.above => _ = comments.leading.splice(..0, self.lines),
            _ => document.opening.extend(self.lines),
        }
    }
}

fn first_node<'d, 'a>(
    document: &'d mut Document<'a>,
) -> Option<(&'d Text<'a>, Option<&'d Value<'a>>, &'d mut Comments<'a>)> {
    let mut sections = document.sections.iter_mut();
    let section = sections.find(|section| section.header != Header::None || !section.entries.is_empty())?;
    if let Some(key) = section.path.last() {
        return Some((key, None, &mut section.comments));
    }
    let entry = section.entries.first_mut()?;
    Some((entry.keys.first()?, Some(&entry.value), &mut entry.comments))
}
