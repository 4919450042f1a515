//! Arrays and inline tables.

use super::printer::{Printer, Surroundings};
use super::{pack, quote, writer};
use crate::settings::Packing;
use crate::syntax::{Comment, Entry, List, Value};

/// Whether to go along with an array that asks for several lines by a trailing comma, a comment or packing.
#[derive(Clone, Copy, PartialEq)]
enum Breaks {
    Obey,
    Ignore,
}

impl Printer<'_> {
    pub(super) fn value(&mut self, value: &Value, around: Surroundings) {
        // Printing on one line and taking it back is cheaper than measuring first, since most values fit.
        let mark = self.out.mark();
        let limit = self.local.column_width.saturating_sub(around.suffix);
        if self.flat(value, limit, Breaks::Obey) {
            return;
        }
        self.out.rewind(mark);
        match value {
            Value::Scalar(_, raw, _) | Value::Broken(raw, _) => self.out.push(raw),
            Value::String(text) => self.long_string(text, around),
            Value::Array(list) if list.entries.is_empty() && !list.has_comments() => self.out.push_signs("[]"),
            Value::Array(list) if self.hugs(value, list, limit) => self.hugging_array(list, around),
            Value::Array(list) => {
                let starts = self.packs(value, list, limit).then(|| self.packed_line_starts(list, around));
                self.on_several_lines(list, ["[", "]"], self.ends_with_comma(list, around), starts, around);
            }
            // Only TOML 1.1 has comments in an inline table, so this does not bring 1.1 into a 1.0 file.
            Value::Table(list) if list.has_comments() => self.on_several_lines(list, ["{", "}"], true, None, around),
            Value::Table(list) => self.wide_inline_table(list, around),
        }
    }

    /// Prints a value on one line. Gives up, part of the way, if it passes `limit` or cannot be on one line.
    fn flat(&mut self, value: &Value, limit: usize, breaks: Breaks) -> bool {
        match value {
            Value::Scalar(_, raw, _) | Value::Broken(raw, _) => self.out.push(raw),
            Value::String(text) if breaks == Breaks::Obey && text.has_real_line_break() => return false,
            Value::String(text) => self.quoted(&quote::string(text, self.options.mimics())),
            Value::Array(list) | Value::Table(list) => {
                let is_array = matches!(value, Value::Array(_));
                let asks_for_lines =
                    || (is_array && (list.trailing_comma || self.stays_packed(list))) || list.has_comments();
                if breaks == Breaks::Obey && asks_for_lines() {
                    return false;
                }
                let is_padded = !list.entries.is_empty() && (!is_array || self.options.mimics());
                let padding = if is_padded { " " } else { "" };
                self.out.push_signs(if is_array { "[" } else { "{" });
                for (index, entry) in list.entries.iter().enumerate() {
                    self.out.push_signs(if index > 0 { ", " } else { padding });
                    self.assignment(entry);
                    if !self.flat(&entry.value, limit, breaks) {
                        return false;
                    }
                }
                self.out.push_signs(padding);
                self.out.push_signs(if is_array { "]" } else { "}" });
            }
        }
        self.out.column <= limit
    }

    /// The width of a value on one line, if it can be on one and stay within `most` columns.
    fn flat_width(&mut self, value: &Value, most: usize, breaks: Breaks) -> Option<usize> {
        let (mark, start) = (self.out.mark(), self.out.column);
        let width = self.flat(value, start.saturating_add(most), breaks).then(|| self.out.column - start);
        self.out.rewind(mark);
        width
    }

    fn fits_if_joined(&mut self, value: &Value, limit: usize) -> bool {
        self.flat_width(value, limit.saturating_sub(self.out.column), Breaks::Ignore).is_some()
    }

    fn packs(&mut self, value: &Value, list: &List, limit: usize) -> bool {
        let is_asked = self.options.settings.pack_arrays == Packing::Always && !list.has_line_break;
        self.stays_packed(list) || (is_asked && self.may_pack(list) && !self.fits_if_joined(value, limit))
    }

    fn packed_line_starts(&mut self, list: &List, around: Surroundings) -> Vec<bool> {
        let room = self.local.column_width.saturating_sub(writer::width(self.local.indent) * (around.level + 1));
        let width = |item: &Entry| Some(self.flat_width(&item.value, room, Breaks::Obey)? + ",".len());
        let widths: Vec<_> = list.entries.iter().map(width).collect();
        pack::line_starts(&list.entries, &widths, room, self.source)
    }

    /// Prints one entry a line, or starts a line at those that `starts` names.
    fn on_several_lines(
        &mut self,
        list: &List,
        [open, close]: [&str; 2],
        last_comma: bool,
        starts: Option<Vec<bool>>,
        around: Surroundings,
    ) {
        // A packing that puts each item on its own line is no packing.
        let starts = starts.filter(|starts| starts.contains(&false));
        let starts_line = |index: usize| starts.as_ref().and_then(|starts| starts.get(index)) != Some(&false);
        let level = around.level + 1;
        self.out.push(open);
        self.end_line_with(list.opening.as_ref(), 2);
        // Comments are added last, because their column depends on the longest line.
        let mut commented = Vec::new();
        let mut longest = 0;
        for (index, entry) in list.entries.iter().enumerate() {
            if starts_line(index) {
                self.leading(&entry.comments, level, index == 0);
                self.indent(level);
            }
            let has_comma = last_comma || index + 1 < list.entries.len();
            self.assignment(entry);
            self.value(&entry.value, Surroundings { level, suffix: usize::from(has_comma), in_inline_table: false });
            // The column is that after a comma, so that a last item without one aligns with the others.
            let column = self.out.column + 1;
            self.out.push_signs(if has_comma { "," } else { "" });
            let comment = entry.comments.trailing.as_deref();
            commented.extend(comment.map(|comment| (self.out.text.len(), column, comment)));
            // A packed line is as a rule full, and would push every comment past the limit.
            if starts.is_none() || comment.is_some() {
                longest = longest.max(column);
            }
            if starts_line(index + 1) { self.out.end_line() } else { self.out.push_signs(" ") }
        }
        self.insert_aligned(&commented, longest);
        self.comment_lines(&list.dangling, level, list.entries.is_empty());
        self.indent(around.level);
        self.out.push(close);
    }

    /// Adds comments to finished lines, each given by the byte and the column at which it ends.
    fn insert_aligned(&mut self, comments: &[(usize, usize, &Comment)], longest: usize) {
        let Some(&(start, ..)) = comments.first() else { return };
        // An overlong item does not drag the others' comments out of sight.
        let target = longest.min(self.local.column_width);
        let gap = if self.options.mimics() { 1 } else { 2 };
        let lines = self.out.text.split_off(start);
        let mut done = 0;
        for &(end, column, comment) in comments {
            self.out.text.push_str(&lines[done..end - start]);
            self.out.repeat(" ", target.saturating_sub(column) + gap);
            self.out.push(comment.text);
            done = end - start;
        }
        self.out.text.push_str(&lines[done..]);
        self.out.column = 0;
    }

    /// An inline table stays on its line; each array in it breaks if what comes before the next one does not fit.
    fn wide_inline_table(&mut self, list: &List, around: Surroundings) {
        if list.entries.is_empty() {
            return self.out.push_signs("{}");
        }
        let outer = self.local;
        if !outer.inline_table_expand {
            self.local.column_width = usize::MAX;
        }
        // From the last entry back, add up what must still fit on the line after each value.
        let mut suffixes = Vec::with_capacity(list.entries.len());
        let mut suffix = " }".len() + around.suffix;
        for entry in list.entries.iter().rev() {
            suffixes.push(suffix);
            let (width, can_break) = self.width_before_break(entry);
            suffix = ", ".len() + width + if can_break { 0 } else { suffix };
        }
        for (index, (entry, suffix)) in list.entries.iter().zip(suffixes.into_iter().rev()).enumerate() {
            self.out.push_signs(if index > 0 { ", " } else { "{ " });
            self.assignment(entry);
            let suffix = if self.options.mimics() { 0 } else { suffix };
            self.value(&entry.value, Surroundings { suffix, in_inline_table: true, ..around });
        }
        self.out.push_signs(" }");
        self.local = outer;
    }

    /// The width of an entry up to the first place at which it can break, and whether there is such a place.
    fn width_before_break(&mut self, entry: &Entry) -> (usize, bool) {
        let (mark, start) = (self.out.mark(), self.out.column);
        let can_break = self.print_up_to_break(entry);
        let width = self.out.column - start;
        self.out.rewind(mark);
        (width, can_break)
    }

    fn print_up_to_break(&mut self, entry: &Entry) -> bool {
        self.assignment(entry);
        match &entry.value {
            Value::Table(list) if !list.entries.is_empty() && !list.has_comments() => {
                let can_break = list.entries.iter().any(|entry| {
                    self.out.push_signs(", ");
                    self.print_up_to_break(entry)
                });
                self.out.push_signs(if can_break { "" } else { " }" });
                can_break
            }
            Value::Array(list) if !list.entries.is_empty() => {
                self.out.push_signs("[");
                true
            }
            value => !self.flat(value, usize::MAX, Breaks::Obey),
        }
    }

    /// tox-toml-fmt adds a trailing comma only to a key's own array that was one overlong line.
    fn ends_with_comma(&self, list: &List, around: Surroundings) -> bool {
        let was_overlong_line = || {
            let written = &self.source[list.span.clone()];
            around.level == 0
                && !around.in_inline_table
                && written.len() > self.local.column_width
                && !written.contains('\n')
        };
        !self.options.mimics() || list.trailing_comma || was_overlong_line()
    }

    /// tox-toml-fmt keeps a short array on the line of an item that takes several: `[ [`.
    fn hugs(&mut self, value: &Value, list: &List, limit: usize) -> bool {
        self.options.mimics() && !list.trailing_comma && !list.has_comments() && self.fits_if_joined(value, limit)
    }

    fn hugging_array(&mut self, list: &List, around: Surroundings) {
        for (index, item) in list.entries.iter().enumerate() {
            self.out.push_signs(if index > 0 { ", " } else { "[ " });
            self.value(&item.value, Surroundings { level: around.level + 1, suffix: 0, ..around });
        }
        self.out.push_signs(" ]");
    }
}
