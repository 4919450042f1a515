//! Reads TOML one statement at a time, so that the tokens of a large file are never all in memory.
//!
//! Both trees are built from these events: this crate's, which holds the data, and the formatter's, which holds the
//! layout and the comments.

use std::borrow::Cow;
use std::num::ParseIntError;

use toml_parser::decoder::ScalarKind;
use toml_parser::lexer::{Lexer, Token, TokenKind};
pub use toml_parser::parser::{Event, EventKind};
use toml_parser::parser::{RecursionGuard, ValidateWhitespace, parse_document};
use toml_parser::{Expected, ParseError, Raw, Source};

use crate::limits::MOST_NESTING;
use crate::{Error, Span, Value, code, is_bare_key};

pub struct Reader<'a> {
    /// The text from `base` on. The places in tokens and events count from there.
    source: Source<'a>,
    base: usize,
    lexer: Lexer<'a>,
    tokens: Vec<Token>,
    events: Vec<Event>,
    position: usize,
}

impl<'a> Reader<'a> {
    /// Starts at the byte `base` of the text.
    pub fn new(text: &'a str, base: usize) -> Self {
        let source = Source::new(&text[base..]);
        Self { source, base, lexer: source.lex(), tokens: Vec::new(), events: Vec::new(), position: base }
    }

    /// Where the next statement's line starts.
    pub fn position(&self) -> usize {
        self.position
    }

    pub fn is_done(&self) -> bool {
        self.position >= self.base + self.source.input().len()
    }

    /// The comments in the statement that was read last.
    pub fn comments(&self) -> impl Iterator<Item = (Span, &'a str)> {
        let comments = self.tokens.iter().filter(|token| token.kind() == TokenKind::Comment).map(Token::span);
        comments.map(|span| (shifted(span, self.base), &self.source.input()[span.start()..span.end()]))
    }

    /// The next header, entry, comment or blank line, without its spaces and the dots between keys.
    pub fn read(&mut self) -> Result<Events<'a, '_>, Error> {
        self.lex_statement();
        self.events.clear();
        let mut keep = |event: Event| {
            if !matches!(event.kind(), EventKind::Whitespace | EventKind::KeySep) {
                self.events.push(event);
            }
        };
        let mut validated = ValidateWhitespace::new(&mut keep, self.source);
        let mut error: Option<ParseError> = None;
        parse_document(&self.tokens, &mut RecursionGuard::new(&mut validated, MOST_NESTING as u32), &mut error);
        match error {
            Some(error) => Err(explain(&error, self.base, self.position)),
            None => Ok(Events { text: self.source.input(), base: self.base, end: self.position, rest: &self.events }),
        }
    }

    /// Collects tokens up to the first line end outside brackets.
    fn lex_statement(&mut self) {
        self.tokens.clear();
        self.position = self.base + self.source.input().len();
        let mut open = 0_usize;
        for token in &mut self.lexer {
            self.tokens.push(token);
            match token.kind() {
                TokenKind::LeftSquareBracket | TokenKind::LeftCurlyBracket => open += 1,
                TokenKind::RightSquareBracket | TokenKind::RightCurlyBracket => open = open.saturating_sub(1),
                _ => {}
            }
            // Unclosed brackets pile up in broken text too, so the parser gets to say which fault came first.
            if (token.kind() == TokenKind::Newline && open == 0) || open > MOST_NESTING {
                self.position = self.base + token.span().end();
                break;
            }
        }
    }
}

/// What is left of a statement that the parser has accepted.
pub struct Events<'a, 'e> {
    text: &'a str,
    base: usize,
    end: usize,
    rest: &'e [Event],
}

/// A value that is no array and no table.
pub enum Scalar<'a> {
    String(Cow<'a, str>),
    Bool(bool),
    /// An error if it needs more than 64 bits, which TOML forbids and Python allows.
    Integer(Result<i64, ParseIntError>),
    Float,
    Time {
        lacks_seconds: bool,
    },
}

