//! The printer's state, and the keys and comments that every node prints alike.

use super::quote;
use super::writer::Writer;
use crate::options::{Local, Options};
use crate::syntax::{Comment, Comments, Entry, Text};

pub(super) struct Printer<'p> {
    pub out: Writer,
    pub source: &'p str,
    pub options: &'p Options<'p>,
    /// The settings for the entry at hand.
    pub local: Local<'p>,
    /// Whether the entry at hand holds a command, or several.
    pub in_command: bool,
}

/// What stands around a value, as far as its layout depends on that.
#[derive(Clone, Copy)]
pub(super) struct Surroundings {
    /// The indentation of the line on which a broken value ends.
    pub level: usize,
    /// The columns that follow on the line before it can break again.
    pub suffix: usize,
    pub in_inline_table: bool,
}

impl Printer<'_> {
    /// Prints `keys = `, or nothing for an item of an array.
    pub(super) fn assignment(&mut self, entry: &Entry) {
        if !entry.keys.is_empty() {
            self.keys(&entry.keys);
            self.out.push_signs(" = ");
        }
    }

    pub(super) fn keys(&mut self, keys: &[Text]) {
        for (index, key) in keys.iter().enumerate() {
            if index > 0 {
                self.out.push_signs(".");
            }
            self.quoted(&quote::key(key, self.options.mimics()));
        }
    }

    pub(super) fn quoted(&mut self, (quote, body): &quote::Quoted) {
        if quote.is_empty() {
            return self.out.push(body);
        }
        self.out.push_signs(quote);
        self.out.push(body);
        self.out.push_signs(quote);
    }

    /// Prints the comments and blank lines above a node. Nothing starts with a blank line.
    pub(super) fn leading(&mut self, comments: &Comments, level: usize, is_first: bool) {
        self.comment_lines(&comments.leading, level, is_first);
        if comments.blank_above && !(is_first && comments.leading.is_empty()) {
            self.out.end_line();
        }
    }

    pub(super) fn comment_lines(&mut self, comments: &[Comment], level: usize, is_first: bool) {
        for (index, comment) in comments.iter().enumerate() {
            if comment.blank_above && !(is_first && index == 0) {
                self.out.end_line();
            }
            self.comment_line(comment, level);
        }
    }

    pub(super) fn comment_line(&mut self, comment: &Comment, level: usize) {
        self.indent(level);
        self.end_line_with(Some(comment), 0);
    }

    pub(super) fn end_line_with(&mut self, comment: Option<&Comment>, gap: usize) {
        if let Some(comment) = comment {
            self.out.repeat(" ", gap);
            self.out.push(comment.text);
        }
        self.out.end_line();
    }

    pub(super) fn indent(&mut self, level: usize) {
        self.out.repeat(self.local.indent, level);
    }
}
