//! The condition of an `if`: the part of Python's expressions that tox evaluates.

use toxfmt_syntax::{Span, code};

use crate::limits::MOST_NESTING;

/// The Python keywords that could be mistaken for a factor or a variable.
const KEYWORDS: [&str; 35] = [
    "False", "None", "True", "and", "as", "assert", "async", "await", "break", "class", "continue", "def", "del",
    "elif", "else", "except", "finally", "for", "from", "global", "if", "import", "in", "is", "lambda", "nonlocal",
    "not", "or", "pass", "raise", "return", "try", "while", "with", "yield",
];

/// What a condition asks about.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Mentions {
    pub factors: Vec<Span>,
    /// The texts that `env_name` is compared with.
    pub environments: Vec<Span>,
    pub has_subscript_or_name: bool,
    /// Comparisons whose result is always the same.
    pub futile: Vec<Span>,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Fault {
    pub span: Span,
    pub remedy: String,
}

enum Operand {
    Text(Span),
    EnvName,
    Variable,
    Truth,
}

pub fn parse(text: &str) -> Result<Mentions, Fault> {
    let mut parser = Parser { text, at: 0, depth: 0, mentions: Mentions::default() };
    let blank = text.len() - text.trim_start().len();
    if text[..blank].ends_with([' ', '\t']) {
        return Err(Fault { span: 0..blank, remedy: "remove the space at its start".to_owned() });
    }
    parser.at = blank;
    parser.expression()?;
    if text[parser.at..].trim().is_empty() { Ok(parser.mentions) } else { Err(parser.unexpected()) }
}

/// How a condition asks for a factor.
pub fn factor(name: &str) -> String {
    if is_attribute(name) { format!("factor.{name}") } else { format!("factor['{name}']") }
}

pub fn is_attribute(name: &str) -> bool {
    name.starts_with(|c: char| !c.is_numeric()) && name.chars().all(is_name_char) && !KEYWORDS.contains(&name)
}

fn is_name_char(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

struct Parser<'t> {
    text: &'t str,
    at: usize,
    depth: usize,
    mentions: Mentions,
}

impl<'t> Parser<'t> {
    /// expression = { "not" } comparison { ( "and" | "or" ) { "not" } comparison }
    fn expression(&mut self) -> Result<Operand, Fault> {
        let mut is_alone = true;
        loop {
            while self.take("not") {
                is_alone = false;
            }
            let operand = self.comparison()?;
            if !self.take("and") && !self.take("or") {
                return Ok(if is_alone { operand } else { Operand::Truth });
            }
            is_alone = false;
        }
    }

    /// comparison = operand [ ( "==" | "!=" ) operand ]
    fn comparison(&mut self) -> Result<Operand, Fault> {
        self.peek();
        let (start, left) = (self.at, self.operand()?);
        if !self.take("==") && !self.take("!=") {
            return Ok(left);
        }
        match (left, self.operand()?) {
            (Operand::EnvName, Operand::Text(name)) | (Operand::Text(name), Operand::EnvName) => {
                self.mentions.environments.push(name);
            }
            (Operand::Text(_) | Operand::Truth, Operand::Text(_)) | (Operand::Text(_), Operand::Truth) => {
                self.mentions.futile.push(start..self.at);
            }
            _ => {}
        }
        Ok(Operand::Truth)
    }

    /// operand = "(" expression ")" | string | "env_name" | ( "factor" | "env" ) member
    fn operand(&mut self) -> Result<Operand, Fault> {
        if self.depth < 2 * MOST_NESTING && self.take("(") {
            self.depth += 1;
            let inner = self.expression()?;
            self.expect(")")?;
            self.depth -= 1;
            Ok(inner)
        } else if self.take("env_name") {
            self.mentions.has_subscript_or_name = true;
            Ok(Operand::EnvName)
        } else if self.take("factor") {
            let name = self.member("factor")?;
            self.mentions.factors.push(name);
            Ok(Operand::Truth)
        } else if self.take("env") {
            self.member("env").map(|_| Operand::Variable)
        } else {
            self.string().map(Operand::Text)
        }
    }

    /// member = "." name | "[" string "]"
    fn member(&mut self, namespace: &str) -> Result<Span, Fault> {
        if self.take("[") {
            self.mentions.has_subscript_or_name = true;
            self.depth += 1;
            let name = self.string()?;
            self.expect("]")?;
            self.depth -= 1;
            return Ok(name);
        }
        self.expect(".")?;
        self.peek();
        let rest = &self.text[self.at..];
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
        let mentions = parse(text).unwrap();
        let names = |spans: &[Span]| spans.iter().map(|span| &text[span.clone()]).collect::<Vec<_>>();
        assert_eq!((names(&mentions.factors), names(&mentions.environments)), (vec!["a", "3.13"], vec!["docs"]));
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
