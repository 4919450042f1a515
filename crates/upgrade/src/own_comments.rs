//! Tells the comments that toxfmt wrote from the author's.

use foldhash::{HashMap, HashSet};
use toxfmt_marks::{Explanation, Mark};
use toxfmt_syntax::Span;

use crate::editor::{Changes, Editor};

/// What becomes of a comment when its row is merged into a value with conditions.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fate {
    /// It is the author's, and goes where its subject goes.
    Author,
    /// A directive or a review mark that holds for the new row too.
    WithKey,
    Dropped,
}

/// Whether the mark only says that a value lost its conditions.
fn is_about_lost_conditions(mark: &Mark) -> bool {
    matches!(
        mark,
        Mark::UnlistedNames {}
            | Mark::UnlistedExample { .. }
            | Mark::UnlistedAsWell { .. }
            | Mark::PerEnvironment { .. }
    )
}

/// The comments in the whole lines `span`. The lines of one review mark count as one comment.
pub(crate) fn sorted(editor: &Editor<'_>, span: &Span) -> Vec<(Span, Fate)> {
    let marks: HashMap<_, _> = marks(editor, span).map(|(lines, mark)| (lines.start, (lines.end, mark))).collect();
    let mut found = Vec::<(Span, Fate)>::new();
    for comment in editor.comments_in(span) {
        let text = editor.text(comment).trim_start_matches(['#', ' ', '\t']).trim_end();
        let fate = match marks.get(&editor.lines(comment).start) {
            _ if found.last().is_some_and(|(last, _)| last.contains(&comment.start)) => continue,
            Some((end, mark)) => {
                let is_moot = mark.as_ref().is_some_and(is_about_lost_conditions);
                found.push((comment.start..*end, if is_moot { Fate::Dropped } else { Fate::WithKey }));
                continue;
            }
            None if text.starts_with("toxfmt:") => Fate::WithKey,
            None if Explanation::parse(text).is_some() => Fate::Dropped,
            None => Fate::Author,
        };
        found.push((comment.clone(), fate));
    }
    found
}

/// The review marks in the whole lines `span`, each with its lines.
pub(crate) fn marks(editor: &Editor<'_>, span: &Span) -> impl Iterator<Item = (Span, Option<Mark>)> {
    let found = toxfmt_marks::find(editor.text(span)).into_iter();
    let found = found.map(|found| (span.start + found.span.start..span.start + found.span.end, found.mark));
    // Such a line inside a string is no comment.
    found.filter(|(lines, _)| !editor.comments_in(lines).is_empty())
}

/// How often each comment of the author's stands in the text.
pub(crate) fn authors(editor: &Editor<'_>) -> HashMap<String, usize> {
    let mut counts = HashMap::default();
    let comments = sorted(editor, &(0..editor.document.text.len()));
    for (comment, _) in comments.iter().filter(|(_, fate)| *fate == Fate::Author) {
        *counts.entry(editor.text(comment).trim_end().to_owned()).or_default() += 1;
    }
    counts
}

/// The author's comments in `spans`, each once and on a line of its own.
pub(crate) fn authors_lines(editor: &Editor<'_>, spans: &[Span]) -> String {
    let mut seen = HashSet::default();
    let comments = spans.iter().flat_map(|span| sorted(editor, span));
    let own = comments.filter(|(comment, fate)| *fate == Fate::Author && seen.insert(comment.start));
    own.flat_map(|(comment, _)| [editor.text(&comment), "\n"]).collect()
}

/// A short mark sends the reader to the one that explains it. Where that one is gone, each says it for itself.
pub(crate) fn mend_orphaned_marks(editor: &Editor<'_>, changes: &mut Changes) {
    let marks: Vec<_> = marks(editor, &(0..editor.document.text.len())).collect();
    if marks.iter().all(|(_, mark)| !matches!(mark, Some(Mark::UnlistedExample { .. }))) {
        for (lines, _) in marks.into_iter().filter(|(_, mark)| matches!(mark, Some(Mark::UnlistedAsWell { .. }))) {
            changes.replace(lines, Mark::UnlistedNames {}.comment_lines().join("\n") + "\n");
        }
    }
}
