//! Splits a command into words. INI does that after substituting; TOML wants it done before.

use std::rc::Rc;

use toxfmt_ini_reader::Span;
use toxfmt_tox::condition::Guard;

use super::lists::Shape;
use super::references::computed;
use super::scope::Scope;
use super::shell::{Quoting, Step, chunks};
use super::translator::{Translator, unsupported};
use super::variables::{is_always_one, optional_word, variable_set};
use crate::ini::text::{Part, Text, Variable};
use crate::output::value::{Item, Value};
use crate::{Error, Question, QuestionKind};

pub(super) struct Splitter<'t, 'a> {
    translator: &'t mut Translator<'a>,
    scope: &'t Rc<Scope>,
    span: &'t Span,
    /// Inside a default, where tox spreads no replacement: only strings and conditions may come out.
    is_flat: bool,
    /// Inside the default of `posargs`, which is used only when there are no arguments.
    has_no_arguments: bool,
    /// The word before this one starts with a dash.
    follows_option: bool,
}

/// What a run of text turns out to be.
enum Reading {
    /// Part or all of one word, without its quotes.
    Word(Text),
    /// The same text with a substitution written out, to be split again.
    Rewritten(Text),
    /// One text or the other.
    Fork(Fork, Text, Text),
    /// It does not stay within one word, or leaves a quote open.
    Broken,
}

enum Fork {
    Condition(Guard),
    Posargs,
    Terminal,
}

fn changes_words(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\r' | '\n' | '"' | '\'' | '\\')
}

impl Reading {
    /// The reading of a larger text, which `around` builds from this one's.
    fn within(self, around: impl Fn(Text) -> Text) -> Self {
        match self {
            Self::Word(text) => Self::Word(around(text)),
            Self::Rewritten(text) => Self::Rewritten(around(text)),
            Self::Fork(fork, first, second) => Self::Fork(fork, around(first), around(second)),
            Self::Broken => Self::Broken,
        }
    }
}

impl Translator<'_> {
    pub(super) fn mark_terminal_words(&mut self, span: &Span) {
        let message = "TOML cannot choose these words by `{tty:...}` here, so they are those used without a terminal";
        self.trace.mark("tty", message, "add the others if you need them", span);
    }
}

impl<'t, 'a> Splitter<'t, 'a> {
    pub(super) fn new(translator: &'t mut Translator<'a>, scope: &'t Rc<Scope>, span: &'t Span) -> Self {
        Self { translator, scope, span, is_flat: false, has_no_arguments: false, follows_option: false }
    }

    pub(super) fn words(&mut self, text: &Text) -> Result<Vec<Item>, Error> {
        let _level = self.translator.budget.descend(text.size())?;
        let mut items = Vec::new();
        for chunk in chunks(text) {
            let alone = chunk.sole().map(|part| self.alone(part)).transpose()?.flatten();
            items.extend(alone.map_or_else(|| self.chunk(&chunk), Ok)?);
            self.follows_option = chunk.literal().is_some_and(|word| word.starts_with('-') && !word.contains('='));
        }
        Ok(items)
    }

    /// As `words`, giving only strings and conditions.
    pub(super) fn flat_words(&mut self, text: &Text) -> Result<Vec<Item>, Error> {
        let was_flat = std::mem::replace(&mut self.is_flat, true);
        let items = self.words(text);
        self.is_flat = was_flat;
        items
    }

    /// The words of a substitution that has white space on both sides; `None` if it is simply one word.
    fn alone(&mut self, part: &Part) -> Result<Option<Vec<Item>>, Error> {
        Ok(Some(match part {
            Part::When { guard, then, otherwise } => self.fork(Fork::Condition(guard.clone()), then, otherwise)?,
            Part::Posargs(default) => self.fork(Fork::Posargs, &Text::default(), default)?,
            Part::Tty { on, off } => self.fork(Fork::Terminal, on, off)?,
            Part::Variable(variable) if !variable.is_set_by_tox() => self.variable(variable)?,
            Part::Glob { pattern, default } => self.glob(pattern, default)?,
            Part::OtherEnv { env, key: key @ "list_dependencies_command" } if !self.is_flat => {
                vec![Item::many(Value::of_env(env, key))]
            }
            Part::OtherEnv { env, key } if key.contains("command") => {
                let text = self.translator.other_env_text(env, key, self.span)?;
                self.words(&text)?
            }
            Part::OtherEnv { env, key } if !self.is_flat => self.translator.other_env_items(env, key, Shape::Words)?,
            Part::Reference(slot) if self.translator.holds_requirements(*slot) => {
                self.translator.requirement_words(*slot, self.scope)?
            }
            Part::Reference(slot) if !self.is_flat => {
                self.translator.reference_items(*slot, Shape::Words, self.scope)?
            }
            Part::Reference(slot) => {
                let mut items = Vec::new();
                for line in &self.translator.config.referenced_lines(*slot).lines {
                    items.extend(self.fork(Fork::Condition(line.guard.clone()), &line.text, &Text::default())?);
                }
                items
            }
            _ => return Ok(None),
        }))
    }

