//! The line-by-line reader, and the rules for which part owns a comment.

use std::borrow::Cow;
use std::collections::HashMap;

use crate::{Comment, Entry, Error, ErrorKind, Ini, Section, Span, ValueLine};

/// Reads `text`, whose lines may end in LF, CRLF or CR.
pub fn parse(text: &str) -> Result<Ini<'_>, Error> {
    let mut reader = Reader {
        ini: Ini { text, opening: Vec::new(), sections: Vec::new() },
        pending: Vec::new(),
        blank_lines: Vec::new(),
        after_blank: false,
        key_indent: None,
        headers: HashMap::new(),
        keys: HashMap::new(),
    };
    for line in lines(text) {
        reader.read(line)?;
    }
    Ok(reader.finish())
}

struct Line<'a> {
    start: usize,
    /// In characters, as Python counts it: a tab is one.
    indent: usize,
    text: &'a str,
    span: Span,
}

/// Python's `str.isspace`, which also takes the four ASCII separators.
fn is_space(c: char) -> bool {
    c.is_whitespace() || ('\x1c'..='\x1f').contains(&c)
}

fn trimmed(text: &str, start: usize) -> (&str, Span) {
    let rest = text.trim_start_matches(is_space);
    let start = start + text.len() - rest.len();
    let rest = rest.trim_end_matches(is_space);
    (rest, start..start + rest.len())
}

fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    let mut next = 0;
    std::iter::from_fn(move || {
        let start = next;
        let rest = text.get(start..).filter(|rest| !rest.is_empty())?;
        let length = rest.bytes().position(|byte| byte == b'\n' || byte == b'\r').unwrap_or(rest.len());
        next += length + if rest[length..].starts_with("\r\n") { 2 } else { 1 };
        let (content, span) = trimmed(&rest[..length], start);
        Some(Line { start, indent: text[start..span.start].chars().count(), text: content, span })
    })
}

struct Reader<'a> {
    ini: Ini<'a>,
    /// Comments whose owner the next line of text decides, each with its line.
    pending: Vec<(Comment<'a>, Line<'a>)>,
    /// These belong to the open value only if it goes on after them.
    blank_lines: Vec<Span>,
    after_blank: bool,
    /// The indent of the key whose value is still open.
    key_indent: Option<usize>,
    headers: HashMap<&'a str, Span>,
    keys: HashMap<(&'a str, Cow<'a, str>), Span>,
}

impl<'a> Reader<'a> {
    fn read(&mut self, line: Line<'a>) -> Result<(), Error> {
        let after_blank = std::mem::replace(&mut self.after_blank, line.text.is_empty());
        if line.text.is_empty() {
            if let Some((comment, _)) = self.pending.last_mut() {
                comment.blank_line_after = true;
            }
            self.blank_lines.push(line.span);
            return Ok(());
        }
        if line.text.starts_with(['#', ';']) {
            let span = line.span.clone();
            let comment = Comment { text: line.text, span, blank_line_before: after_blank, blank_line_after: false };
            self.pending.push((comment, line));
            return Ok(());
        }
        if self.key_indent.is_some_and(|indent| line.indent > indent) {
            self.continue_value(line);
        } else if let Some(end) = header_end(line.text) {
            self.open_section(&line, end)?;
        } else {
            self.open_entry(&line)?;
        }
        self.blank_lines.clear();
        Ok(())
    }

    fn continue_value(&mut self, line: Line<'a>) {
        let leading = self.take_comments(self.pending.len());
        let blank_lines = std::mem::take(&mut self.blank_lines);
        if let Some(entry) = self.last_entry() {
            entry.lines.extend(blank_lines.into_iter().map(|span| ValueLine { text: "", span, leading: Vec::new() }));
            entry.span.end = line.span.end;
            entry.lines.push(ValueLine { text: line.text, span: line.span, leading });
        }
    }

