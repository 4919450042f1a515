//! Text under construction, which knows its column.

use unicode_width::UnicodeWidthChar;

/// The columns of a tab, for a line's width.
const TAB_WIDTH: usize = 4;

pub(super) struct Writer {
    pub text: String,
    pub column: usize,
    line_end: &'static str,
}

/// A place to go back to.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    length: usize,
    column: usize,
}

impl Writer {
    pub(super) fn new(line_end: &'static str, capacity: usize) -> Self {
        Self { text: String::with_capacity(capacity), column: 0, line_end }
    }

    /// Adds text that has no line end.
    pub(super) fn push(&mut self, text: &str) {
        self.text.push_str(text);
        self.column += width(text);
    }

    /// Adds brackets, quote marks and the like, which are as wide as they are long.
    #[inline]
    pub(super) fn push_signs(&mut self, signs: &'static str) {
        self.text.push_str(signs);
        self.column += signs.len();
    }

    /// Adds text whose line ends, of either kind, become the file's.
    pub(super) fn push_lines(&mut self, text: &str) {
        for line in text.split_inclusive('\n') {
            match line.strip_suffix('\n') {
                Some(line) => {
                    self.push(line.strip_suffix('\r').unwrap_or(line));
                    self.end_line();
                }
                None => self.push(line),
            }
        }
    }

    pub(super) fn repeat(&mut self, text: &str, times: usize) {
        (0..times).for_each(|_| self.push(text));
    }

    pub(super) fn end_line(&mut self) {
        self.text.push_str(self.line_end);
        self.column = 0;
    }

    pub(super) fn mark(&self) -> Mark {
        Mark { length: self.text.len(), column: self.column }
    }

    pub(super) fn rewind(&mut self, mark: Mark) {
        self.text.truncate(mark.length);
        self.column = mark.column;
    }
}

/// Display columns, counted by character so that the width of a text is the sum of its parts.
pub(super) fn width(text: &str) -> usize {
    // Without an early exit, this takes many bytes at a time.
    if text.bytes().fold(true, |is_plain, byte| is_plain & (b' '..=b'~').contains(&byte)) {
        return text.len();
    }
    text.chars().map(|char| if char == '\t' { TAB_WIDTH } else { char.width().unwrap_or(0) }).sum()
}
