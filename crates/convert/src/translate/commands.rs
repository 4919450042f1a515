//! Commands: each line is a list of words.

use std::rc::Rc;

use toxfmt_ini_reader::Span;
use toxfmt_tox::condition::Guard;
use toxfmt_tox::keys::{self, Scope as KeyScope, ValueType};

use super::lists::Shape;
use super::scope::Scope;
use super::tidy::tidy;
use super::translator::{Translator, unsupported};
use super::words::Splitter;
use crate::Error;
use crate::ini::config::Slot;
use crate::ini::lines::Line;
use crate::ini::text::{Part, Text};
use crate::output::value::{Item, Value};

/// The value of `list_dependencies_command` in tox 4.70 where neither the file nor a plugin sets it.
const PIP_FREEZE: &str = "python -Es -c \"import sys; sys.path[:] = filter(None, sys.path); import runpy; \
    runpy.run_module('pip', run_name='__main__', alter_sys=True)\" freeze --all";

impl Translator<'_> {
    /// The commands of one line: one, unless the line is a reference to several.
    pub(super) fn commands(&mut self, text: &Text, line: &Line, scope: &Rc<Scope>) -> Result<Vec<Item>, Error> {
        let _level = self.budget.descend(0)?;
        let text = &text.trimmed();
        match text.sole() {
            Some(Part::Reference(slot)) if !self.is_word_list(*slot) => {
                return self.reference_items(*slot, Shape::Commands, scope);
            }
            Some(Part::OtherEnv { env, key }) if key.contains("commands") => {
                return self.other_env_items(env, key, Shape::Commands);
            }
            Some(Part::Posargs(default)) if self.may_hold(default, scope, |c| c == '\n')? => {
                let message = "arguments after `--` used to replace all of these commands, and are now ignored";
                self.trace.mark("posargs-as-commands", message, "run such a command with `tox exec`", &line.span);
                return self.commands_of_lines(default, line, scope);
            }
            _ => {}
        }
        let has_own_word = text.parts().iter().any(|part| match part {
            Part::Literal(text) => !text.trim().is_empty(),
            Part::When { .. } | Part::Reference(_) => false,
            _ => true,
        });
        // Whether a reference is alone on its line, and so keeps its own lines, can hang on a condition.
        let has_reference = text.walk().iter().any(|part| matches!(part, Part::Reference(_)));
        if !has_own_word
            && has_reference
            && let Some((guard, then, otherwise)) = text.fork()
        {
            let guard = self.resolve(&guard, scope);
            return Ok(Item::either(
                guard,
                self.commands(&then, line, scope)?,
                self.commands(&otherwise, line, scope)?,
            ));
        }
        if let Some(lines) = with_later_commands_apart(text) {
            let message =
                "arguments after `--` used to replace the later commands of {posargs} too, which now always run";
            self.trace.mark(
                "posargs-as-commands",
                message,
                "move them to another environment if they must not",
                &line.span,
            );
            return self.commands_of_lines(&lines, line, scope);
        }
        if text.has_char(|c| c == '\n') {
            let message = "a substitution that spans lines without a backslash cuts this command in two";
            return Err(unsupported(message, "end each of its lines but the last with ` \\`"));
        }
        let text = self.with_dash_apart(text, scope, &line.span)?;
        let mut words = tidy(Splitter::new(self, scope, &line.span).words(&text)?, &Guard::Always);
        place_comments(&mut words, line);
        Ok(as_commands(words))
    }

    /// A helper key of one line is a run of words, which serves both as a command and within one.
    fn is_word_list(&self, slot: Slot) -> bool {
        let is_one_line = matches!(self.config.lines(slot).lines.as_slice(), [line] if !matches!(line.text.sole(), Some(Part::Reference(_) | Part::Posargs(_))));
        self.holds_requirements(slot)
            || (self.key_of(slot).is_none() && is_one_line && !self.config.lines(slot).is_conditional())
    }

    fn commands_of_lines(&mut self, lines: &Text, line: &Line, scope: &Rc<Scope>) -> Result<Vec<Item>, Error> {
        let mut commands = Vec::new();
        for text in lines.split(|c| c == '\n') {
            commands.extend(self.commands(&text, line, scope)?);
        }
        Ok(commands)
    }

    /// In a command, tox keeps each requirement of such a key as one word.
    pub(super) fn holds_requirements(&self, slot: Slot) -> bool {
        matches!(self.config.entry(slot).key.as_ref(), "deps" | "constraints")
    }

    pub(super) fn requirement_words(&mut self, slot: Slot, scope: &Rc<Scope>) -> Result<Vec<Item>, Error> {
        let _level = self.budget.descend(self.config.entry(slot).span.len())?;
        let mut items = Vec::new();
        for line in &self.config.lines(slot).lines {
            let words = match line.text.sole() {
                Some(Part::Reference(inner)) => self.requirement_words(*inner, scope)?,
                _ => {
                    let text = self.settle(&line.text, scope, &line.span)?;
                    self.each_variant(&text, scope, &mut |_, text| {
                        Ok(pip_arguments(text).into_iter().map(Item::text).collect())
                    })?
                }
            };
            items.extend(Item::when(self.resolve(&line.guard, scope), words));
        }
        Ok(items)
    }

    /// `{deps}` or `{list_dependencies_command}` as a reference to the entry that sets it.
    pub(super) fn own_words(&mut self, name: &str, scope: &Rc<Scope>, span: &Span) -> Result<Text, Error> {
        let is_lister = name == "list_dependencies_command";
        let cannot_split = || {
            unsupported(
                format!("`{{{name}}}` can give several words, which a TOML string cannot"),
                "write its words out",
            )
        };
        let key = keys::find(KeyScope::Env, name)
            .filter(|key| is_lister || key.value_type == ValueType::Deps)
            .ok_or_else(cannot_split)?;
        self.trace.relies_on_variables = true;
        let slots = self.active_slots(key, scope);
        let mut default = Text::default();
        if is_lister && self.unset(&slots, scope) != Guard::Never {
            if self.config.sets_anywhere("runner") {
                return Err(cannot_split());
            }
            let message = "tox's own {list_dependencies_command} is written out here";
            self.trace.mark("default-command", message, "`python -m pip freeze --all` does much the same", span);
            default = PIP_FREEZE.into();
        }
        let or_next = |next, &slot| Text::when(self.config.lines(slot).presence(), Part::Reference(slot).into(), next);
        Ok(slots.iter().rev().fold(default, or_next))
    }
}

