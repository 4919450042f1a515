//! The smallest edits that turn a document into another text, so that cursors and marks stay where they are.

use similar::DiffOp;

use super::document::Document;
use super::protocol::TextEdit;
use crate::diff;
use crate::message::Span;

/// A larger change is sent whole: comparing its words would take too long.
const MOST_BYTES_TO_REFINE: usize = 10_000;

pub(super) fn between(document: &Document, new: &str) -> Vec<TextEdit> {
    let old = document.text();
    let edit = |from: Span, to: &str| TextEdit { range: document.range(&from), new_text: to.to_owned() };
    let mut edits = Vec::new();
    for (from, to) in differences(&lines(old), &lines(new)) {
        let (old, new) = (&old[from.clone()], &new[to]);
        if old.len() + new.len() > MOST_BYTES_TO_REFINE {
            edits.push(edit(from, new));
            continue;
        }
        let refined = differences(&tokens(old), &tokens(new)).into_iter();
        edits.extend(refined.map(|(part, to)| edit(from.start + part.start..from.start + part.end, &new[to])));
    }
    edits
}

/// For each run of pieces that differ, its bytes in the old text and in the new.
fn differences(old: &[&str], new: &[&str]) -> Vec<(Span, Span)> {
    let bytes = |pieces: &[&str]| pieces.iter().map(|piece| piece.len()).sum::<usize>();
    let (mut from, mut to) = (0..0, 0..0);
    let mut runs: Vec<(Span, Span)> = Vec::new();
    for operation in diff::operations(old, new) {
        from = from.end..from.end + bytes(&old[operation.old_range()]);
        to = to.end..to.end + bytes(&new[operation.new_range()]);
        match runs.last_mut() {
            _ if matches!(operation, DiffOp::Equal { .. }) => {}
            Some(last) if last.0.end == from.start => (last.0.end, last.1.end) = (from.end, to.end),
            _ => runs.push((from.clone(), to.clone())),
        }
    }
    runs
}

fn lines(text: &str) -> Vec<&str> {
    text.split_inclusive('\n').collect()
}

/// Words and single characters. CRLF is one token, as no position lies inside it.
fn tokens(mut text: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    while let Some(first) = text.chars().next() {
        let word = text.find(|c: char| !c.is_alphanumeric()).unwrap_or(text.len());
        let (token, rest) = text.split_at(if text.starts_with("\r\n") { 2 } else { word.max(first.len_utf8()) });
        tokens.push(token);
        text = rest;
    }
    tokens
}