    fn chunk(&mut self, chunk: &Text) -> Result<Vec<Item>, Error> {
        match self.read(chunk, Quoting::default())? {
            Reading::Word(word) => Ok(vec![Item::text(word)]),
            Reading::Rewritten(text) => self.words(&text),
            Reading::Fork(fork, first, second) => self.fork(fork, &first, &second),
            Reading::Broken => {
                let message =
                    "this command ends inside a quote or with a backslash, so tox passes the rest as one argument";
                self.translator.warn("open-quote", message, "check the last argument in the TOML", self.span);
                let rest = self.translator.settle(chunk, self.scope, self.span)?;
                self.translator.each_variant(&rest, self.scope, &mut |_, text| Ok(vec![Item::text(text.trimmed())]))
            }
        }
    }

    fn fork(&mut self, fork: Fork, first: &Text, second: &Text) -> Result<Vec<Item>, Error> {
        match fork {
            Fork::Condition(guard) => match self.translator.resolve(&guard, self.scope) {
                Guard::Always => self.words(first),
                Guard::Never => self.words(second),
                guard => Ok(Item::either(guard, self.words(first)?, self.words(second)?)),
            },
            Fork::Posargs if self.is_flat => {
                self.ignore_arguments();
                self.words(second)
            }
            Fork::Posargs => {
                self.has_no_arguments = true;
                let default = self.flat_words(second);
                self.has_no_arguments = false;
                self.translator.posargs(default?, self.scope, self.span)
            }
            Fork::Terminal => self.terminal(first, second),
        }
    }

    fn ignore_arguments(&mut self) {
        if !self.has_no_arguments {
            let message = "TOML cannot have {posargs} at this place, so its default is always used";
            self.translator.trace.mark(
                "posargs-ignored",
                message,
                "move it out of the substitution around it",
                self.span,
            );
        }
    }

    /// `{tty:a b:c}` word by word.
    fn terminal(&mut self, on: &Text, off: &Text) -> Result<Vec<Item>, Error> {
        let (on, off) = (self.flat_words(on)?, self.flat_words(off)?);
        let has_conditions = on.iter().chain(&off).any(|item| item.as_text().is_none());
        if has_conditions || (self.is_flat && on.len() != off.len()) {
            self.translator.mark_terminal_words(self.span);
            return Ok(off);
        }
        let word = |items: &[Item], index: usize| items.get(index).and_then(Item::as_text).cloned();
        let pair = |index| match (word(&on, index), word(&off, index)) {
            (Some(on), Some(off)) => Item::text(if on == off { on } else { Part::Tty { on, off }.into() }),
            (on, off) => optional_word(Part::Tty { on: on.unwrap_or_default(), off: off.unwrap_or_default() }.into()),
        };
        Ok((0..on.len().max(off.len())).map(pair).collect())
    }

    fn glob(&mut self, pattern: &Text, default: &Text) -> Result<Vec<Item>, Error> {
        if self.is_flat {
            return Err(unsupported(
                "TOML cannot have `{glob:...}` in the default of `{posargs}`",
                "move it out of the default",
            ));
        }
        let pattern = self.translator.settle(pattern, self.scope, self.span)?;
        let default = self.words(default)?;
        self.translator.each_variant(&pattern, self.scope, &mut |_, pattern| {
            let mut entries = vec![
                ("replace".to_owned(), Value::plain("glob")),
                ("pattern".to_owned(), Value::Text(pattern.clone())),
            ];
            entries.extend((!default.is_empty()).then(|| ("default".to_owned(), Value::Array(default.clone()))));
            Ok(vec![Item::many(Value::Inline(entries))])
        })
    }

