//! Reads a text one statement at a time: a header, an entry, a comment or a blank line.

use std::borrow::Cow;

use toml_parser::decoder::ScalarKind as Decoded;
use toml_parser::lexer::{Lexer, Token, TokenKind};
use toml_parser::parser::{Event, EventKind, RecursionGuard, ValidateWhitespace, parse_document};
use toml_parser::{ParseError, Raw, Source};

use super::errors;
use super::text::Text;
use super::tree::{Comment, Comments, Entry, Header, List, MAX_DEPTH, ScalarKind, Value};
use crate::diagnostic::{Error, Span};

pub(super) enum Statement<'a> {
    Blank,
    Comment(Comment<'a>),
    Header(Header, Vec<Text<'a>>, Option<Box<Comment<'a>>>),
    Entry(Entry<'a>),
}

pub(super) struct Reader<'a> {
    /// The text from `base` on.
    source: Source<'a>,
    base: usize,
    lexer: Lexer<'a>,
    tokens: Vec<Token>,
    events: Vec<Event>,
    open_entries: Vec<Entry<'a>>,
    /// Where the next statement's line starts.
    pub position: usize,
}

impl<'a> Reader<'a> {
    pub(super) fn new(text: &'a str, base: usize) -> Self {
        let source = Source::new(&text[base..]);
        let (tokens, events, open_entries) = Default::default();
        Self { source, base, lexer: source.lex(), tokens, events, open_entries, position: base }
    }

    /// A digest of the comments in the statement that was read last.
    pub(super) fn comment_digest(&self) -> u64 {
        let comments = self.tokens.iter().filter(|token| token.kind() == TokenKind::Comment);
        let texts =
            comments.map(|token| self.source.input()[token.span().start()..token.span().end()].trim_ascii_end());
        texts.map(super::data::hash).fold(0, u64::wrapping_add)
    }

    /// Reads the next statement, which `depth` tables enclose if it is an entry.
    pub(super) fn read(&mut self, depth: usize) -> Result<Statement<'a>, Error> {
        self.lex_statement();
        self.events.clear();
        self.open_entries.clear();
        let mut keep = |event: Event| {
            if event.kind() != EventKind::Whitespace {
                self.events.push(event);
            }
        };
        let mut validated = ValidateWhitespace::new(&mut keep, self.source);
        let mut error: Option<ParseError> = None;
        parse_document(&self.tokens, &mut RecursionGuard::new(&mut validated, MAX_DEPTH as u32), &mut error);
        if let Some(error) = error {
            return Err(errors::syntax(&error, self.base, self.position));
        }
        let (text, open_entries) = (self.source.input(), &mut self.open_entries);
        Builder { text, base: self.base, events: &self.events, open_entries }.statement(depth)
    }

    /// Collects tokens up to the first line end outside brackets, so that memory does not grow with the file.
    fn lex_statement(&mut self) {
        self.tokens.clear();
        let mut open = 0_usize;
        self.position = self.base + self.source.input().len();
        for token in &mut self.lexer {
            self.tokens.push(token);
            match token.kind() {
                TokenKind::LeftSquareBracket | TokenKind::LeftCurlyBracket => open += 1,
                TokenKind::RightSquareBracket | TokenKind::RightCurlyBracket => open = open.saturating_sub(1),
                TokenKind::Newline if open == 0 => {
                    self.position = self.base + token.span().end();
                    break;
                }
                _ => {}
            }
            // Unclosed brackets pile up in broken text too, so the parser gets to say which fault came first.
            if open > MAX_DEPTH {
                self.position = self.base + token.span().end();
                break;
            }
        }
    }
}

/// Builds nodes from the events of a statement that the parser has accepted.
struct Builder<'a, 'e> {
    text: &'a str,
    base: usize,
    events: &'e [Event],
    /// The entries of all unfinished lists, so that each list is allocated once, at its final size.
    open_entries: &'e mut Vec<Entry<'a>>,
}

