//! Builds one statement with its comments: a header, an entry, a comment or a blank line.

use toxfmt_syntax::Error;
use toxfmt_syntax::events::{Event, EventKind, Events, Scalar};
use toxfmt_syntax::limits::MOST_NESTING;

use super::text::Text;
use super::tree::{Comment, Comments, Entry, Header, List, ScalarKind, Value};

pub(super) enum Statement<'a> {
    Blank,
    Comment(Comment<'a>),
    Header(Header, Vec<Text<'a>>, Option<Box<Comment<'a>>>),
    Entry(Entry<'a>),
}

pub(super) struct Builder<'a, 'e> {
    pub events: Events<'a, 'e>,
    /// The entries of all unfinished lists, so that each list is allocated once, at its final size.
    pub open_entries: &'e mut Vec<Entry<'a>>,
}

impl<'a> Builder<'a, '_> {
    /// statement = [ header | entry ] [ comment ]
    pub(super) fn statement(&mut self, depth: usize) -> Result<Statement<'a>, Error> {
        Ok(match self.events.peek() {
            None | Some(EventKind::Newline) => Statement::Blank,
            Some(EventKind::Comment) => self.comment().map_or(Statement::Blank, Statement::Comment),
            Some(open @ (EventKind::StdTableOpen | EventKind::ArrayTableOpen)) => {
                self.events.advance()?;
                let path = self.keys(1)?;
                self.events.advance()?;
                let header = if open == EventKind::StdTableOpen { Header::Table } else { Header::ArrayOfTables };
                Statement::Header(header, path, self.comment().map(Box::new))
            }
            Some(_) => {
                let mut entry = self.entry(depth)?;
                entry.comments.trailing = self.comment().map(Box::new);
                Statement::Entry(entry)
            }
        })
    }

    /// entry = [ keys "=" ] value
    fn entry(&mut self, depth: usize) -> Result<Entry<'a>, Error> {
        let keys = self.keys(depth)?;
        // TOML 1.1 lets an inline table's entry span lines; its comments move above it.
        let mut leading = Vec::new();
        loop {
            leading.extend(self.comment());
            if self.events.take(EventKind::KeyValSep).or_else(|| self.events.take(EventKind::Newline)).is_none() {
                break;
            }
        }
        let value = self.value(depth + keys.len().saturating_sub(1))?;
        Ok(Entry { keys: keys.into(), value, comments: Comments { leading, ..Comments::default() } })
    }

    /// keys = key *( "." key )
    fn keys(&mut self, depth: usize) -> Result<Vec<Text<'a>>, Error> {
        let count = self.events.rest().iter().take_while(|event| event.kind() == EventKind::SimpleKey).count();
        let mut keys = Vec::with_capacity(count);
        while let Some(event) = self.events.take(EventKind::SimpleKey) {
            let span = self.events.span(event);
            if depth + keys.len() > MOST_NESTING {
                return Err(Error::too_deep(span));
            }
            keys.push(Text { value: self.events.key(event)?, raw: self.events.raw(event), span });
        }
        Ok(keys)
    }

    /// value = scalar | "[" list "]" | "{" list "}"
    fn value(&mut self, depth: usize) -> Result<Value<'a>, Error> {
        let event = self.events.advance()?;
        match event.kind() {
            EventKind::Scalar => self.scalar(event),
            _ if depth >= MOST_NESTING => Err(Error::too_deep(self.events.span(event))),
            EventKind::ArrayOpen => self.list(event, depth + 1).map(Value::Array),
            EventKind::InlineTableOpen => self.list(event, depth + 1).map(Value::Table),
            _ => Err(Error::invalid("expected a value", self.events.span(event))),
        }
    }

    fn scalar(&self, event: Event) -> Result<Value<'a>, Error> {
        let (raw, span) = (self.events.raw(event), self.events.span(event));
        let kind = match self.events.scalar(event)? {
            // Python reads a CRLF in a multi-line string as LF, so line ends can change without changing the value.
            Scalar::String(_) if raw.contains('\r') => {
                let value = self.events.string_with_unix_line_ends(event).into();
                return Ok(Value::String(Text { value, raw, span }));
            }
            Scalar::String(value) => return Ok(Value::String(Text { value, raw, span })),
            Scalar::Bool(_) => ScalarKind::Boolean,
            Scalar::Integer(Ok(_)) => ScalarKind::Integer,
            Scalar::Integer(Err(error)) => return Err(Error::invalid(format!("invalid integer: {error}"), span)),
            Scalar::Float => ScalarKind::Float,
            Scalar::Time { .. } => ScalarKind::Datetime,
        };
        Ok(Value::Scalar(kind, raw, span))
    }

    /// list = *( entry | "," | comment | newline )
    fn list(&mut self, open: Event, depth: usize) -> Result<Box<List<'a>>, Error> {
        let mut list = Box::new(List { opening: self.comment(), span: self.events.span(open), ..List::default() });
        let first = self.open_entries.len();
        // The comments that wait for the next entry.
        let mut pending = Vec::new();
        // The line ends since the last entry, comma or comment; two of them make a blank line.
        let mut line_ends = 0;
        let mut line_has_entry = false;
        while let Some(kind) = self.events.peek() {
            if let Some(comment) = self.comment() {
                // A comment on the line of an entry belongs to it, before or after the comma.
                match self.open_entries[first..].last_mut() {
                    Some(last) if line_ends == 0 && pending.is_empty() && last.comments.trailing.is_none() => {
                        last.comments.trailing = Some(Box::new(comment));
                    }
                    _ => pending.push(Comment { blank_above: line_ends > 1, ..comment }),
                }
                line_ends = 0;
            } else if self.events.take(EventKind::Newline).is_some() {
                line_ends += 1;
                (list.has_line_break, line_has_entry) = (true, false);
            } else if self.events.take(EventKind::ValueSep).is_some() {
                list.trailing_comma = true;
                line_ends = 0;
            } else if matches!(kind, EventKind::ArrayClose | EventKind::InlineTableClose) {
                list.span.end = self.events.advance().map(|close| self.events.span(close).end)?;
                break;
            } else {
                let mut entry = self.entry(depth)?;
                if !pending.is_empty() {
                    entry.comments.leading.splice(..0, pending.drain(..));
                }
                entry.comments.blank_above = line_ends > 1;
                self.open_entries.push(entry);
                list.trailing_comma = false;
                list.has_shared_line |= std::mem::replace(&mut line_has_entry, true);
                line_ends = 0;
            }
        }
        list.dangling = pending;
        list.entries.reserve_exact(self.open_entries.len() - first);
        list.entries.extend(self.open_entries.drain(first..));
        Ok(list)
    }

    fn comment(&mut self) -> Option<Comment<'a>> {
        let event = self.events.take(EventKind::Comment)?;
        let text = self.events.raw(event).trim_end_matches([' ', '\t']);
        Some(Comment { text, start: self.events.span(event).start, blank_above: false })
    }
}