impl<'a, 'e> Events<'a, 'e> {
    #[inline]
    pub fn rest(&self) -> &'e [Event] {
        self.rest
    }

    #[inline]
    pub fn peek(&self) -> Option<EventKind> {
        self.rest.first().map(Event::kind)
    }

    #[inline]
    pub fn advance(&mut self) -> Result<Event, Error> {
        self.rest.split_off_first().copied().ok_or_else(|| Error::invalid("missing value", self.end..self.end))
    }

    /// The next event, if it is of this kind.
    #[inline]
    pub fn take(&mut self, kind: EventKind) -> Option<Event> {
        if self.peek() == Some(kind) { self.rest.split_off_first().copied() } else { None }
    }

    #[inline]
    pub fn span(&self, event: Event) -> Span {
        shifted(event.span(), self.base)
    }

    /// The event as it is written.
    #[inline]
    pub fn raw(&self, event: Event) -> &'a str {
        &self.text[event.span().start()..event.span().end()]
    }

    pub fn key(&self, event: Event) -> Result<Cow<'a, str>, Error> {
        if is_bare_key(self.raw(event)) {
            return Ok(self.raw(event).into());
        }
        let (mut key, mut error) = (Cow::Borrowed(""), None);
        Raw::new_unchecked(self.raw(event), event.encoding(), event.span()).decode_key(&mut key, &mut error);
        error.map_or(Ok(key), |error| Err(explain(&error, self.base, self.span(event).start)))
    }

    pub fn scalar(&self, event: Event) -> Result<Scalar<'a>, Error> {
        if let Some(text) = plain_string(self.raw(event)) {
            return Ok(Scalar::String(text.into()));
        }
        decode(Raw::new_unchecked(self.raw(event), event.encoding(), event.span()), self.base, self.span(event))
    }

    /// The value of a string as Python reads it: with LF for each CRLF that is written in it.
    pub fn string_with_unix_line_ends(&self, event: Event) -> String {
        let (written, mut value) = (self.raw(event).replace("\r\n", "\n"), String::new());
        let _kind = Raw::new_unchecked(&written, event.encoding(), event.span()).decode_scalar(&mut value, &mut ());
        value
    }
}

impl<'a> Scalar<'a> {
    /// Reads a number, a boolean or a time by itself.
    pub fn parse_bare(written: &'a str) -> Result<Self, Error> {
        let raw = Raw::new_unchecked(written, None, toml_parser::Span::new_unchecked(0, written.len()));
        decode(raw, 0, 0..written.len())
    }

    pub fn into_value(self) -> Value<'a> {
        match self {
            Self::String(text) => Value::String(text),
            Self::Bool(value) => Value::Bool(value),
            Self::Integer(number) => Value::Integer(number.unwrap_or(i64::MAX)),
            Self::Float => Value::Float,
            Self::Time { .. } => Value::Time,
        }
    }
}

/// The value of a string that has nothing to decode or to reject, as most have.
fn plain_string(written: &str) -> Option<&str> {
    let text = written.strip_prefix('"')?.strip_suffix('"')?;
    let is_plain = |byte: u8| (b' '..=b'~').contains(&byte) & (byte != b'"') & (byte != b'\\');
    // Without an early exit, this takes many bytes at a time.
    text.bytes().fold(true, |all, byte| all & is_plain(byte)).then_some(text)
}

/// toml_parser tells the kind of a scalar by its look, so each kind is parsed here to be sure.
fn decode(raw: Raw<'_>, base: usize, span: Span) -> Result<Scalar<'_>, Error> {
    use std::num::IntErrorKind::{NegOverflow, PosOverflow};

    let (mut text, mut error) = (Cow::Borrowed(""), None);
    let kind = raw.decode_scalar(&mut text, &mut error);
    if let Some(error) = error {
        return Err(explain(&error, base, span.start));
    }
    let decoded = match kind {
        ScalarKind::String => Ok(Scalar::String(text)),
        ScalarKind::Boolean(value) => Ok(Scalar::Bool(value)),
        ScalarKind::Integer(radix) => match i64::from_str_radix(&text, radix.value()) {
            Err(error) if !matches!(error.kind(), PosOverflow | NegOverflow) => {
                Err(format!("invalid integer: {error}"))
            }
            number => Ok(Scalar::Integer(number)),
        },
        ScalarKind::Float => text.parse::<f64>().map(|_| Scalar::Float).map_err(|error| error.to_string()),
        ScalarKind::DateTime => match text.parse::<toml_datetime::Datetime>() {
            Ok(moment) => Ok(Scalar::Time { lacks_seconds: moment.time.is_some_and(|time| time.second.is_none()) }),
            Err(error) => Err(error.to_string()),
        },
    };
    decoded.map_err(|message| Error::invalid(message, span))
}

/// An error of the parser, whose places count from `base`. `fallback` places one that has none.
fn explain(error: &ParseError, base: usize, fallback: usize) -> Error {
    let span = error.unexpected().or(error.context()).map_or(fallback..fallback, |span| shifted(span, base));
    // `RecursionGuard` has no other way to tell its error from the parser's.
    if error.description().contains("recurs") {
        return Error::too_deep(span);
    }
    let describe = |expected: &Expected| match expected {
        Expected::Literal("\n") => Some("a line end".to_owned()),
        Expected::Literal(text) => Some(code(text)),
        Expected::Description(text) => Some((*text).to_owned()),
        _ => None,
    };
    let expected: Vec<_> = error.expected().unwrap_or_default().iter().filter_map(describe).collect();
    let mut found = Error::invalid(error.description(), span);
    if !expected.is_empty() {
        found.remedy = format!("{}; expected {}", found.remedy, expected.join(" or "));
    }
    found
}

#[inline]
fn shifted(span: toml_parser::Span, base: usize) -> Span {
    base + span.start()..base + span.end()
}
