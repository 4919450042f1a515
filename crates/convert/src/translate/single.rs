//! Keys that hold one value: strings, paths, booleans, numbers, one command, or a table.

use std::rc::Rc;

use toxfmt_ini_reader::Span;
use toxfmt_tox::condition::{Atom, Guard};
use toxfmt_tox::keys::{Key, ValueType};

use super::scope::Scope;
use super::tidy::tidy;
use super::translator::{Translator, unsupported};
use super::variables::variable_set;
use super::words::Splitter;
use crate::Error;
use crate::ini::config::Slot;
use crate::ini::text::{Part, Text, Variable};
use crate::output::value::{Item, Value};

/// An inline table cannot be broken over lines, so a longer chain of `else` is unreadable.
fn longest_chain(key: &Key) -> usize {
    match key.name {
        "description" => 3,
        // Many other settings follow from this one, so it stays exact for any name as long as it can.
        "env_dir" => 20,
        _ => 5,
    }
}

impl Translator<'_> {
    /// `None` if no one value serves the scope.
    pub(super) fn single(
        &mut self,
        key: &'static Key,
        slots: &[Slot],
        scope: &Rc<Scope>,
    ) -> Result<Option<Value>, Error> {
        let Some(value) = self.first_that_applies(key, slots, scope)? else { return Ok(None) };
        match (scope.sole_name(), hides_placeholder(key, &value)) {
            (Some(_), true) => {
                let message = "tox finds `{opts}` and `{packages}` in TOML only outside any condition";
                Err(unsupported(message, "give every platform the same placeholders"))
            }
            (Some(_), false) => Ok(Some(value)),
            (None, is_hidden) => {
                Ok(Some(value).filter(|value| !is_hidden && value.choice_depth() <= longest_chain(key)))
            }
        }
    }

    /// `None` if that is sometimes a default which cannot be spelt out.
    fn first_that_applies(
        &mut self,
        key: &'static Key,
        slots: &[Slot],
        scope: &Rc<Scope>,
    ) -> Result<Option<Value>, Error> {
        let Some((&slot, fallbacks)) = slots.split_first() else {
            self.trace.relies_on_names = true;
            return Ok(self.default_value(key));
        };
        let (lines, span) = (self.config.lines(slot), &self.config.entry(slot).span);
        // tox puts a description on one line, and a command's lines are its words.
        let is_run_on = key.name == "description" || key.value_type == ValueType::Command;
        let mut cases = self.cases(lines, if is_run_on { " " } else { "\n" }, scope, span)?;
        if lines.lines.is_empty() {
            cases = vec![(Guard::Always, Some(Text::default()))];
        }
        if matches!(key.value_type, ValueType::Bool | ValueType::Int | ValueType::Float) && cases.len() > 1 {
            // tox fails where two of these lines apply, so nothing needs keeping there.
            cases.retain(|(_, text)| !text.as_ref().is_some_and(|text| text.has_char(|c| c == '\n')));
        }
        let mut chain = None;
        for (guard, text) in cases.into_iter().rev() {
            let value = match text {
                Some(text) => Some(self.typed(key, &text, scope, span)?),
                None => match self.first_that_applies(key, fallbacks, scope)? {
                    None if scope.sole_name().is_some() => self.nearest_default(key, span),
                    value => value,
                },
            };
            let Some(value) = value else { return Ok(None) };
            chain = Some(match chain {
                Some(otherwise) => choice(key, guard, value, otherwise),
                None => value,
            });
            if scope.sole_name().is_none()
                && chain.as_ref().is_some_and(|chain| chain.choice_depth() > longest_chain(key))
            {
                return Ok(None);
            }
        }
        Ok(chain)
    }

    fn typed(&mut self, key: &'static Key, text: &Text, scope: &Rc<Scope>, span: &Span) -> Result<Value, Error> {
        match key.value_type {
            ValueType::Command => {
                let text = &self.with_dash_apart(text, scope, span)?;
                let mut splitter = Splitter::new(self, scope, span);
                // A placeholder does not work through a reference.
                let has_reference = text.walk().iter().any(|part| matches!(part, Part::Reference(_)));
                let must_inline = key.name == "install_command" && has_reference;
                let words = if must_inline { splitter.flat_words(text)? } else { splitter.words(text)? };
                Ok(Value::Array(tidy(words, &Guard::Always)))
            }
            ValueType::SetEnv => {
                let block = self.block_text(text, scope, span)?;
                self.string(&block, scope, span)
            }
            ValueType::Bool | ValueType::Int | ValueType::Float => {
                let text = self.follow(text, scope, span, &|_| false)?;
                self.each_case(&text, scope, &mut |this, text| this.scalar(key, &text.trimmed(), scope, span))
            }
            _ => {
                let may_stay = |meant: &Text| key.value_type != ValueType::String || has_firm_ends(meant);
                let settled = self.follow(text, scope, span, &may_stay)?;
                let value = self.each_case(&settled, scope, &mut |this, text| this.stripped(key, text, scope, span))?;
                match (text.sole(), settled.sole()) {
                    (Some(Part::Reference(slot)), part) if !matches!(part, Some(Part::Shared(_))) => {
                        Ok(self.shared_value(*slot, &value, scope)?.unwrap_or(value))
                    }
                    _ => Ok(value),
                }
            }
        }
    }

    /// A string, or a choice of strings.
    pub(super) fn string(&mut self, text: &Text, scope: &Rc<Scope>, span: &Span) -> Result<Value, Error> {
        let text = self.settle(text, scope, span)?;
        self.each_case(&text, scope, &mut |_, text| Ok(Value::Text(text.clone())))
    }

    fn each_case(
        &mut self,
        text: &Text,
        scope: &Rc<Scope>,
        translate: &mut impl FnMut(&mut Self, &Text) -> Result<Value, Error>,
    ) -> Result<Value, Error> {
        let Some((guard, then, otherwise)) = text.fork() else { return translate(self, text) };
        let _level = self.budget.descend(text.size())?;
        match self.resolve(&guard, scope) {
            Guard::Always => self.each_case(&then, scope, translate),
            Guard::Never => self.each_case(&otherwise, scope, translate),
            guard => Ok(Value::choice(
                guard,
                self.each_case(&then, scope, translate)?,
                self.each_case(&otherwise, scope, translate)?,
            )),
        }
    }

    /// INI strips a string after substituting, which shows when the substitution at one end is empty.
    fn stripped(&mut self, key: &'static Key, text: &Text, scope: &Rc<Scope>, span: &Span) -> Result<Value, Error> {
        if key.value_type != ValueType::String {
            return Ok(Value::Text(text.clone()));
        }
        let one_line = |part: &Part| match part {
            Part::Literal(text) if key.name == "description" => Some(text.replace('\n', " ").as_str().into()),
            _ => None,
        };
        let text = text.replace(&one_line).trimmed();
        for index in [0, text.parts().len().saturating_sub(1)] {
            let without = if text.is_empty() { Text::default() } else { text.with(index, &Text::default()) };
            if without == without.trimmed() {
                continue;
            }
            let cases = match &text.parts()[index] {
                Part::Variable(variable) if !variable.is_set_by_tox() => match self.definition(variable, scope)? {
                    Some(definition) if definition.literal().is_none_or(str::is_empty) => {
                        self.settle(&text.with(index, &definition), scope, span)?
                    }
                    None if variable.default.is_empty() => {
                        let kept = Value::Text(text.clone());
                        return Ok(Value::choice(
                            variable_set(variable)?,
                            kept,
                            self.stripped(key, &without, scope, span)?,
                        ));
                    }
                    _ => continue,
                },
                part @ (Part::Posargs(default) | Part::Tty { off: default, .. }) if default.is_empty() => {
                    let message = "TOML does not strip this string, so the space beside the substitution is gone";
                    self.trace.mark(
                        "unstripped",
                        message,
                        "put it back if you prefer a stray space when it is empty",
                        span,
                    );
                    let (mut glued, substitution) = (without.trimmed(), Text::from(part.clone()));
                    glued = if index == 0 { [substitution, glued] } else { [glued, substitution] }
                        .iter()
                        .flat_map(|text| text.parts().to_vec())
                        .collect();
                    return Ok(Value::Text(glued));
                }
                _ => continue,
            };
            let _level = self.budget.descend(cases.size())?;
            return self.each_case(&cases, scope, &mut |this, text| this.stripped(key, text, scope, span));
        }
        Ok(Value::Text(text))
    }

    fn scalar(&mut self, key: &'static Key, text: &Text, scope: &Rc<Scope>, span: &Span) -> Result<Value, Error> {
        let is_bool = key.value_type == ValueType::Bool;
        match (text.literal(), text.sole()) {
            (Some(literal), _) => {
                if let Some(value) = if is_bool { boolean(literal).map(Value::Bool) } else { number(literal, key) } {
                    return Ok(value);
                }
                let (message, wanted) = (
                    format!("tox cannot read this value of `{}`", key.name),
                    if is_bool { "true or false" } else { "a number" },
                );
                self.warn("invalid-value", message, format!("change it to {wanted} in the TOML"), span);
                Ok(Value::Text(text.clone()))
            }
            // tox reads a number from a string, but not a boolean.
            _ if !is_bool => Ok(Value::Text(text.clone())),
            (_, Some(Part::Variable(variable))) => {
                let _level = self.budget.descend(0)?;
                if let Some(definition) = self.definition(variable, scope)? {
                    return self.typed(key, &definition, scope, span);
                }
                let name = variable.name.literal().ok_or_else(not_boolean)?;
                let default = self.scalar(key, &variable.default.trimmed(), scope, span)?;
                let (flipped, spellings) = if default == Value::Bool(true) {
                    (false, ["0", "false", "False"])
                } else {
                    (true, ["1", "true", "True"])
                };
                let message = format!("only {} in {name} now make this {flipped}", spellings.join(", "));
                self.trace.mark("boolean-variable", message, "add any other spelling that you use", span);
                let guard =
                    Guard::any(spellings.map(|spelling| Guard::Is(Atom::VariableIs(name.to_owned(), spelling))));
                Ok(Value::choice(guard, Value::Bool(flipped), default))
            }
            (_, Some(Part::Tty { off: fixed, .. } | Part::Posargs(fixed))) => {
                let message = "a boolean in TOML cannot depend on the terminal or on arguments, so this is its value without them";
                self.trace.mark(
                    "boolean-substitution",
                    message,
                    "override it with `tox -x` where you need the other",
                    span,
                );
                self.scalar(key, &fixed.trimmed(), scope, span)
            }
            (_, Some(Part::OtherEnv { env, key })) => Ok(Value::of_env(env, key)),
            _ => Err(not_boolean()),
        }
    }
}

