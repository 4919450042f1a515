//! Strings that do not fit on their line.

use super::printer::{Printer, Surroundings};
use super::quote;
use super::writer::width;
use crate::syntax::Text;

const BLANKS: [char; 2] = [' ', '\t'];

impl Printer<'_> {
    pub(super) fn long_string(&mut self, text: &Text, around: Surroundings) {
        if text.has_real_line_break() {
            return self.out.push_lines(&quote::multi_line(text));
        }
        let mimic = self.options.mimics();
        let one_line = quote::string(text, mimic);
        let own_width = width(&one_line.1) + 2;
        let is_wrapped = text.raw.starts_with("\"\"\"\\") && text.raw.contains('\n');
        let is_too_wide = match (mimic, around.in_inline_table) {
            (true, true) => false,
            (true, false) => self.out.column + own_width > self.local.column_width,
            // Wrapping a string that a line could hold hides the table's other keys, so that is the author's choice.
            (false, true) => {
                is_wrapped || width(self.local.indent) * around.level + own_width > self.local.column_width
            }
            (false, false) => true,
        };
        if !is_too_wide || !self.local.wrap_strings {
            return self.quoted(&one_line);
        }
        // tox-toml-fmt also wraps inside words. Such a string is not wrapped anew, and none is made.
        if mimic && is_wrapped {
            return self.out.push_lines(text.raw);
        }
        let body = quote::basic_body(text);
        match (words(body.trim_start_matches(BLANKS)).nth(1), mimic) {
            (None, _) => self.quoted(&one_line),
            (Some(_), true) => self.wrapped(&body, 1),
            (Some(_), false) => self.wrapped(&quote::unescape_quotes(&body), around.level + 1),
        }
    }

    fn wrapped(&mut self, body: &str, level: usize) {
        // A backslash at a line's end swallows the blanks after it, so those that start the value go before the first.
        let rest = body.trim_start_matches(BLANKS);
        self.out.push("\"\"\"");
        self.out.push(&body[..body.len() - rest.len()]);
        for (index, word) in words(rest).enumerate() {
            if index == 0 || self.out.column + width(word) >= self.local.column_width {
                self.continue_line(level);
            }
            self.out.push(word);
        }
        self.continue_line(level);
        self.out.push("\"\"\"");
    }

    fn continue_line(&mut self, level: usize) {
        self.out.push("\\");
        self.out.end_line();
        self.indent(level);
    }
}

/// Splits after each space that something other than a blank follows.
fn words(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let is_break = |pair: &[u8]| pair[0] == b' ' && !matches!(pair[1], b' ' | b'\t');
        let end = text.as_bytes().windows(2).position(is_break).map_or(text.len(), |space| space + 1);
        let word;
        (word, text) = text.split_at(end);
        Some(word).filter(|word| !word.is_empty())
    })
}
