//! GitHub's expressions, evaluated while they are parsed. A function's comment gives its rule of the grammar.

use super::value::{Value, plain_value};
use crate::Span;
use crate::facts::document::Document;
use crate::facts::place::Place;
use crate::facts::source::Source;
use crate::facts::word::Word;

/// GitHub allows fifty levels.
const DEEPEST: usize = 50;
/// `format` can double a text at each level.
const LONGEST: usize = 10_000;

/// What the names in an expression stand for.
pub(super) trait Contexts {
    fn context(&self, name: &str) -> Value;
    /// `env.NAME`.
    fn variable(&self, name: &str) -> Option<Word>;
}

struct Parser<'a> {
    source: &'a Source,
    at: usize,
    end: usize,
    scope: &'a dyn Contexts,
    depth: usize,
}

/// What cannot be parsed is unknown.
pub(super) fn evaluate(source: &Source, span: Span, scope: &dyn Contexts) -> Value {
    let mut parser = Parser { source, at: span.start, end: span.end, scope, depth: 0 };
    parser.any().filter(|_| parser.rest().trim().is_empty()).unwrap_or_default()
}

impl<'a> Parser<'a> {
    fn rest(&self) -> &'a str {
        &self.source.text[self.at..self.end]
    }

    fn eat(&mut self, token: &str) -> bool {
        self.at = self.end - self.rest().trim_start().len();
        let is_there = self.rest().starts_with(token);
        self.at += if is_there { token.len() } else { 0 };
        is_there
    }

    /// `all ("||" all)*`
    fn any(&mut self) -> Option<Value> {
        self.depth = Some(self.depth + 1).filter(|depth| *depth < DEEPEST)?;
        let mut value = self.all()?;
        while self.eat("||") {
            let right = self.all()?;
            value = match value.truth() {
                Some(true) => value,
                Some(false) => right,
                None => Value::Unknown,
            };
        }
        self.depth -= 1;
        Some(value)
    }

    /// `comparison ("&&" comparison)*`
    fn all(&mut self) -> Option<Value> {
        let mut value = self.comparison()?;
        while self.eat("&&") {
            let right = self.comparison()?;
            value = match (value.truth(), right.truth()) {
                (Some(false), _) => value,
                (Some(true), _) | (None, Some(false)) => right,
                (None, _) => Value::Unknown,
            };
        }
        Some(value)
    }

    /// `negation (("==" | "!=" | "<" | ...) negation)*`
    fn comparison(&mut self) -> Option<Value> {
        let mut value = self.negation()?;
        while let Some(operator) = ["==", "!=", "<=", ">=", "<", ">"].into_iter().find(|operator| self.eat(operator)) {
            let right = self.negation()?;
            // The order of versions depends on whether YAML gave a number or a string, so it is left open.
            let answer = value.equals(&right).filter(|_| matches!(operator, "==" | "!="));
            value = answer.map_or(Value::Unknown, |is_equal| Value::Bool(is_equal == (operator == "==")));
        }
        Some(value)
    }

    /// `"!"* primary ("." name | "[" any "]")*`
    fn negation(&mut self) -> Option<Value> {
        let negations = std::iter::from_fn(|| self.eat("!").then_some(())).count();
        let mut value = self.primary()?;
        loop {
            if self.eat(".") {
                value = value.get(self.name());
            } else if self.eat("[") {
                value = self.any()?.text().map_or(Value::Unknown, |key| value.get(&key));
                self.eat("]").then_some(())?;
            } else if negations == 0 {
                return Some(value);
            } else {
                return Some(
                    value.truth().map_or(Value::Unknown, |truth| Value::Bool(truth == negations.is_multiple_of(2))),
                );
            }
        }
    }

    fn name(&mut self) -> &'a str {
        let rest = self.rest();
        let name = &rest
            [..rest.find(|next: char| !next.is_ascii_alphanumeric() && !"_-*".contains(next)).unwrap_or(rest.len())];
        self.at += name.len();
        name
    }

    /// `"(" any ")" | string | number | name | name "(" (any ("," any)*)? ")"`
    fn primary(&mut self) -> Option<Value> {
        if self.eat("(") {
            return self.any().filter(|_| self.eat(")"));
        }
        let (start, mut pieces) = (self.at, Vec::new());
        while self.rest().starts_with('\'') {
            // A doubled quote stands for one.
            let from = self.at + usize::from(pieces.is_empty());
            self.at += self.rest()[1..].find('\'')? + 2;
            pieces.push(self.source.word(from..self.at - 1));
        }
        if !pieces.is_empty() {
            return Some(Value::Text(Word::joined(pieces, "")));
        }
        Some(match self.name() {
            "" => return None,
            number if number.starts_with(|first: char| first.is_ascii_digit()) => {
                while self.eat(".") {
                    self.name();
                }
                Value::Text(self.source.word(start..self.at).trimmed())
            }
            "true" => Value::Bool(true),
            "false" => Value::Bool(false),
            "null" => Value::Null,
            "env" if self.eat(".") => self.scope.variable(self.name()).map_or(Value::Unknown, Value::Text),
            name if self.eat("(") => {
                let mut arguments = Vec::new();
                while !self.eat(")") {
                    arguments.push(self.any()?);
                    self.eat(",");
                }
                call(&name.to_ascii_lowercase(), &arguments, &self.source.place(start..self.at)).unwrap_or_default()
            }
            name => self.scope.context(name),
        })
    }
}

fn call(name: &str, arguments: &[Value], place: &Place) -> Option<Value> {
    let lower = |value: &Value| Some(value.text()?.to_lowercase());
    Some(match (name, arguments) {
        ("always" | "success", []) => Value::Bool(true),
        ("contains", [Value::List(items), item]) => {
            Value::Bool(items.iter().map(|each| each.equals(item)).collect::<Option<Vec<_>>>()?.contains(&true))
        }
        ("contains", [text, part]) => Value::Bool(lower(text)?.contains(&lower(part)?)),
        ("startswith", [text, part]) => Value::Bool(lower(text)?.starts_with(&lower(part)?)),
        ("endswith", [text, part]) => Value::Bool(lower(text)?.ends_with(&lower(part)?)),
        ("join", [Value::List(items), separator @ ..]) => {
            let separator =
                separator.first().map_or(Some(",".to_owned()), Value::text).filter(|text| text.len() < 10)?;
            Value::Text(Word::joined(items.iter().map(Value::word).collect::<Option<Vec<_>>>()?, &separator))
        }
        ("format", [Value::Text(template), values @ ..]) => {
            let (template, mut length) = (Source::of_word(template, place), 0);
            let value = |inner: Span| {
                let word = values.get(template.text[inner].parse::<usize>().ok()?)?.word();
                length += word.as_ref().map_or(0, Word::len);
                Some(word.filter(|_| length < LONGEST).unwrap_or_else(|| Word::unknown("${{ format(...) }}")))
            };
            Value::Text(template.filled(("{", "}"), value).whole())
        }
        ("fromjson", [Value::Text(json)]) if json.is_known() => {
            let document = Document::parse(Source::of_word(json, place)).ok()?;
            plain_value(&document.root, &mut |node| Value::Text(document.word(node)))
        }
        _ => return None,
    })
}