/// `a {posargs:b⏎c}` as `a {posargs:b}⏎c`.
fn with_later_commands_apart(command: &Text) -> Option<Text> {
    command.parts().iter().enumerate().find_map(|(index, part)| {
        let Part::Posargs(default) = part else { return None };
        let (first, later) = default.split_once(|c| c == '\n')?;
        let mut lines = Text::from(Part::Posargs(first));
        lines.push_char('\n');
        lines.append(later);
        Some(command.with(index, &lines))
    })
}

/// A requirement is one argument; an option and its value are two.
fn pip_arguments(line: &Text) -> Vec<Text> {
    let line = line.trimmed();
    let short =
        ["-r", "-c", "-e", "-f", "-i"].into_iter().find_map(|option| Some((option, line.strip_prefix(option)?)));
    let mut words = match short {
        Some((option, value)) => vec![option.into(), value.trimmed()],
        None if line.start().starts_with('-') => line.split(char::is_whitespace),
        None => vec![line],
    };
    words.retain(|word| !word.is_empty());
    words
}

/// A command that is wholly one thing or another reads better as two commands.
fn as_commands(words: Vec<Item>) -> Vec<Item> {
    match words.as_slice() {
        [] => Vec::new(),
        [only] if only.comments.above.is_empty() => match only.branches() {
            Some((guard, then, otherwise)) => {
                Item::either(guard.clone(), as_commands(then.to_vec()), as_commands(otherwise.to_vec()))
            }
            None => vec![Item::one(Value::Array(words))],
        },
        _ => vec![Item::one(Value::Array(words))],
    }
}

/// Puts each comment from inside a continued command above the word that starts its line.
fn place_comments(words: &mut [Item], line: &Line) {
    let mut next = 0;
    for (comment, content) in &line.within {
        let start = content.split([' ', '{', '"', '\'', '\\']).next().unwrap_or_default();
        let starts_line = |word: &Item| {
            let first = word.branches().and_then(|(_, then, _)| then.first()).unwrap_or(word);
            first.as_text().map_or(start.is_empty(), |text| {
                if start.is_empty() { text.start().is_empty() } else { text.start().starts_with(start) }
            })
        };
        next += words[next..].iter().position(starts_line).unwrap_or(0);
        if let Some(word) = words.get_mut(next) {
            word.comments.above.push(comment.clone());
        }
    }
}
