//! The condition of an `if`: the part of Python's expressions that tox evaluates.

use toxfmt_syntax::{Span, code};

use super::Expression;
use super::spelling::{factor, is_attribute, is_name_char};
use crate::limits::MOST_NESTING;

/// A condition that tox accepts.
#[derive(Debug, PartialEq, Eq)]
pub struct Parsed {
    pub expression: Expression,
    /// The names of the factors that it asks about.
    pub factors: Vec<Span>,
    /// The texts that `env_name` is compared with.
    pub environments: Vec<Span>,
    pub has_subscript_or_name: bool,
    /// Comparisons whose result is always the same.
    pub futile: Vec<Span>,
}

/// Where tox would reject a condition.
#[derive(Debug, PartialEq, Eq)]
pub struct Fault {
    pub span: Span,
    pub remedy: String,
}

pub fn parse(text: &str) -> Result<Parsed, Fault> {
    let blank = text.len() - text.trim_start().len();
    // Python takes a space at the start of a line for an indented block.
    if text[..blank].ends_with([' ', '\t']) {
        return Err(Fault { span: 0..blank, remedy: "remove the space at its start".to_owned() });
    }
    let mut parser = Parser { text, at: blank, ..Parser::default() };
    let expression = parser.expression()?;
    if !text[parser.at..].trim().is_empty() {
        return Err(parser.unexpected());
    }
    let Parser { factors, environments, has_subscript_or_name, futile, .. } = parser;
    Ok(Parsed { expression, factors, environments, has_subscript_or_name, futile })
}

#[derive(Default)]
struct Parser<'t> {
    text: &'t str,
    at: usize,
    /// How many brackets are open; inside them a line may end.
    depth: usize,
    /// The inside of the string that was read last.
    last_string: Span,
    factors: Vec<Span>,
    environments: Vec<Span>,
    has_subscript_or_name: bool,
    futile: Vec<Span>,
}

impl<'t> Parser<'t> {
    /// expression = conjunction { "or" conjunction }, conjunction = negation { "and" negation }
    fn expression(&mut self) -> Result<Expression, Fault> {
        self.joined("or", Expression::Any, |parser| parser.joined("and", Expression::All, Self::negation))
    }

    fn joined(
        &mut self,
        operator: &str,
        join: fn(Vec<Expression>) -> Expression,
        term: fn(&mut Self) -> Result<Expression, Fault>,
    ) -> Result<Expression, Fault> {
        let mut terms = vec![term(self)?];
        while self.take(operator) {
            terms.push(term(self)?);
        }
        Ok(if terms.len() == 1 { terms.swap_remove(0) } else { join(terms) })
    }

    /// negation = { "not" } comparison
    fn negation(&mut self) -> Result<Expression, Fault> {
        let count = std::iter::from_fn(|| self.take("not").then_some(())).count();
        // Two are kept of an even number, because they turn a text into a truth. More would only deepen the tree.
        let kept = if count > 2 { 2 - count % 2 } else { count };
        Ok((0..kept).fold(self.comparison()?, |inner, _| Expression::Not(Box::new(inner))))
    }

    /// comparison = operand [ ( "==" | "!=" ) operand ]
    fn comparison(&mut self) -> Result<Expression, Fault> {
        self.peek();
        let (start, left) = (self.at, self.operand()?);
        let is_equal = self.take("==");
        if !is_equal && !self.take("!=") {
            return Ok(left);
        }
        let right = self.operand()?;
        match (&left, &right) {
            (Expression::EnvName, Expression::Text(_)) | (Expression::Text(_), Expression::EnvName) => {
                self.environments.push(self.last_string.clone());
            }
            (Expression::Variable, _) | (_, Expression::Variable) => {}
            // What is left of these is a text beside another text, or beside a truth.
            (Expression::Text(_), _) | (_, Expression::Text(_)) => self.futile.push(start..self.at),
            _ => {}
        }
        let equal = Expression::Equal(Box::new([left, right]));
        Ok(if is_equal { equal } else { Expression::Not(Box::new(equal)) })
    }

    /// operand = "(" expression ")" | string | "env_name" | ( "factor" | "env" ) member
    fn operand(&mut self) -> Result<Expression, Fault> {
        if self.depth < 2 * MOST_NESTING && self.take("(") {
            self.depth += 1;
            let inner = self.expression()?;
            self.expect(")")?;
            self.depth -= 1;
            Ok(inner)
        } else if self.take("env_name") {
            self.has_subscript_or_name = true;
            Ok(Expression::EnvName)
        } else if self.take("factor") {
            let name = self.member("factor")?;
            self.factors.push(name.clone());
            Ok(Expression::Factor(self.plain_text(name)))
        } else if self.take("env") {
            self.member("env").map(|_| Expression::Variable)
        } else {
            self.last_string = self.string()?;
            Ok(Expression::Text(self.plain_text(self.last_string.clone())))
        }
    }

    /// The value of the name or string that was just read, unless it has escapes or more strings follow it.
    fn plain_text(&self, inside: Span) -> Option<String> {
        let quotes_after = self.text[inside.end..self.at].matches(['\'', '"']).count();
        let text = &self.text[inside];
        (quotes_after <= 1 && !text.contains('\\')).then(|| text.to_owned())
    }

