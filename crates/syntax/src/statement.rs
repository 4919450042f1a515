//! Builds the values of one statement, and notes what only TOML 1.1 allows.

use crate::builder::Key;
use crate::events::{Event, EventKind, Events, Scalar};
use crate::limits::MOST_NESTING;
use crate::tree::{Form, Newer, Node, Value};
use crate::{Error, Span};

pub(crate) enum Statement<'a> {
    Nothing,
    Header { keys: Vec<Key<'a>>, is_array: bool, span: Span },
    Entry { keys: Vec<Key<'a>>, node: Node<'a> },
}

pub(crate) struct StatementParser<'a, 'e> {
    pub events: Events<'a, 'e>,
    pub newer: &'e mut Vec<Newer>,
}

impl<'a> StatementParser<'a, '_> {
    /// statement = [ header | keys "=" value ] [ comment ], inside `depth` tables
    pub(crate) fn statement(mut self, depth: usize) -> Result<Statement<'a>, Error> {
        Ok(match self.events.peek() {
            Some(open @ (EventKind::StdTableOpen | EventKind::ArrayTableOpen)) => {
                let start = self.next_span()?.start;
                let (keys, is_array) = (self.keys(0)?, open == EventKind::ArrayTableOpen);
                Statement::Header { keys, is_array, span: start..self.next_span()?.end }
            }
            Some(EventKind::SimpleKey) => {
                let keys = self.keys(depth)?;
                self.events.take(EventKind::KeyValSep);
                Statement::Entry { node: self.value(depth + keys.len())?, keys }
            }
            _ => Statement::Nothing,
        })
    }

    fn keys(&mut self, depth: usize) -> Result<Vec<Key<'a>>, Error> {
        let mut keys = Vec::with_capacity(1);
        while let Some(event) = self.events.take(EventKind::SimpleKey) {
            self.note_newer_escapes(event);
            let (key, span) = (self.events.key(event)?, self.events.span(event));
            if depth + keys.len() > MOST_NESTING {
                return Err(Error::too_deep(span));
            }
            keys.push((key, span));
        }
        Ok(keys)
    }

    /// value = scalar | array | inline-table
    fn value(&mut self, depth: usize) -> Result<Node<'a>, Error> {
        match self.events.peek() {
            Some(EventKind::ArrayOpen) => self.array(depth),
            Some(EventKind::InlineTableOpen) => self.inline_table(depth),
            _ => self.scalar(),
        }
    }

    fn array(&mut self, depth: usize) -> Result<Node<'a>, Error> {
        let (start, mut items) = (self.next_span()?.start, Vec::new());
        loop {
            match self.events.peek() {
                Some(EventKind::ArrayClose) => {
                    return Ok(Node { span: start..self.next_span()?.end, value: Value::Array(items) });
                }
                Some(EventKind::ValueSep | EventKind::Newline | EventKind::Comment) => _ = self.events.advance()?,
                _ => items.push(self.value(depth + 1)?),
            }
        }
    }

    fn inline_table(&mut self, depth: usize) -> Result<Node<'a>, Error> {
        let mut table = Node::table(self.next_span()?, Form::Inline, []);
        let (mut gaps, mut has_comments) = (Vec::new(), false);
        let mut keys = Vec::new();
        // Where the last bracket, key, `=`, value or comma ends.
        let mut end = table.span.end;
        loop {
            if let Some((gap_end, has_comment)) = self.skip_gap()? {
                gaps.push(end..gap_end);
                has_comments |= has_comment;
            }
            match self.events.peek() {
                Some(EventKind::InlineTableClose) => break,
                Some(EventKind::SimpleKey) => {
                    keys = self.keys(depth)?;
                    end = keys.last().map_or(end, |(_, span)| span.end);
                }
                Some(EventKind::KeyValSep | EventKind::ValueSep) => end = self.next_span()?.end,
                _ => {
                    let node = self.value(depth + keys.len())?;
                    end = node.span.end;
                    table.assign(std::mem::take(&mut keys), node)?;
                }
            }
        }
        table.span.end = self.next_span()?.end;
        if !gaps.is_empty() {
            self.newer.push(Newer::InlineTable { span: table.span.clone(), gaps, has_comments });
        }
        Ok(table)
    }

    /// Passes over line breaks, comments and a last comma in an inline table. Gives their end, and whether a comment is
    /// among them.
    fn skip_gap(&mut self) -> Result<Option<(usize, bool)>, Error> {
        let is_filler = |event: &&Event| matches!(event.kind(), EventKind::Newline | EventKind::Comment);
        let rest = self.events.rest();
        let comma = usize::from(self.events.peek() == Some(EventKind::ValueSep));
        let length = comma + rest[comma..].iter().take_while(is_filler).count();
        let Some(&next) = rest.get(length).filter(|_| length > 0) else { return Ok(None) };
        // A comma between two entries is no gap; what follows it is looked at next.
        if comma == 1 && next.kind() != EventKind::InlineTableClose {
            return Ok(None);
        }
        (0..length).try_for_each(|_| self.events.advance().map(drop))?;
        let has_comment = rest[..length].iter().any(|event| event.kind() == EventKind::Comment);
        Ok(Some((self.events.span(next).start, has_comment)))
    }

    fn scalar(&mut self) -> Result<Node<'a>, Error> {
        let event = self.events.advance()?;
        self.note_newer_escapes(event);
        let (scalar, span) = (self.events.scalar(event)?, self.events.span(event));
        if matches!(scalar, Scalar::Time { lacks_seconds: true }) {
            self.newer.push(Newer::TimeWithoutSeconds(span.clone()));
        }
        Ok(Node { span, value: scalar.into_value() })
    }

    fn next_span(&mut self) -> Result<Span, Error> {
        self.events.advance().map(|event| self.events.span(event))
    }

    fn note_newer_escapes(&mut self, event: Event) {
        let written = self.events.raw(event);
        if !written.starts_with('"') || !written.contains('\\') {
            return;
        }
        let mut bytes = written.bytes().zip(self.events.span(event).start..);
        // The byte after each backslash is taken with it, so that `\\e` is not mistaken for `\e`.
        while bytes.any(|(byte, _)| byte == b'\\') {
            match bytes.next() {
                Some((b'e', at)) => self.newer.push(Newer::Escape(at - 1..at + 1)),
                Some((b'x', at)) => self.newer.push(Newer::Escape(at - 1..at + 3)),
                _ => {}
            }
        }
    }
}
