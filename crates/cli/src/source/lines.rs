//! From byte offsets to lines and columns.

use std::iter::once;

use memchr::memchr2_iter;

use crate::message::{Position, Region, Span};

/// How much of a region a message shows.
const EXCERPT_LINES: usize = 4;
const EXCERPT_MARGIN_BYTES: usize = 300;
const BLOCK_BYTES: usize = 256;

/// Where each line of a text starts. A line ends with LF, CRLF or CR, as it does for Python and for editors.
#[derive(Debug, Clone)]
pub(crate) struct Lines {
    starts: Vec<usize>,
    /// The characters before each block, so that a column in a very long line is found at once.
    blocks: Vec<Count>,
}

#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Count {
    pub(crate) characters: usize,
    /// Those of them that take two units in UTF-16.
    pub(crate) surrogate_pairs: usize,
}

impl Count {
    /// With the characters that start in these bytes of UTF-8.
    fn plus(self, bytes: &[u8]) -> Self {
        Self {
            characters: self.characters + bytes.iter().filter(|&&byte| byte & 0xc0 != 0x80).count(),
            surrogate_pairs: self.surrogate_pairs + bytes.iter().filter(|&&byte| byte >= 0xf0).count(),
        }
    }
}

impl Lines {
    pub(super) fn new(text: &str) -> Self {
        let ends = memchr2_iter(b'\n', b'\r', text.as_bytes()).filter(|&at| !text[at..].starts_with("\r\n"));
        let totals = text.as_bytes().chunks(BLOCK_BYTES).scan(Count::default(), |total, block| {
            *total = total.plus(block);
            Some(*total)
        });
        Self {
            starts: once(0).chain(ends.map(|at| at + 1)).collect(),
            blocks: once(Count::default()).chain(totals).collect(),
        }
    }

    /// The line that holds `offset`, counted from 0.
    pub(crate) fn index_of(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start <= offset) - 1
    }

    /// The bytes of a line, without its line end. Past the last line, the end of the text.
    pub(crate) fn span(&self, text: &str, index: usize) -> Span {
        let start_of = |index: usize| self.starts.get(index).copied().unwrap_or(text.len());
        let start = start_of(index);
        start..start + text[start..start_of(index.saturating_add(1))].trim_end_matches(['\r', '\n']).len()
    }

    pub(super) fn position(&self, text: &str, offset: usize) -> Position {
        let offset = boundary(text, offset);
        let index = self.index_of(offset);
        Position { line: index + 1, column: self.count(text, &(self.starts[index]..offset)).characters + 1 }
    }

    /// The characters in a span, in a time that does not grow with its length.
    pub(crate) fn count(&self, text: &str, span: &Span) -> Count {
        let before = |at: usize| self.blocks[at / BLOCK_BYTES].plus(&text.as_bytes()[at - at % BLOCK_BYTES..at]);
        let (start, end) = (before(span.start.min(text.len())), before(span.end.min(text.len())));
        Count {
            characters: end.characters - start.characters,
            surrogate_pairs: end.surrogate_pairs - start.surrogate_pairs,
        }
    }

    pub(super) fn region(&self, text: &str, span: &Span) -> Region {
        // An error at the very end is shown on the last line that exists.
        let start = if span.start < text.len() { span.start } else { text.trim_end_matches(['\r', '\n']).len() };
        let start = boundary(text, start);
        let end = boundary(text, span.end).max(start);
        let first_line = self.index_of(start);
        let last_line = self.index_of(end.saturating_sub(1).max(start)).min(first_line + EXCERPT_LINES - 1);

        let from = boundary(text, self.starts[first_line].max(start.saturating_sub(EXCERPT_MARGIN_BYTES)));
        let to = boundary(text, self.span(text, last_line).end.min(start + EXCERPT_LINES * EXCERPT_MARGIN_BYTES));
        let to = to.max(start);
        Region {
            span: start..end,
            start: self.position(text, start),
            end: self.position(text, end),
            excerpt: text[from..to].to_owned(),
            highlight: start - from..end.min(to) - from,
        }
    }
}

/// The start of the character at `offset`, or the end of the text.
fn boundary(text: &str, offset: usize) -> usize {
    (0..=offset.min(text.len())).rev().find(|&at| text.is_char_boundary(at)).unwrap_or(0)
}