    fn open_section(&mut self, line: &Line<'a>, end: usize) -> Result<(), Error> {
        let name = &line.text[1..end];
        let header = line.span.start..line.span.start + end + 1;
        if let Some(first) = self.headers.insert(name, header.clone()).filter(|_| name != "DEFAULT") {
            return Err(Error { kind: ErrorKind::DuplicateSection { name: name.to_owned(), first }, span: header });
        }
        self.close_value();
        let left_behind = if self.ini.sections.is_empty() {
            self.pending.iter().rposition(|(comment, _)| comment.blank_line_after).map_or(0, |last| last + 1)
        } else {
            // What touches the section above stays with it; from the first blank line on, comments look ahead.
            self.pending.iter().position(|(comment, _)| comment.blank_line_before).unwrap_or_else(|| {
                let touches_header = !self.pending.last().is_some_and(|(comment, _)| comment.blank_line_after);
                if touches_header { 0 } else { self.pending.len() }
            })
        };
        let start = self.pending.get(left_behind).map_or(line.start, |(_, line)| line.start);
        self.close_section(left_behind, start);
        let (rest, span) = trimmed(&line.text[end + 1..], header.end);
        let after_header = (!rest.is_empty()).then_some(Comment {
            text: rest,
            span,
            blank_line_before: false,
            blank_line_after: false,
        });
        let leading = self.take_comments(self.pending.len());
        let (entries, trailing) = (Vec::new(), Vec::new());
        self.ini.sections.push(Section { name, header, span: start..start, leading, after_header, entries, trailing });
        Ok(())
    }

    fn open_entry(&mut self, line: &Line<'a>) -> Result<(), Error> {
        let error = |kind| Error { kind, span: line.span.clone() };
        let section = self.ini.sections.last().ok_or_else(|| error(ErrorKind::MissingSectionHeader))?.name;
        let delimiter = line.text.find(['=', ':']).ok_or_else(|| error(ErrorKind::MissingDelimiter))?;
        let (written, key_span) = trimmed(&line.text[..delimiter], line.span.start);
        if written.is_empty() {
            return Err(error(ErrorKind::EmptyKey));
        }
        let is_lower = written.bytes().all(|byte| byte.is_ascii() && !byte.is_ascii_uppercase());
        let key = if is_lower { Cow::Borrowed(written) } else { Cow::Owned(written.to_lowercase()) };
        if let Some(first) = self.keys.insert((section, key.clone()), key_span.clone()) {
            return Err(Error { kind: ErrorKind::DuplicateKey { key: key.into_owned(), first }, span: key_span });
        }
        self.close_value();
        self.key_indent = Some(line.indent);
        let (text, span) = trimmed(&line.text[delimiter + 1..], line.span.start + delimiter + 1);
        let lines = vec![ValueLine { text, span, leading: Vec::new() }];
        let leading = self.take_comments(self.pending.len());
        if let Some(section) = self.ini.sections.last_mut() {
            section.entries.push(Entry {
                key,
                key_span,
                span: line.span.clone(),
                leading,
                lines,
                trailing: Vec::new(),
            });
        }
        Ok(())
    }

    /// Gives the open value the comments that are indented as its lines would be.
    fn close_value(&mut self) {
        let Some(indent) = self.key_indent.take() else { return };
        let count = self.pending.iter().rposition(|(_, line)| line.indent > indent).map_or(0, |last| last + 1);
        let trailing = self.take_comments(count);
        if let Some(entry) = self.last_entry() {
            entry.trailing = trailing;
        }
    }

    fn close_section(&mut self, comment_count: usize, end: usize) {
        let comments = self.take_comments(comment_count);
        match self.ini.sections.last_mut() {
            Some(section) => (section.trailing, section.span.end) = (comments, end),
            None => self.ini.opening = comments,
        }
    }

    fn finish(mut self) -> Ini<'a> {
        self.close_value();
        self.close_section(self.pending.len(), self.ini.text.len());
        self.ini
    }

    fn take_comments(&mut self, count: usize) -> Vec<Comment<'a>> {
        self.pending.drain(..count).map(|(comment, _)| comment).collect()
    }

    fn last_entry(&mut self) -> Option<&mut Entry<'a>> {
        self.ini.sections.last_mut()?.entries.last_mut()
    }
}

/// header = `[` name `]` anything, where the name is not empty and runs to the last `]` of the line.
fn header_end(line: &str) -> Option<usize> {
    line.starts_with('[').then(|| line.rfind(']')).flatten().filter(|&end| end > 1)
}
