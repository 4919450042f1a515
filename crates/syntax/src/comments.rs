//! Where the comments of a text are.

use toml_parser::Source;
use toml_parser::lexer::TokenKind;

use crate::Span;

/// From each `#` to the end of its line, in order. A `#` inside a string is none.
pub fn comments(text: &str) -> Vec<Span> {
    let tokens = Source::new(text).lex().filter(|token| token.kind() == TokenKind::Comment);
    tokens.map(|token| token.span().start()..token.span().end()).collect()
}