    fn variable(&mut self, variable: &Variable) -> Result<Vec<Item>, Error> {
        if let Some(definition) = self.translator.definition(variable, self.scope)? {
            let items = self.words(&definition)?;
            let was_typed = self.translator.trace.questions.iter().any(Question::was_typed);
            let is_simple = variable.default.literal().is_some_and(|default| !default.contains(changes_words));
            let can_stay =
                is_simple && !was_typed && !self.translator.may_hold(&definition, self.scope, changes_words)?;
            return Ok(if can_stay && (!self.is_flat || is_always_one(&items)) {
                vec![variable.as_one_of(&items)]
            } else {
                items
            });
        }
        let is_option_value = self.follows_option
            && variable
                .default
                .literal()
                .is_some_and(|word| word.starts_with(char::is_alphanumeric) && !word.contains([' ', '/']));
        if let Some(typed) = self.translator.ask_about_splitting(variable, "words", is_option_value, self.span)? {
            return self.words(&typed);
        }
        let name = self.translator.settle(&variable.name, self.scope, self.span)?;
        let with = |default: Text| Variable { name: name.clone(), default, from_outside: false };
        if let (Some(Part::Variable(inner)), false) = (variable.default.sole(), self.is_flat)
            && self.words(&variable.default)? == [inner.as_optional()]
        {
            return Ok(vec![with(variable.default.clone()).as_optional()]);
        }
        if !self.is_flat && self.translator.takes_arguments(&variable.default, self.scope)? {
            let default = self.words(&variable.default)?;
            return Ok(Item::either(variable_set(variable)?, vec![with(Text::default()).as_word()], default));
        }
        let default = self.flat_words(&variable.default)?;
        Ok(match default.as_slice() {
            [] if !self.is_flat => vec![with(Text::default()).as_optional()],
            // An empty value is a way to turn an option off; for anything else it is a mistake either way.
            [Item { value: Value::Text(word), .. }] if word.start().starts_with('-') && !self.is_flat => {
                vec![with(word.clone()).as_optional()]
            }
            [Item { value: Value::Text(word), .. }] => vec![with(word.clone()).as_word()],
            _ => Item::either(variable_set(variable)?, vec![with(Text::default()).as_word()], default),
        })
    }

    /// Reads text that starts inside a word, in the given quoting.
    fn read(&mut self, text: &Text, start: Quoting) -> Result<Reading, Error> {
        let _level = self.translator.budget.descend(text.size())?;
        let (mut word, mut quoting) = (Text::default(), start);
        for (index, part) in text.parts().iter().enumerate() {
            match part {
                Part::Literal(literal) => {
                    if !literal.chars().all(|c| self.add(quoting.step(c), &mut word)) {
                        return Ok(Reading::Broken);
                    }
                }
                Part::Escaped(c) => {
                    word.push_str(if quoting.step(*c) == Step::AddWithBackslash(*c) { "\\" } else { "" });
                    word.push(part.clone());
                }
                _ => match self.read_part(part, quoting)? {
                    Reading::Word(piece) => word.append(piece),
                    other => return Ok(other.within(|inner| text.with(index, &inner))),
                },
            }
        }
        Ok(if quoting == start { Reading::Word(word) } else { Reading::Broken })
    }

    /// Returns whether the word goes on.
    fn add(&mut self, step: Step, word: &mut Text) -> bool {
        match step {
            Step::Add(c) => word.push_char(c),
            Step::AddWithBackslash(c) => word.push_str(&format!("\\{c}")),
            Step::AddWithoutBackslash(c) => {
                if c.is_alphanumeric() || c == '_' {
                    let message =
                        "tox dropped a backslash here, except on Windows; TOML has one spelling for all platforms";
                    self.translator.trace.mark("backslash", message, "if it is a path, write it with `/`", self.span);
                }
                word.push_char(c);
            }
            Step::Nothing => {}
            Step::EndOfWord => return false,
        }
        true
    }

