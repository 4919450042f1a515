//! Reads one statement at a time, so that the tokens of a large file are never all in memory.

use std::borrow::Cow;
use std::num::IntErrorKind::{NegOverflow, PosOverflow};

use toml_parser::decoder::{Encoding, ScalarKind};
use toml_parser::lexer::{Lexer, Token, TokenKind};
use toml_parser::parser::{Event, EventKind, RecursionGuard, ValidateWhitespace, parse_document};
use toml_parser::{Expected, ParseError, Raw, Source};

use crate::limits::MOST_NESTING;
use crate::tree::{Form, Newer, Node, Table, Value};
use crate::{Error, ErrorKind, Span, code};

pub(crate) type Key<'a> = (Cow<'a, str>, Span);

pub(crate) enum Statement<'a> {
    Nothing,
    Header { keys: Vec<Key<'a>>, is_array: bool, span: Span },
    Entry { keys: Vec<Key<'a>>, node: Node<'a> },
}

pub(crate) struct Reader<'a> {
    pub(crate) text: &'a str,
    pub(crate) directives: Vec<Span>,
    pub(crate) newer: Vec<Newer>,
    /// Where the lexer started.
    base: usize,
    lexer: Lexer<'a>,
    position: usize,
    tokens: Vec<Token>,
    events: Vec<Event>,
    next_event: usize,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        let (directives, newer, tokens, events) = Default::default();
        let lexer = Source::new(text).lex();
        Self { text, directives, newer, base: 0, lexer, position: 0, tokens, events, next_event: 0 }
    }

    pub(crate) fn position(&self) -> usize {
        self.position
    }

    pub(crate) fn is_done(&self) -> bool {
        self.position >= self.text.len()
    }

    /// Goes on at the first line after the one at `start` that is not indented.
    pub(crate) fn resume_after(&mut self, start: usize) {
        let mut lines = self.text[start..].match_indices('\n').map(|(at, _)| start + at + 1);
        self.base = lines.find(|&line| !self.text[line..].starts_with([' ', '\t'])).unwrap_or(self.text.len());
        self.position = self.base;
        self.lexer = Source::new(&self.text[self.base..]).lex();
    }

    /// statement = [ header | keys "=" value ] [ comment ], inside `depth` tables
    pub(crate) fn read(&mut self, depth: usize) -> Result<Statement<'a>, Error> {
        self.lex();
        self.parse_tokens()?;
        Ok(match self.peek() {
            Some(open @ (EventKind::StdTableOpen | EventKind::ArrayTableOpen)) => {
                let start = self.next_span()?.start;
                let keys = self.keys(0)?;
                Statement::Header {
                    keys,
                    is_array: open == EventKind::ArrayTableOpen,
                    span: start..self.next_span()?.end,
                }
            }
            Some(EventKind::SimpleKey) => {
                let keys = self.keys(depth)?;
                self.next_span()?;
                Statement::Entry { node: self.value(depth + keys.len())?, keys }
            }
            _ => Statement::Nothing,
        })
    }

    /// Collects tokens up to the first line end outside brackets.
    fn lex(&mut self) {
        self.tokens.clear();
        self.position = self.text.len();
        let mut open = 0_usize;
        for token in &mut self.lexer {
            self.tokens.push(token);
            match token.kind() {
                TokenKind::LeftSquareBracket | TokenKind::LeftCurlyBracket => open += 1,
                TokenKind::RightSquareBracket | TokenKind::RightCurlyBracket => open = open.saturating_sub(1),
                _ => {}
            }
            if (token.kind() == TokenKind::Newline && open == 0) || open > MOST_NESTING {
                self.position = self.base + token.span().end();
                break;
            }
        }
    }

    fn parse_tokens(&mut self) -> Result<(), Error> {
        self.events.clear();
        self.next_event = 0;
        let mut keep = |event: Event| {
            let span = self.base + event.span().start()..self.base + event.span().end();
            if event.kind() == EventKind::Comment && self.text[span.clone()].contains("toxfmt:") {
                self.directives.push(span);
            }
            if !matches!(event.kind(), EventKind::Whitespace | EventKind::KeySep) {
                self.events.push(event);
            }
        };
        let mut validated = ValidateWhitespace::new(&mut keep, Source::new(&self.text[self.base..]));
        let mut error: Option<ParseError> = None;
        parse_document(&self.tokens, &mut RecursionGuard::new(&mut validated, MOST_NESTING as u32), &mut error);
        error.map_or(Ok(()), |error| Err(self.explain(&error)))
    }

    fn keys(&mut self, depth: usize) -> Result<Vec<Key<'a>>, Error> {
        let mut keys = Vec::with_capacity(1);
        while self.peek() == Some(EventKind::SimpleKey) {
            let (raw, span) = self.next_raw()?;
            let (mut key, mut error) = (Cow::Borrowed(""), None);
            raw.decode_key(&mut key, &mut error);
            error.map_or(Ok(()), |error| Err(self.explain(&error)))?;
            if depth + keys.len() > MOST_NESTING {
                return Err(too_deep(span));
            }
            keys.push((key, span));
        }
        Ok(keys)
    }

    /// value = scalar | array | inline-table
    fn value(&mut self, depth: usize) -> Result<Node<'a>, Error> {
        match self.peek() {
            Some(EventKind::ArrayOpen) => self.array(depth),
            Some(EventKind::InlineTableOpen) => self.inline_table(depth),
            _ => self.scalar(),
        }
    }

    fn array(&mut self, depth: usize) -> Result<Node<'a>, Error> {
        let (start, mut items) = (self.next_span()?.start, Vec::new());
        loop {
            match self.peek() {
                Some(EventKind::ArrayClose) => {
                    return Ok(Node { span: start..self.next_span()?.end, value: Value::Array(items) });
                }
                Some(EventKind::ValueSep | EventKind::Newline | EventKind::Comment) => self.next_event += 1,
                _ => items.push(self.value(depth + 1)?),
            }
        }
    }

    fn inline_table(&mut self, depth: usize) -> Result<Node<'a>, Error> {
        let mut table = Node { span: self.next_span()?, value: Value::Table(Table::new(Form::Inline)) };
        let (mut gaps, mut has_comments) = (Vec::new(), false);
        let mut keys = Vec::new();
        loop {
            has_comments |= self.skip_gap(&mut gaps);
            match self.peek() {
                Some(EventKind::InlineTableClose) => break,
                Some(EventKind::SimpleKey) => keys = self.keys(depth)?,
                Some(EventKind::KeyValSep | EventKind::ValueSep) => self.next_event += 1,
                _ => {
                    let node = self.value(depth + keys.len())?;
                    assign(&mut table, std::mem::take(&mut keys), node)?;
                }
            }
        }
        table.span.end = self.next_span()?.end;
        if !gaps.is_empty() {
            self.newer.push(Newer::InlineTable { span: table.span.clone(), gaps, has_comments });
        }
        Ok(table)
    }

    /// Passes over line breaks, comments and a last comma in an inline table, and says whether it met a comment.
    fn skip_gap(&mut self, gaps: &mut Vec<Span>) -> bool {
        let is_filler = |event: &&Event| matches!(event.kind(), EventKind::Newline | EventKind::Comment);
        let rest = &self.events[self.next_event..];
        let comma = usize::from(self.peek() == Some(EventKind::ValueSep));
        let length = comma + rest[comma..].iter().take_while(is_filler).count();
        let Some(next) = rest.get(length).filter(|_| length > 0) else { return false };
        if comma == 1 && next.kind() != EventKind::InlineTableClose {
            return false;
        }
        gaps.push(self.base + self.events[self.next_event - 1].span().end()..self.base + next.span().start());
        self.next_event += length;
        rest[..length].iter().any(|event| event.kind() == EventKind::Comment)
    }

    fn scalar(&mut self) -> Result<Node<'a>, Error> {
        let (raw, span) = self.next_raw()?;
        let (mut text, mut error) = (Cow::Borrowed(""), None);
        let kind = raw.decode_scalar(&mut text, &mut error);
        error.map_or(Ok(()), |error| Err(self.explain(&error)))?;
        let value = match kind {
            ScalarKind::String => Value::String(text),
            ScalarKind::Boolean(value) => Value::Bool(value),
            ScalarKind::Integer(radix) => Value::Integer(match i64::from_str_radix(&text, radix.value()) {
                Ok(number) => number,
                // Python has no limit.
                Err(error) if matches!(error.kind(), PosOverflow | NegOverflow) => i64::MAX,
                Err(_) => return Err(invalid("invalid integer", span)),
            }),
            ScalarKind::Float => Value::Float,
            ScalarKind::DateTime => {
                let time = text.parse::<toml_datetime::Datetime>().map_err(|error| invalid(error, span.clone()))?.time;
                if time.is_some_and(|time| time.second.is_none()) {
                    self.newer.push(Newer::TimeWithoutSeconds(span.clone()));
                }
                Value::Time
            }
        };
        Ok(Node { span, value })
    }

    fn peek(&self) -> Option<EventKind> {
        self.events.get(self.next_event).map(Event::kind)
    }

    fn next_span(&mut self) -> Result<Span, Error> {
        let event =
            self.events.get(self.next_event).ok_or_else(|| invalid("missing value", self.position..self.position))?;
        self.next_event += 1;
        Ok(self.base + event.span().start()..self.base + event.span().end())
    }

    /// The next key or scalar, as it is written.
    fn next_raw(&mut self) -> Result<(Raw<'a>, Span), Error> {
        let span = self.next_span()?;
        let (event, written) = (self.events[self.next_event - 1], &self.text[span.clone()]);
        if matches!(event.encoding(), Some(Encoding::BasicString | Encoding::MlBasicString)) && written.contains('\\') {
            let mut bytes = written.bytes().zip(span.start..);
            while bytes.any(|(byte, _)| byte == b'\\') {
                match bytes.next() {
                    Some((b'e', at)) => self.newer.push(Newer::Escape(at - 1..at + 1)),
                    Some((b'x', at)) => self.newer.push(Newer::Escape(at - 1..at + 3)),
                    _ => {}
                }
            }
        }
        Ok((Raw::new_unchecked(written, event.encoding(), event.span()), span))
    }

    fn explain(&self, error: &ParseError) -> Error {
        let span = error.unexpected().or(error.context());
        let span = span.map_or(self.position..self.position, |span| self.base + span.start()..self.base + span.end());
        if error.description().contains("recurs") {
            return too_deep(span);
        }
        let describe = |expected: &Expected| match expected {
            Expected::Literal("\n") => Some("a line end".to_owned()),
            Expected::Literal(text) => Some(code(text)),
            Expected::Description(text) => Some((*text).to_owned()),
            _ => None,
        };
        let expected: Vec<_> = error.expected().unwrap_or_default().iter().filter_map(describe).collect();
        let mut found = invalid(error.description(), span);
        if !expected.is_empty() {
            found.remedy = format!("{}; expected {}", found.remedy, expected.join(" or "));
        }
        found
    }
}