/// Between two commands, only the words that differ are chosen, and the placeholders that both have stay outside.
fn choice(key: &Key, guard: Guard, then: Value, otherwise: Value) -> Value {
    match (then, otherwise) {
        (Value::Array(then), Value::Array(otherwise)) if key.value_type == ValueType::Command => {
            let (mut words, mut then, mut otherwise) = (Vec::new(), then.as_slice(), otherwise.as_slice());
            let next = |words: &[Item]| words.iter().position(is_placeholder);
            while let Some((ours, theirs)) = next(then).zip(next(otherwise)).filter(|&(a, b)| then[a] == otherwise[b]) {
                words.extend(Item::either(guard.clone(), then[..=ours].to_vec(), otherwise[..=theirs].to_vec()));
                (then, otherwise) = (&then[ours + 1..], &otherwise[theirs + 1..]);
            }
            words.extend(Item::either(guard, then.to_vec(), otherwise.to_vec()));
            Value::Array(tidy(words, &Guard::Always))
        }
        (then, otherwise) => Value::choice(guard, then, otherwise),
    }
}

/// Whether neither end of the text can turn out empty, and so leave a space that INI would strip.
fn has_firm_ends(text: &Text) -> bool {
    let is_firm = |part: Option<&Part>| match part {
        Some(Part::Variable(Variable { default, .. }) | Part::Posargs(default) | Part::Tty { off: default, .. }) => {
            !default.is_empty()
        }
        other => other.is_some(),
    };
    is_firm(text.parts().first()) && is_firm(text.parts().last())
}

