//! A template as a tree of text, expressions and choices.

use toxfmt_ini_reader::Span;

use super::refusal::Refusal;
use super::tokens::{Kind, Token, outermost, tokens};
use crate::Error;
use crate::limits::{self, MOST_NESTING};

pub(super) enum Piece<'a> {
    /// Text that is rendered as it is, and where it starts in the source.
    Text(&'a str, usize),
    /// The whole tag.
    Expression(&'a str, Span),
    Comment(&'a str, Span),
    /// An `elif` is a choice inside the `otherwise` of the one before it.
    Choice {
        condition: Condition,
        then: Vec<Piece<'a>>,
        otherwise: Vec<Piece<'a>>,
    },
    /// A statement stood here, at the start or the end of a line.
    Boundary(usize),
    /// A tag that cannot be carried into TOML.
    Foreign(Error),
}

#[derive(Clone)]
pub(super) struct Condition {
    pub code: String,
    pub span: Span,
}

pub(super) fn parse(text: &str) -> Result<Vec<Piece<'_>>, Error> {
    let mut parser = Parser { text, tokens: tokens(text)?.into_iter() };
    match parser.block(0)? {
        (pieces, None) => Ok(pieces),
        (_, Some(stray)) => Err(Refusal::Unclosed.at(&stray.span)),
    }
}

struct Parser<'a> {
    text: &'a str,
    tokens: std::vec::IntoIter<Token<'a>>,
}

impl<'a> Parser<'a> {
    /// The pieces up to the next `elif`, `else` or `endif`, and that tag.
    fn block(&mut self, depth: usize) -> Result<(Vec<Piece<'a>>, Option<Token<'a>>), Error> {
        let (mut pieces, mut open_loops) = (Vec::new(), 0usize);
        while let Some(token) = self.tokens.next() {
            let span = token.span.clone();
            match (token.kind, keyword(token.code)) {
                (Kind::Text, _) => pieces.push(Piece::Text(&self.text[span.clone()], span.start)),
                (Kind::Comment, _) => pieces.push(Piece::Comment(token.code, span)),
                (Kind::Expression, _) => pieces.push(expression(token.code, span, self.text)),
                (Kind::Statement, "if") => {
                    let boundary = || self.touches_line_end(&span).then_some(Piece::Boundary(span.start));
                    let (before, after) = (boundary(), boundary());
                    pieces.extend(before.into_iter().chain([self.choice(&token, depth)?]).chain(after));
                }
                // A loop may have an `else` too.
                (Kind::Statement, "elif" | "else" | "endif") if open_loops == 0 => return Ok((pieces, Some(token))),
                (Kind::Statement, name) => {
                    open_loops =
                        (open_loops + usize::from(name == "for")).saturating_sub(usize::from(name == "endfor"));
                    pieces.push(Piece::Foreign(Refusal::Statement(name).at(&span)));
                }
            }
        }
        Ok((pieces, None))
    }

    /// `opening` is an `if` or an `elif`.
    fn choice(&mut self, opening: &Token<'a>, depth: usize) -> Result<Piece<'a>, Error> {
        if depth >= MOST_NESTING {
            return Err(limits::too_deep().at(&opening.span));
        }
        let unclosed = || Refusal::Unclosed.at(&opening.span);
        let (then, end) = self.block(depth + 1)?;
        let end = end.ok_or_else(unclosed)?;
        let otherwise = match keyword(end.code) {
            "elif" => vec![self.choice(&end, depth + 1)?],
            "else" => match self.block(depth + 1)? {
                (pieces, Some(end)) if end.code == "endif" => pieces,
                _ => return Err(unclosed()),
            },
            _ => Vec::new(),
        };
        Ok(choice(&opening.code[keyword(opening.code).len()..], opening.span.clone(), then, otherwise))
    }

    fn touches_line_end(&self, tag: &Span) -> bool {
        let blank = [' ', '\t', '\r'];
        self.text[..tag.start].trim_end_matches(blank).ends_with('\n')
            || self.text[tag.end..].trim_start_matches(blank).starts_with('\n')
    }
}

fn keyword(code: &str) -> &str {
    code.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or_default()
}

/// `not a` and `a != b` become `a` and `a == b`, so that no rendering takes both for true.
fn choice<'a>(code: &str, span: Span, then: Vec<Piece<'a>>, otherwise: Vec<Piece<'a>>) -> Piece<'a> {
    let code = code.trim();
    let opposite = match code.split(' ').collect::<Vec<_>>().as_slice() {
        ["not", term] => Some((*term).to_owned()),
        [left, "!=", right] if outermost(code).any(|(_, c)| c == '!') => Some(format!("{left} == {right}")),
        _ => None,
    };
    match opposite {
        Some(code) => Piece::Choice { condition: Condition { code, span }, then: otherwise, otherwise: then },
        None => Piece::Choice { condition: Condition { code: code.to_owned(), span }, then, otherwise },
    }
}

/// An expression is taken for part of one word, unless it shows what it gives.
fn expression<'a>(code: &'a str, span: Span, template: &'a str) -> Piece<'a> {
    let start_of = |text: &str| span.start + template[span.clone()].find(text).unwrap_or_default();
    let text = |code| constant(code).map(|text| Piece::Text(text, start_of(text)));
    if let Some(text) = text(code) {
        return text;
    }
    if let Some((then, rest)) = split_at_word(code, " if ") {
        let (condition, otherwise) = split_at_word(rest, " else ").unwrap_or((rest, "''"));
        if let (Some(then), Some(otherwise)) = (text(then), text(otherwise)) {
            return choice(condition, span.clone(), vec![then], vec![otherwise]);
        }
    }
    let adds_text = outermost(code).any(|(_, c)| matches!(c, '"' | '\''));
    let joins = code.split(['|', '.']).skip(1).any(|call| keyword(call.trim_start()) == "join");
    if adds_text || joins || split_at_word(code, " if ").is_some() {
        return Piece::Foreign(Refusal::MayBeSeveralWords.at(&span));
    }
    Piece::Expression(&template[span.clone()], span)
}

/// The text of a string without escapes.
fn constant(code: &str) -> Option<&str> {
    let code = code.trim();
    let quote = code.chars().next().filter(|c| matches!(c, '"' | '\''))?;
    code[1..].strip_suffix(quote).filter(|text| !text.contains([quote, '\\']))
}

fn split_at_word<'a>(code: &'a str, word: &str) -> Option<(&'a str, &'a str)> {
    let (at, _) = outermost(code).find(|&(at, _)| code[at..].starts_with(word))?;
    Some((&code[..at], &code[at + word.len()..]))
}
