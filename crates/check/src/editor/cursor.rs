//! Where a place in the text is, told from the tokens before it, since the statement may be half typed.

use toml_parser::Source;
use toml_parser::lexer::{Token, TokenKind};
use toxfmt_tox::keys::{self, Key, Scope};
use toxfmt_tox::limits::MOST_NESTING;
use toxfmt_tox::replacement::{self, Kind};
use toxfmt_tox::tables;

use crate::finding::Span;
use crate::options::FileKind;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Spot {
    Header,
    Key,
    Value,
}

pub(super) struct Cursor<'t> {
    pub spot: Spot,
    /// The keys that lead to the word, from tox's root table.
    pub path: Vec<&'t str>,
    /// The key or value at the cursor, without quotes; it may be empty.
    pub word: Span,
    pub is_quoted: bool,
    /// The kind of the innermost inline table, if it is a replacement.
    pub replacement: Option<&'static Kind>,
    pub is_in_inline_table: bool,
    /// The strings before the cursor in the innermost brackets, if those are a list.
    pub earlier_items: Option<Vec<&'t str>>,
}

impl<'t> Cursor<'t> {
    /// `None` in a comment, or outside tox's tables.
    pub(super) fn at(text: &'t str, kind: FileKind, offset: usize) -> Option<Self> {
        let mut scan =
            Scan { text, header: Vec::new(), statement: Frame::default(), open: Vec::new(), is_in_header: false };
        let (mut word, mut is_quoted) = (offset..offset, false);
        text.get(..offset)?;
        for token in Source::new(text).lex() {
            let span = token.span().start()..token.span().end();
            if span.start > offset || (token.kind() == TokenKind::Eof) {
                break;
            }
            scan.recover(token);
            if let Some(inner) = inside(text, token).filter(|inner| offset <= inner.end || offset < span.end) {
                is_quoted = inner.start > span.start;
                let is_closed = inner.end < span.end || !is_quoted;
                word = inner.start..if is_closed { inner.end } else { offset.max(inner.start) };
                break;
            }
            if token.kind() == TokenKind::Comment && span.start < offset && offset <= span.end {
                return None;
            }
            if span.end > offset {
                break;
            }
            scan.take(token);
        }
        scan.into_cursor(kind, word, is_quoted)
    }

    /// The scope of the table that the path starts with, and the keys after that table's name.
    pub(super) fn in_table(&self) -> (Scope, &[&'t str]) {
        match &self.path[..] {
            [tables::ENV | tables::ENV_BASE, _, rest @ ..] | [tables::RUN_BASE | tables::PKG_BASE, rest @ ..] => {
                (Scope::Env, rest)
            }
            // Any other table may be the base of an environment.
            [table, rest @ ..]
                if keys::find(Scope::Core, table).is_none()
                    && !matches!(*table, "env" | "env_base" | "gh" | "toxfmt") =>
            {
                (Scope::Env, rest)
            }
            rest => (Scope::Core, rest),
        }
    }

    /// The setting in whose value the cursor is.
    pub(super) fn setting(&self) -> Option<&'static Key> {
        let (scope, keys) = self.in_table();
        keys::find(scope, keys.first()?)
    }

    /// The field of a replacement in whose value the cursor is.
    pub(super) fn field(&self) -> Option<&'t str> {
        self.path
            .last()
            .copied()
            .filter(|name| self.replacement.is_some() || (*name == "replace" && self.is_in_inline_table))
    }
}

/// The text of a key or value without its quotes.
fn inside(text: &str, token: Token) -> Option<Span> {
    let (start, end) = (token.span().start(), token.span().end());
    let quote = match token.kind() {
        TokenKind::Atom => return Some(start..end),
        TokenKind::BasicString | TokenKind::LiteralString => &text[start..=start],
        TokenKind::MlBasicString | TokenKind::MlLiteralString => &text[start..start + 3],
        _ => return None,
    };
    let rest = &text[start + quote.len()..end];
    Some(start + quote.len()..end - if rest.ends_with(quote) { quote.len() } else { 0 })
}

/// A statement, or an open bracket in it.
#[derive(Default)]
struct Frame<'t> {
    is_list: bool,
    /// The keys so far; of a list, its strings.
    words: Vec<&'t str>,
    is_past_equals: bool,
    replace: Option<&'t str>,
}

struct Scan<'t> {
    text: &'t str,
    header: Vec<&'t str>,
    statement: Frame<'t>,
    open: Vec<Frame<'t>>,
    is_in_header: bool,
}

impl<'t> Scan<'t> {
    /// A header or a key at the start of a line ends any bracket that was left open.
    fn recover(&mut self, token: Token) {
        let (before, rest) = self.text.split_at(token.span().start());
        let is_statement = || match token.kind() {
            TokenKind::LeftSquareBracket => rest[1..].starts_with(char::is_alphabetic),
            kind => kind == TokenKind::Atom,
        };
        if !self.open.is_empty() && before.ends_with('\n') && is_statement() {
            self.open.clear();
            self.statement = Frame::default();
        }
    }

    fn take(&mut self, token: Token) {
        let (depth, word) = (self.open.len(), inside(self.text, token).map(|span| &self.text[span]));
        let frame = self.open.last_mut().unwrap_or(&mut self.statement);
        let is_value = frame.is_list || frame.is_past_equals;
        match token.kind() {
            TokenKind::Newline if depth == 0 => (self.statement, self.is_in_header) = (Frame::default(), false),
            TokenKind::LeftSquareBracket if depth == 0 && !is_value => {
                (self.header, self.is_in_header) = (Vec::new(), true)
            }
            TokenKind::LeftSquareBracket | TokenKind::LeftCurlyBracket if depth < MOST_NESTING => {
                self.open.push(Frame { is_list: token.kind() == TokenKind::LeftSquareBracket, ..Frame::default() });
            }
            TokenKind::RightSquareBracket | TokenKind::RightCurlyBracket => _ = self.open.pop(),
            TokenKind::Equals => frame.is_past_equals = true,
            TokenKind::Comma if !frame.is_list => (frame.words, frame.is_past_equals) = (Vec::new(), false),
            _ if self.is_in_header => self.header.extend(word),
            _ if frame.is_list || !is_value => frame.words.extend(word),
            _ if frame.words == ["replace"] => frame.replace = word.or(frame.replace),
            _ => {}
        }
    }

    fn into_cursor(self, kind: FileKind, word: Span, is_quoted: bool) -> Option<Cursor<'t>> {
        let tables = || std::iter::once(&self.statement).chain(&self.open).filter(|frame| !frame.is_list);
        let path: Vec<_> = self.header.iter().chain(tables().flat_map(|frame| &frame.words)).copied().collect();
        let top = self.open.last().unwrap_or(&self.statement);
        let spot = match (self.is_in_header, top.is_list || top.is_past_equals) {
            (true, _) => Spot::Header,
            (false, true) => Spot::Value,
            (false, false) => Spot::Key,
        };
        let inline = self.open.iter().rfind(|frame| !frame.is_list);
        Some(Cursor {
            spot,
            path: path.strip_prefix(kind.prefix())?.to_vec(),
            word,
            is_quoted,
            replacement: inline.and_then(|table| replacement::find(table.replace?)),
            is_in_inline_table: inline.is_some(),
            earlier_items: top.is_list.then(|| top.words.clone()),
        })
    }
}
