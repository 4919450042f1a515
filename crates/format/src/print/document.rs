//! Headers, entries, and the blank lines between them.

use super::printer::{Printer, Surroundings};
use super::writer;
use crate::kind::FileKind;
use crate::syntax::{Document, Entry, Header, Section, Value};
use crate::table::names_commands;

impl Printer<'_> {
    pub(super) fn document(&mut self, document: &Document) {
        self.comment_lines(&document.opening, 0, true);
        let mut previous: Option<&Section> = None;
        for section in &document.sections {
            if section.header != Header::None || !section.entries.is_empty() || !section.dangling.is_empty() {
                self.blank_lines(previous.map_or(1, |previous| self.spacing(previous, section)));
                self.section(section);
                previous = Some(section);
            }
        }
        if !document.closing.is_empty() {
            self.blank_lines(1);
            self.comment_lines(&document.closing, 0, true);
        }
        if self.options.mimics()
            && self.options.kind == FileKind::ToxToml
            && !document.sections.iter().any(Section::has_broken_part)
        {
            // tox-toml-fmt keeps up to two blank lines at the end.
            let line_ends = self.source[self.source.trim_ascii_end().len()..].matches('\n').count();
            self.blank_lines(line_ends.saturating_sub(1).min(2));
        }
    }

    /// The number of blank lines between two sections.
    fn spacing(&self, previous: &Section, section: &Section) -> usize {
        let wanted = self.options.spacing(&previous.path, &section.path);
        // Without a blank line, these comments would have another owner when the file is read again.
        wanted.max(usize::from(!previous.dangling.is_empty() || section.comments.detached() > 0))
    }

    fn blank_lines(&mut self, count: usize) {
        if !self.out.text.is_empty() {
            (0..count).for_each(|_| self.out.end_line());
        }
    }

    fn section(&mut self, section: &Section) {
        if section.header != Header::None {
            self.header(section);
        }
        for (index, entry) in section.entries.iter().enumerate() {
            self.local = self.options.at(&section.path, &entry.keys);
            self.in_command = names_commands(&section.path, &entry.keys);
            self.leading(&entry.comments, 0, index == 0);
            self.entry(entry);
        }
        for comment in &section.dangling {
            self.comment_line(comment, 0);
        }
    }

    fn header(&mut self, section: &Section) {
        let brackets = if section.header == Header::ArrayOfTables { 2 } else { 1 };
        self.leading(&section.comments, 0, true);
        self.out.repeat("[", brackets);
        self.out.push(&self.options.prefix().join("."));
        if !self.options.prefix().is_empty() && !section.path.is_empty() {
            self.out.push(".");
        }
        self.keys(&section.path);
        self.out.repeat("]", brackets);
        self.end_line_with(section.comments.trailing.as_deref(), 2);
    }

    fn entry(&mut self, entry: &Entry) {
        if let Value::Broken(lines, _) = entry.value {
            return self.out.text.push_str(lines);
        }
        let trailing = entry.comments.trailing.as_deref();
        self.assignment(entry);
        // tox-toml-fmt breaks an array to make room for the comment after it.
        let is_crowded = self.options.mimics() && matches!(entry.value, Value::Array(_));
        let suffix = trailing.filter(|_| is_crowded).map_or(0, |comment| 1 + writer::width(comment.text));
        self.value(&entry.value, Surroundings { level: 0, suffix, in_inline_table: false });
        self.end_line_with(trailing, 2);
    }
}