/// Puts `node` into a table under dotted keys.
pub(crate) fn assign<'a>(mut parent: &mut Node<'a>, mut keys: Vec<Key<'a>>, node: Node<'a>) -> Result<(), Error> {
    let (last, last_span) = keys.pop().ok_or_else(|| invalid("missing key", node.span.clone()))?;
    for (key, span) in keys {
        let Value::Table(table) = &mut parent.value else { return Err(defined_twice(&key, span)) };
        let at = match table.position(&key) {
            Some(at) if matches!(table.entries[at].node.form(), Some(Form::Dotted | Form::Implied)) => {
                table.entries[at].repeats.push(span);
                at
            }
            Some(_) => return Err(defined_twice(&key, span)),
            None => table.push(key, span.clone(), Node { span, value: Value::Table(Table::new(Form::Dotted)) }),
        };
        parent = descend(parent, at);
    }
    match &mut parent.value {
        Value::Table(table) if table.position(&last).is_none() => _ = table.push(last, last_span, node),
        _ => return Err(defined_twice(&last, last_span)),
    }
    Ok(())
}

/// The value of a table's entry; of an array of tables, the last.
pub(crate) fn descend<'n, 'a>(node: &'n mut Node<'a>, at: usize) -> &'n mut Node<'a> {
    let child = match node {
        Node { value: Value::Table(table), .. } => &mut table.entries[at].node,
        other => other,
    };
    match (child.items().len().checked_sub(1), child) {
        (Some(last), Node { value: Value::Array(items), .. }) => &mut items[last],
        (_, other) => other,
    }
}

pub(crate) fn defined_twice(key: &str, span: Span) -> Error {
    Error { remedy: "keep one of the two".to_owned(), ..invalid(format_args!("{} is defined twice", code(key)), span) }
}

fn invalid(message: impl ToString, span: Span) -> Error {
    let (message, remedy) = (message.to_string(), "correct the TOML".to_owned());
    Error { kind: ErrorKind::Invalid, message, remedy, span: Some(span) }
}

fn too_deep(span: Span) -> Error {
    let message = format!("tables and arrays are nested past the limit of {MOST_NESTING} levels");
    Error { kind: ErrorKind::Limit, message, remedy: "nest them less deeply".to_owned(), span: Some(span) }
}