fn is_placeholder(word: &Item) -> bool {
    matches!(word.as_text().and_then(Text::literal), Some("{opts}" | "{packages}"))
}

fn hides_placeholder(key: &Key, value: &Value) -> bool {
    let Value::Array(words) = value else { return false };
    let mut is_hidden = false;
    for word in words.iter().filter(|word| key.name == "install_command" && word.extend) {
        word.value.clone().each_item(&mut |word| is_hidden |= is_placeholder(word));
    }
    is_hidden
}

fn not_boolean() -> Error {
    unsupported(
        "a boolean in TOML cannot be put together from substitutions",
        "use true or false, with factor conditions if need be",
    )
}

pub(super) fn boolean(text: &str) -> Option<bool> {
    match text.to_lowercase().as_str() {
        "true" | "1" | "yes" | "on" => Some(true),
        "false" | "0" | "no" | "off" | "" => Some(false),
        _ => None,
    }
}

fn number(text: &str, key: &Key) -> Option<Value> {
    let float = || text.parse::<f64>().ok().filter(|number| key.value_type == ValueType::Float && number.is_finite());
    text.parse::<i64>()
        .ok()
        .map(|number| number.to_string())
        .or_else(|| float().map(|number| format!("{number:?}")))
        .map(Value::Number)
}
