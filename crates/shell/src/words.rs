//! Words: quotes, escapes and expansions.

use crate::Span;
use crate::parser::{Dialect, Parsed, Parser};
use crate::tree::{Fault, Operator, Piece, PieceKind, Word};

/// The characters that end a word outside quotes.
const BREAKS: &str = " \t\r\n;&|()<>";

impl Parser<'_> {
    /// `None` if no word starts here.
    pub(crate) fn word(&mut self) -> Parsed<Option<Word>> {
        let start = self.at;
        if self.eat("<(") || self.eat(">(") {
            let kind = PieceKind::Opaque(self.list()?);
            self.expect(")")?;
            let span = start..self.at;
            return Ok(Some(Word { span: span.clone(), pieces: vec![Piece { span, is_quoted: false, kind }] }));
        }
        let word = self.word_until(BREAKS, false)?;
        Ok((self.at > start).then_some(word))
    }

    fn word_until(&mut self, ends: &str, is_quoted: bool) -> Parsed<Word> {
        let (start, mut pieces) = (self.at, Vec::new());
        let is_posix = self.dialect == Dialect::Posix;
        while let Some(next) = self.rest().chars().next().filter(|next| !ends.contains(*next)) {
            let at = self.at;
            if self.eat_continuation() {
                continue;
            }
            self.at += next.len_utf8();
            let kind = match next {
                '\'' if !is_quoted => {
                    self.at += self.rest().find('\'').ok_or(Fault::Syntax)? + 1;
                    add_literal(&mut pieces, at + 1..self.at - 1, true);
                    continue;
                }
                '"' => {
                    // An empty pair of quotes still makes a word.
                    let inner = self.nested(|parser| parser.word_until("\"", true))?.pieces;
                    if inner.is_empty() {
                        add_literal(&mut pieces, self.at..self.at, true);
                    }
                    pieces.extend(inner);
                    self.expect("\"")?;
                    continue;
                }
                '\\' if is_posix && (!is_quoted || self.rest().starts_with(['$', '`', '"', '\\'])) => {
                    self.at += self.rest().chars().next().map_or(0, char::len_utf8);
                    add_literal(&mut pieces, at + 1..self.at, true);
                    continue;
                }
                '$' => self.expansion(is_quoted)?,
                '`' if is_posix => self.backticks()?,
                '%' if !is_posix => self.batch_variable(),
                // A pattern of bash's `extglob`, such as `!(a|b)`.
                '!' | '@' | '+' | '*' | '?' if !is_quoted && self.rest().starts_with('(') => {
                    self.at += self.rest().find(')').ok_or(Fault::Syntax)? + 1;
                    PieceKind::Opaque(Vec::new())
                }
                _ => PieceKind::Literal,
            };
            match kind {
                PieceKind::Literal => add_literal(&mut pieces, at..self.at, is_quoted),
                kind => pieces.push(Piece { span: at..self.at, is_quoted, kind }),
            }
        }
        Ok(Word { span: start..self.at, pieces })
    }

    /// What follows a `$`.
    fn expansion(&mut self, is_quoted: bool) -> Parsed<PieceKind> {
        if self.rest().starts_with("((") && self.skip_arithmetic() {
            return Ok(PieceKind::Opaque(Vec::new()));
        }
        if self.eat("(") {
            let commands = self.list()?;
            self.expect(")")?;
            return Ok(PieceKind::Output(commands));
        }
        if self.eat("{") {
            return self.nested(|parser| parser.braced(is_quoted));
        }
        if !is_quoted && self.eat("'") {
            while !self.eat("'") {
                self.eat("\\");
                self.at += self.rest().chars().next().ok_or(Fault::Syntax)?.len_utf8();
            }
            return Ok(PieceKind::Opaque(Vec::new()));
        }
        let name = self.parameter();
        Ok(if name.is_empty() { PieceKind::Literal } else { PieceKind::Variable { name, operator: None } })
    }

    /// A name, a digit, or a sign such as `@`.
    fn parameter(&mut self) -> Span {
        let _ = self.dialect == Dialect::Windows && (self.eat("env:") || self.eat("Env:"));
        if self.rest().starts_with(|first: char| first.is_ascii_digit() || "@*#?!$-".contains(first)) {
            self.at += 1;
            return self.at - 1..self.at;
        }
        self.name()
    }

    /// What follows `${`.
    fn braced(&mut self, is_quoted: bool) -> Parsed<PieceKind> {
        let name = self.parameter();
        let is_whole =
            self.eat("[@]") || self.eat("[*]") || self.text[name.clone()] == *"BASH_SOURCE" && self.eat("[0]");
        let operand = |parser: &mut Self| parser.word_until("}", is_quoted);
        let operator = match () {
            () if self.rest().starts_with('}') => None,
            () if self.eat(":?") || self.eat("?") => operand(self).map(|_| None)?,
            () if self.eat(":-") || self.eat("-") => Some(Operator::Default { word: operand(self)?, assigns: false }),
            () if self.eat(":=") || self.eat("=") => Some(Operator::Default { word: operand(self)?, assigns: true }),
            () if self.eat(":+") || self.eat("+") => Some(Operator::IfSet(operand(self)?)),
            () if !is_whole && self.eat("/") => {
                let (is_global, from) = (self.eat("/"), self.word_until("/}", false)?);
                self.eat("/");
                Some(Operator::Replace { from, to: operand(self)?, is_global })
            }
            () if !is_whole && self.rest().starts_with(['#', '%']) => {
                let is_suffix = self.eat("%");
                let is_longest = if is_suffix { self.eat("%") } else { self.eat("#") && self.eat("#") };
                Some(Operator::Trim { pattern: self.word_until("}", false)?, is_suffix, is_longest })
            }
            () => {
                operand(self)?;
                self.expect("}")?;
                return Ok(PieceKind::Opaque(Vec::new()));
            }
        };
        self.expect("}")?;
        Ok(PieceKind::Variable { name, operator })
    }

    fn backticks(&mut self) -> Parsed<PieceKind> {
        let (whole, rest) = (self.text, self.rest());
        let closer = rest.match_indices('`').find(|(at, _)| !rest[..*at].ends_with('\\')).ok_or(Fault::Syntax)?;
        let end = self.at + closer.0;
        self.text = &whole[..end];
        let commands = self.list();
        (self.text, self.at) = (whole, end + 1);
        Ok(PieceKind::Output(commands?))
    }

    /// What follows a `%` of cmd.
    fn batch_variable(&mut self) -> PieceKind {
        let start = self.at;
        if self.eat("~dp0") {
            return PieceKind::Opaque(Vec::new());
        }
        if self.rest().starts_with(|first: char| first.is_ascii_digit() || first == '*') {
            self.at += 1;
            return PieceKind::Variable { name: start..self.at, operator: None };
        }
        let name = self.name();
        if !name.is_empty() && self.eat("%") {
            PieceKind::Variable { name, operator: None }
        } else {
            PieceKind::Literal
        }
    }
}

fn add_literal(pieces: &mut Vec<Piece>, span: Span, is_quoted: bool) {
    match pieces.last_mut() {
        Some(last) if last.kind == PieceKind::Literal && last.is_quoted == is_quoted && last.span.end == span.start => {
            last.span.end = span.end;
        }
        _ => pieces.push(Piece { span, is_quoted, kind: PieceKind::Literal }),
    }
}