    /// member = "." name | "[" string "]"
    fn member(&mut self, namespace: &str) -> Result<Span, Fault> {
        if self.take("[") {
            self.has_subscript_or_name = true;
            self.depth += 1;
            let name = self.string()?;
            self.expect("]")?;
            self.depth -= 1;
            return Ok(name);
        }
        self.expect(".")?;
        self.peek();
        let rest = &self.text[self.at..];
        // Dots and dashes are taken too, so that the remedy for `factor.py3.12` can show the whole name.
        let name = &rest[..rest.find(|c| !is_name_char(c) && c != '.' && c != '-').unwrap_or(rest.len())];
        let span = self.at..self.at + name.len();
        if is_attribute(name) {
            self.at = span.end;
            return Ok(span);
        }
        let remedy = match namespace {
            _ if name.is_empty() || rest[name.len()..].starts_with('(') => return Err(self.unexpected()),
            "factor" if name.contains('-') => {
                let each: Vec<_> = name.split('-').map(factor).collect();
                format!("a factor has no `-`: write {}", code(&each.join(" and ")))
            }
            _ => format!("write {}", code(&format!("{namespace}['{name}']"))),
        };
        Err(Fault { span, remedy })
    }

    /// The inside of a string.
    fn string(&mut self) -> Result<Span, Fault> {
        // These two prefixes leave a Python string a plain string.
        if matches!(self.peek(), "r" | "u") {
            self.at += 1;
        }
        let quote = match self.peek() {
            "'" => '\'',
            "\"" => '"',
            _ => return Err(self.unexpected()),
        };
        let start = self.at + 1;
        let mut chars = self.text[start..].char_indices();
        while let Some((at, c)) = chars.next() {
            if c == '\\' {
                chars.next();
            } else if c == quote {
                self.at = start + at + 1;
                // Python joins strings that stand side by side; that also reads triple quotes.
                let is_followed = self.text[self.at..].trim_start().starts_with(['\'', '"']);
                if is_followed && self.depth < 2 * MOST_NESTING {
                    self.depth += 1;
                    self.string()?;
                    self.depth -= 1;
                }
                return Ok(start..start + at);
            }
        }
        Err(Fault { span: self.at..self.text.len(), remedy: "close the quotes".to_owned() })
    }

    /// Moves to the next token, and gives it.
    fn peek(&mut self) -> &'t str {
        loop {
            let rest = &self.text[self.at..];
            self.at += match rest.as_bytes() {
                [b' ' | b'\t' | b'\r', ..] => 1,
                [b'\n', ..] if self.depth > 0 => 1,
                [b'\\', b'\n', ..] => 2,
                [b'#', ..] => rest.find('\n').unwrap_or(rest.len()),
                [b'=' | b'!', b'=', ..] | [b'&', b'&', ..] | [b'|', b'|', ..] => return &rest[..2],
                _ => {
                    let name = rest.find(|c| !is_name_char(c)).unwrap_or(rest.len());
                    return &rest[..name.max(rest.chars().next().map_or(0, char::len_utf8))];
                }
            };
        }
    }

    fn take(&mut self, token: &str) -> bool {
        let (before, is_next) = (self.at, self.peek() == token);
        self.at = if is_next { self.at + token.len() } else { before };
        is_next
    }

    fn expect(&mut self, token: &str) -> Result<(), Fault> {
        if self.take(token) { Ok(()) } else { Err(self.unexpected()) }
    }

    fn unexpected(&mut self) -> Fault {
        let token = self.peek();
        let remedy = match token {
            "&&" | "&" => "write `and`",
            "||" | "|" | "," => "write `or`",
            "!" => "write `not`",
            "=" | "is" => "write `==`",
            "in" | "not" => "tox has no `in`: compare with `==`, and join with `or`",
            "<" | ">" => "tox compares only with `==` and `!=`",
            "\n" => "put it on one line, or in parentheses",
            "" => "complete it",
            "True" | "False" | "true" | "false" => "test the factor or variable by itself, or with `not`",
            _ if token.starts_with(|c: char| c.is_ascii_digit()) => "put the number in quotes",
            _ => "use only `factor.NAME`, `env.NAME`, `env_name`, quoted text, `==`, `!=`, `and`, `or` and `not`",
        };
        Fault { span: self.at..self.at + token.len(), remedy: remedy.to_owned() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_what_tox_reads() {
        let text = "not (factor.a or factor['3.13']) and env.CI != '' and\\\n env_name == \"docs\"\n";
        let parsed = parse(text).unwrap();
        let names = |spans: &[Span]| spans.iter().map(|span| &text[span.clone()]).collect::<Vec<_>>();
        assert_eq!((names(&parsed.factors), names(&parsed.environments)), (vec!["a", "3.13"], vec!["docs"]));
    }

    #[test]
    fn points_at_what_tox_rejects() {
        for (text, culprit) in [
            ("factor.a && factor.b", "&&"),
            ("factor.py3.12", "py3.12"),
            ("factor.async", "async"),
            ("cov", "cov"),
            ("env.A == 1", "1"),
            ("'a' in env_name", "in"),
            ("env.A == 'a' == env.B", "=="),
            (" factor.a", " "),
            ("factor.a\nor factor.b", "\n"),
            ("(factor.a", ""),
        ] {
            assert_eq!(&text[parse(text).unwrap_err().span], culprit, "{text}");
        }
    }
}
