//! The author's line breaks in a continued command, and the comments between its lines.

use crate::read::line::JoinedLine;
use crate::tree::value::Item;

/// Finds the word that starts each line. Only the look depends on it, so a near miss does no harm.
pub(super) fn keep(words: &mut [Item], pieces: &[JoinedLine]) {
    /// How far from its expected place a word is looked for.
    const REACH: usize = 32;
    let (mut start, mut expected) = (0, 0usize);
    for (index, piece) in pieces.iter().enumerate() {
        // A word can occur many times, so take the match nearest to where the line's count of words puts it.
        let near = (start + 1).max(expected.saturating_sub(REACH))..words.len().min(expected + REACH);
        let found = near.filter(|&at| starts(piece, &words[at])).min_by_key(|at| at.abs_diff(expected));
        if let Some(at) = found.filter(|_| index > 0) {
            words[at].comments.starts_line = true;
            (start, expected) = (at, at);
        }
        if let Some(word) = words.get_mut(start) {
            word.comments.above.extend(piece.comments.iter().cloned());
        }
        // A conditional line has become a single `if` table.
        expected += if piece.is_conditional {
            1
        } else {
            piece.content.split_whitespace().filter(|word| *word != "\\").count()
        };
    }
}

fn starts(piece: &JoinedLine, word: &Item) -> bool {
    let content = piece.content.trim_start_matches(['"', '\'']);
    let start = content.split([' ', '{', '"', '\'', '\\']).next().unwrap_or_default();
    let mut first = word;
    while let Some(inner) = first.branches().and_then(|(_, then, _)| then.first()) {
        first = inner;
    }
    match first.as_text() {
        _ if start.is_empty() && word.branches().is_some() => true,
        Some(text) if start.is_empty() => text.start().is_empty(),
        Some(text) => text.start().starts_with(start),
        None => start.is_empty(),
    }
}
