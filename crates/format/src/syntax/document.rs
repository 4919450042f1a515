//! Gathers statements into sections, and gives each comment between them an owner.

use std::mem::take;

use toxfmt_syntax::events::Reader;
use toxfmt_syntax::{Error, ErrorKind};

use super::statement::{Builder, Statement};
use super::tree::{Comment, Comments, Document, Entry, Section, Value};
use super::{data, recover};

/// What to do about a statement that does not parse.
pub(crate) enum Recovery<'e> {
    Fail,
    /// Keep it as a [`Value::Broken`], and add its error to the list.
    Collect(&'e mut Vec<Error>),
}

pub(crate) fn parse<'a>(text: &'a str, mut recovery: Recovery) -> Result<Document<'a>, Error> {
    let first = text.len() - text.strip_prefix('\u{feff}').unwrap_or(text).len();
    let mut reader = Reader::new(text, 0);
    let mut assembler = Assembler::default();
    let mut open_entries = Vec::new();
    while !reader.is_done() {
        let (start, depth) = (reader.position().max(first), assembler.section.path.len());
        // A statement that failed may have left some behind.
        open_entries.clear();
        let read =
            reader.read().and_then(|events| Builder { events, open_entries: &mut open_entries }.statement(depth));
        let statement = match (read, &mut recovery) {
            (Ok(statement), _) => statement,
            (Err(error), Recovery::Collect(errors)) if error.kind == ErrorKind::Invalid => {
                errors.push(error);
                let end = recover::end_of_broken_part(text, start, errors.len());
                reader = Reader::new(text, end);
                let value = Value::Broken(&text[start..end], start..end);
                Statement::Entry(Entry { keys: Box::default(), value, comments: Comments::default() })
            }
            (Err(error), _) => return Err(error),
        };
        // A sum, so that the digest stays the same when comments move.
        let hashes = reader.comments().map(|(_, comment)| data::hash(comment.trim_ascii_end()));
        assembler.document.comment_digest = hashes.fold(assembler.document.comment_digest, u64::wrapping_add);
        assembler.add(text, statement, start, reader.position());
    }
    Ok(assembler.finish(text))
}

#[derive(Default)]
struct Assembler<'a> {
    document: Document<'a>,
    section: Section<'a>,
    /// Comment lines that have no owner yet.
    pending: Vec<Comment<'a>>,
    after_blank: bool,
}

impl<'a> Assembler<'a> {
    fn add(&mut self, text: &str, statement: Statement<'a>, start: usize, end: usize) {
        let blank_above = take(&mut self.after_blank);
        match statement {
            Statement::Blank => self.after_blank = true,
            Statement::Comment(comment) => self.pending.push(Comment { blank_above, ..comment }),
            Statement::Entry(mut entry) => {
                entry.comments = self.own_pending(blank_above, entry.comments.trailing.take());
                self.section.entries.push(entry);
                self.section.span.end = end;
            }
            Statement::Header(header, path, trailing) => {
                // Comments that touch both tables describe the next one; a blank line leaves them to the last.
                if blank_above || self.pending.iter().any(|comment| comment.blank_above) {
                    self.claim_dangling(text);
                }
                let comments = self.own_pending(blank_above, trailing);
                let next = Section { path, header, comments, span: start..end, ..Section::default() };
                self.close_section(next);
            }
        }
    }

    fn finish(mut self, text: &str) -> Document<'a> {
        self.claim_dangling(text);
        self.close_section(Section::default());
        self.document.closing = self.pending;
        self.document
    }

    fn at_top(&self) -> bool {
        self.document.sections.is_empty() && self.section.entries.is_empty()
    }

    fn own_pending(&mut self, blank_above: bool, trailing: Option<Box<Comment<'a>>>) -> Comments<'a> {
        let mut comments = Comments { leading: take(&mut self.pending), blank_above, trailing };
        if self.at_top() {
            self.document.opening = comments.leading.drain(..comments.detached()).collect();
        }
        comments
    }

    /// Gives the section the comments that follow it without a blank line.
    fn claim_dangling(&mut self, text: &str) {
        if self.at_top() {
            return;
        }
        let count = self.pending.iter().take_while(|comment| !comment.blank_above).count();
        self.section.dangling = self.pending.drain(..count).collect();
        if let Some(last) = self.section.dangling.last() {
            self.section.span.end = text[last.start..].find('\n').map_or(text.len(), |at| last.start + at + 1);
        }
    }

    fn close_section(&mut self, next: Section<'a>) {
        // The closed section gets a list of just its size, and the roomy one serves the next.
        let mut closed = std::mem::replace(&mut self.section, next);
        self.section.entries = take(&mut closed.entries);
        closed.entries.reserve_exact(self.section.entries.len());
        closed.entries.append(&mut self.section.entries);
        self.document.sections.push(closed);
    }
}