impl<'a> Builder<'a, '_> {
    /// statement = [ header | entry ] [ comment ]
    fn statement(&mut self, depth: usize) -> Result<Statement<'a>, Error> {
        Ok(match self.peek() {
            None | Some(EventKind::Newline) => Statement::Blank,
            Some(EventKind::Comment) => self.comment().map_or(Statement::Blank, Statement::Comment),
            Some(open @ (EventKind::StdTableOpen | EventKind::ArrayTableOpen)) => {
                self.next();
                let path = self.keys(1)?;
                self.next();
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
            if self.take(EventKind::KeyValSep).or_else(|| self.take(EventKind::Newline)).is_none() {
                break;
            }
        }
        let value = self.value(depth + keys.len().saturating_sub(1))?;
        Ok(Entry { keys: keys.into(), value, comments: Comments { leading, ..Comments::default() } })
    }

    /// keys = key *( "." key )
    fn keys(&mut self, depth: usize) -> Result<Vec<Text<'a>>, Error> {
        if self.peek() != Some(EventKind::SimpleKey) {
            return Ok(Vec::new());
        }
        let is_part = |event: &&Event| matches!(event.kind(), EventKind::SimpleKey | EventKind::KeySep);
        let mut keys = Vec::with_capacity(self.events.iter().take_while(is_part).count().div_ceil(2));
        while let Some(event) = self.take(EventKind::SimpleKey) {
            if depth + keys.len() > MAX_DEPTH {
                return Err(errors::too_deep(self.span(event)));
            }
            keys.push(self.decode(event, |raw, value, error| raw.decode_key(value, error))?.0);
            self.take(EventKind::KeySep);
        }
        Ok(keys)
    }

    /// value = scalar | "[" list "]" | "{" list "}"
    fn value(&mut self, depth: usize) -> Result<Value<'a>, Error> {
        let end = self.base + self.text.len();
        let event = self.next().ok_or_else(|| errors::invalid("missing value", end..end))?;
        match event.kind() {
            EventKind::Scalar => self.scalar(event),
            _ if depth >= MAX_DEPTH => Err(errors::too_deep(self.span(event))),
            EventKind::ArrayOpen => self.list(event, depth + 1).map(Value::Array),
            EventKind::InlineTableOpen => self.list(event, depth + 1).map(Value::Table),
            _ => Err(errors::invalid("expected a value", self.span(event))),
        }
    }

    fn scalar(&self, event: Event) -> Result<Value<'a>, Error> {
        let (mut text, kind) = self.decode(event, |raw, value, error| raw.decode_scalar(value, error))?;
        let kind = match kind {
            Decoded::String => {
                if text.raw.contains('\r') {
                    text.value = decode_with_unix_line_ends(text.raw, event).into();
                }
                return Ok(Value::String(text));
            }
            Decoded::Boolean(_) => ScalarKind::Boolean,
            Decoded::Integer(radix) => match i64::from_str_radix(&text, radix.value()) {
                Ok(_) => ScalarKind::Integer,
                Err(error) => return Err(errors::invalid(format!("invalid integer: {error}"), text.span)),
            },
            Decoded::Float => match text.parse::<f64>() {
                Ok(_) => ScalarKind::Float,
                Err(error) => return Err(errors::invalid(error.to_string(), text.span)),
            },
            Decoded::DateTime => match text.parse::<toml_datetime::Datetime>() {
                Ok(_) => ScalarKind::Datetime,
                Err(error) => return Err(errors::invalid(error.to_string(), text.span)),
            },
        };
        Ok(Value::Scalar(kind, text.raw, text.span))
    }

    /// list = *( entry | "," | comment | newline )
    fn list(&mut self, open: Event, depth: usize) -> Result<Box<List<'a>>, Error> {
        let mut list = Box::new(List { opening: self.comment(), span: self.span(open), ..List::default() });
        let first = self.open_entries.len();
        let mut pending = Vec::new();
        let mut line_ends = 0;
        let mut line_has_entry = false;
        while let Some(kind) = self.peek() {
            if let Some(comment) = self.comment() {
                match self.open_entries[first..].last_mut() {
                    Some(last) if line_ends == 0 && pending.is_empty() && last.comments.trailing.is_none() => {
                        last.comments.trailing = Some(Box::new(comment));
                    }
                    _ => pending.push(Comment { blank_above: line_ends > 1, ..comment }),
                }
                line_ends = 0;
            } else if self.take(EventKind::Newline).is_some() {
                line_ends += 1;
                (list.has_line_break, line_has_entry) = (true, false);
            } else if self.take(EventKind::ValueSep).is_some() {
                list.trailing_comma = true;
                line_ends = 0;
            } else if matches!(kind, EventKind::ArrayClose | EventKind::InlineTableClose) {
                list.span.end = self.next().map_or(list.span.end, |close| self.span(close).end);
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
        let event = self.take(EventKind::Comment)?;
        let text = self.raw(event).trim_end_matches([' ', '\t']);
        Some(Comment { text, start: self.span(event).start, blank_above: false })
    }

    fn decode<T>(
        &self,
        event: Event,
        decode: impl FnOnce(Raw<'a>, &mut Cow<'a, str>, &mut Option<ParseError>) -> T,
    ) -> Result<(Text<'a>, T), Error> {
        let mut text = Text { value: Cow::Borrowed(""), raw: self.raw(event), span: self.span(event) };
        let mut error = None;
        let decoded = decode(Raw::new_unchecked(text.raw, event.encoding(), event.span()), &mut text.value, &mut error);
        match error {
            Some(error) => Err(errors::syntax(&error, self.base, text.span.start)),
            None => Ok((text, decoded)),
        }
    }

    fn peek(&self) -> Option<EventKind> {
        self.events.first().map(Event::kind)
    }

    fn next(&mut self) -> Option<Event> {
        self.events.split_off_first().copied()
    }

    fn take(&mut self, kind: EventKind) -> Option<Event> {
        if self.peek() == Some(kind) { self.next() } else { None }
    }

    fn raw(&self, event: Event) -> &'a str {
        &self.text[event.span().start()..event.span().end()]
    }

    fn span(&self, event: Event) -> Span {
        self.base + event.span().start()..self.base + event.span().end()
    }
}

/// Python reads a CRLF in a multi-line string as LF, so line ends can change without changing the value.
fn decode_with_unix_line_ends(raw: &str, event: Event) -> String {
    let mut value = String::new();
    let _kind = Raw::new_unchecked(&raw.replace("\r\n", "\n"), event.encoding(), event.span())
        .decode_scalar(&mut value, &mut ());
    value
}