    fn read_part(&mut self, part: &Part, quoting: Quoting) -> Result<Reading, Error> {
        let is_quoted = quoting.quote.is_some();
        Ok(match part {
            Part::When { guard, then, otherwise } => {
                Reading::Fork(Fork::Condition(guard.clone()), then.clone(), otherwise.clone())
            }
            Part::Computed => return Err(computed()),
            Part::Setting(name)
                if self.translator.is_multi_valued(name, self.scope) && !(is_quoted && *name == "description") =>
            {
                Reading::Rewritten(self.translator.own_words(name, self.scope, self.span)?)
            }
            Part::Reference(slot) => {
                let lines = self.translator.config.referenced_lines(*slot);
                let content = self.translator.joined(lines, " ", self.scope, self.span)?;
                let meant = self.translator.traced(|this| this.settle(&content, self.scope, self.span))?.value;
                let can_stay = if is_quoted {
                    !self.translator.may_hold(&content, self.scope, |c| c == '\n')?
                        && !self.translator.takes_arguments(&content, self.scope)?
                } else {
                    !self.translator.may_hold(&content, self.scope, changes_words)?
                };
                match if can_stay { self.translator.shared_text(*slot, &meant, self.scope)? } else { None } {
                    Some(shared) => Reading::Word(shared.into()),
                    None => Reading::Rewritten(quoting.protect(&content)),
                }
            }
            Part::Variable(variable) => self.read_variable(variable, quoting)?,
            Part::Posargs(default) => self.read_posargs(default, quoting)?,
            Part::Tty { on, off } => match (self.read(on, quoting)?, self.read(off, quoting)?) {
                (Reading::Word(on), Reading::Word(off)) => Reading::Word(Part::Tty { on, off }.into()),
                _ => Reading::Fork(Fork::Terminal, on.clone(), off.clone()),
            },
            Part::Glob { .. } => {
                if !is_quoted {
                    let message = "this glob is part of a longer word, so several matches are now one argument";
                    self.translator.trace.mark(
                        "glob-in-word",
                        message,
                        "make it a word of its own if it can match several files",
                        self.span,
                    );
                }
                let settled = self.translator.settle(&part.clone().into(), self.scope, self.span)?;
                settled.fork().map_or(Reading::Word(settled), |(guard, then, otherwise)| {
                    Reading::Fork(Fork::Condition(guard), then, otherwise)
                })
            }
            other => Reading::Word(other.clone().into()),
        })
    }

    fn read_variable(&mut self, variable: &Variable, quoting: Quoting) -> Result<Reading, Error> {
        if quoting.quote.is_none()
            && let Some(definition) = self.translator.definition(variable, self.scope)?
            && self.translator.may_hold(&definition, self.scope, changes_words)?
        {
            return Ok(Reading::Rewritten(definition));
        }
        let name = self.translator.settle(&variable.name, self.scope, self.span)?;
        let with = |default| Text::from(Part::Variable(Variable { name: name.clone(), default, ..variable.clone() }));
        Ok(match self.read(&variable.default, quoting)? {
            Reading::Broken => match self.translator.definition(variable, self.scope)? {
                Some(definition) => Reading::Rewritten(quoting.protect(&definition)),
                None => Reading::Fork(
                    Fork::Condition(variable_set(variable)?),
                    with(Text::default()),
                    variable.default.clone(),
                ),
            },
            reading => reading.within(with),
        })
    }

    fn read_posargs(&mut self, default: &Text, quoting: Quoting) -> Result<Reading, Error> {
        if self.is_flat {
            self.ignore_arguments();
            return Ok(Reading::Rewritten(default.clone()));
        }
        let why = "INI splits the arguments after `--` into words here, and TOML keeps them inside this one word.";
        let line = self.translator.config.line_number(self.span.start);
        let question = Question::new(QuestionKind::PosargsInWord, format!("line-{line}"), why)
            .at(self.span)
            .choice("keep", "put the arguments into this word; the same for one simple argument")
            .choice("default-only", "always use the default, and ignore the arguments here");
        let answer = self.translator.ask(question)?;
        if answer.as_deref() == Some("default-only") {
            return Ok(Reading::Rewritten(default.clone()));
        }
        let reading = self.read(default, quoting)?;
        if answer.is_none() {
            let (message, remedy) = match (&reading, quoting.quote) {
                (Reading::Broken, _) => (
                    "arguments after `--` now replace the whole word that held {posargs}",
                    "pass the rest of the word with them",
                ),
                (_, Some(_)) => (
                    "an argument after `--` that holds a space or a quote now arrives quoted",
                    "check that the command can take that",
                ),
                (_, None) => {
                    ("several arguments after `--` now stay inside the word that holds {posargs}", "pass only one")
                }
            };
            self.translator.trace.mark("posargs-in-word", message, remedy, self.span);
        }
        Ok(match reading {
            Reading::Broken => Reading::Fork(Fork::Posargs, Text::default(), default.clone()),
            reading => reading.within(|default| Part::Posargs(default).into()),
        })
    }
}
