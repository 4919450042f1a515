//! Splits a command into words. INI does that after substituting; TOML wants it done before.

use toxfmt_marks::Mark;
use toxfmt_tox::condition::Guard;
use toxfmt_tox::since;

use super::requirements::{holds_requirements, requirement_words};
use super::shell::{Quoting, chunks};
use super::word::{Fork, Reading, WordReader, changes_words};
use crate::error::unsupported;
use crate::lower::notes::LowerNote;
use crate::lower::other_env;
use crate::lower::posargs::posargs;
use crate::lower::site::Site;
use crate::lower::strings::{each_variant, settle};
use crate::lower::variables::{
    as_one_of, as_optional, as_word, ask_about_splitting, is_always_one, mark_env_file, optional_word, set_or,
};
use crate::read::text::{Part, Text, Variable};
use crate::resolve::assignments::may_come_from_file;
use crate::resolve::shape::Shape;
use crate::resolve::variables::{definition, may_hold, takes_arguments};
use crate::resolve::windows::{is_mistaken_for_windows, on_windows};
use crate::tree::value::{Item, Value};
use crate::{Error, Question};

pub(super) struct Splitter<'a> {
    site: Site<'a>,
    reader: WordReader<'a>,
    /// `None` until a backslash makes the platform matter.
    on_windows: Option<bool>,
    /// The word before this one, if there is one, starts with a dash.
    follows_option: Option<bool>,
}

impl<'a> Splitter<'a> {
    pub(super) fn new(site: Site<'a>) -> Self {
        let reader = WordReader { site, is_flat: false, has_no_arguments: false };
        Self { site, reader, on_windows: None, follows_option: None }
    }

    pub(super) fn words(&mut self, text: &Text) -> Result<Vec<Item>, Error> {
        let _level = self.site.budget().descend(text.size())?;
        if self.on_windows.is_none() && text.has_char(|c| c == '\\') {
            return self.on_each_platform(text);
        }
        let mut items = Vec::new();
        for chunk in chunks(text, self.quoting()) {
            let alone = chunk.sole().map(|part| self.alone(part)).transpose()?.flatten();
            items.extend(alone.map_or_else(|| self.chunk(&chunk), Ok)?);
            self.follows_option =
                Some(chunk.literal().is_some_and(|word| word.starts_with('-') && !word.contains('=')));
        }
        Ok(items)
    }

    fn quoting(&self) -> Quoting {
        Quoting::new(self.on_windows == Some(true))
    }

    /// Windows keeps most backslashes, which the other platforms take for escapes.
    fn on_each_platform(&mut self, text: &Text) -> Result<Vec<Item>, Error> {
        let (sink, before) = (self.site.sink, self.follows_option);
        let mut split = |on_windows| {
            (self.on_windows, self.follows_option) = (Some(on_windows), before);
            let words = sink.traced(|| self.words(text));
            self.on_windows = None;
            words
        };
        let (windows, others) = (split(true)?, split(false)?);
        let guard =
            if windows.value == others.value { Guard::Never } else { on_windows(self.site.guard, self.site.view)? };
        sink.absorb(if guard == Guard::Always { &windows.trace } else { &others.trace });
        if guard != Guard::Never && is_mistaken_for_windows(self.site.guard, self.site.view) {
            self.site.note(Mark::BackslashByName {});
        }
        // With as many words on both sides, only the words that differ get a condition.
        if windows.value.len() != others.value.len() {
            return Ok(Item::either(guard, windows.value, others.value));
        }
        let pairs = windows.value.into_iter().zip(others.value);
        Ok(pairs.flat_map(|(windows, other)| Item::either(guard.clone(), vec![windows], vec![other])).collect())
    }

    /// As `words`, giving only strings and conditions.
    pub(super) fn flat_words(&mut self, text: &Text) -> Result<Vec<Item>, Error> {
        let was_flat = std::mem::replace(&mut self.reader.is_flat, true);
        let items = self.words(text);
        self.reader.is_flat = was_flat;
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
            Part::OtherEnv { env, key: key @ "list_dependencies_command" } if !self.reader.is_flat => {
                vec![Item::many(Value::of_env(env, key))]
            }
            // A reference to another environment's commands gives lists of words, where this needs the words
            // themselves.
            Part::OtherEnv { env, key } if key.contains("command") => {
                let text = other_env::text(env, key, self.site)?;
                self.words(&text)?
            }
            Part::OtherEnv { env, key } if !self.reader.is_flat => other_env::items(env, key, Shape::Words)?,
            Part::Reference(slot) if holds_requirements(*slot, self.site.config()) => {
                requirement_words(*slot, self.site)?
            }
            Part::Reference(slot) if !self.reader.is_flat => self.site.referenced_items(*slot, Shape::Words)?,
            // A reference is a replacement table too, so inside a default its lines are written out.
            Part::Reference(slot) => {
                let mut items = Vec::new();
                for line in &self.site.config().referenced_lines(*slot).lines {
                    items.extend(self.fork(Fork::Condition(line.guard.clone()), &line.text, &Text::default())?);
                }
                items
            }
            _ => return Ok(None),
        }))
    }

    fn chunk(&mut self, chunk: &Text) -> Result<Vec<Item>, Error> {
        match self.reader.read(chunk, self.quoting())? {
            Reading::Word(word) => Ok(vec![Item::text(word)]),
            Reading::Rewritten(text) => self.words(&text),
            Reading::Fork(fork, first, second) => self.fork(fork, &first, &second),
            Reading::Broken => {
                self.site.note(LowerNote::OpenQuote);
                let rest = settle(chunk, self.site)?;
                each_variant(&rest, self.site.view, &|text| Ok(vec![Item::text(text.trimmed())]))
            }
        }
    }

    fn fork(&mut self, fork: Fork, first: &Text, second: &Text) -> Result<Vec<Item>, Error> {
        match fork {
            Fork::Condition(guard) => match self.site.resolve(&guard) {
                Guard::Always => self.words(first),
                Guard::Never => self.words(second),
                guard => Ok(Item::either(guard, self.words(first)?, self.words(second)?)),
            },
            Fork::Posargs if self.reader.is_flat => {
                self.reader.ignore_arguments();
                self.words(second)
            }
            Fork::Posargs => {
                self.reader.has_no_arguments = true;
                let default = self.flat_words(second);
                self.reader.has_no_arguments = false;
                posargs(default?, self.site)
            }
            Fork::Terminal => self.terminal(first, second),
        }
    }

    /// `{tty:a b:c}` word by word.
    fn terminal(&mut self, on: &Text, off: &Text) -> Result<Vec<Item>, Error> {
        let (on, off) = (self.flat_words(on)?, self.flat_words(off)?);
        let has_conditions = on.iter().chain(&off).any(|item| item.as_text().is_none());
        if has_conditions || (self.reader.is_flat && on.len() != off.len()) {
            self.site.note(Mark::TerminalWords {});
            return Ok(off);
        }
        let word = |items: &[Item], index: usize| items.get(index).and_then(Item::as_text).cloned();
        // Where one side has fewer words, the word must vanish there, and not become an empty argument.
        let pair = |index| match (word(&on, index), word(&off, index)) {
            (Some(on), Some(off)) => Item::text(if on == off { on } else { Part::Tty { on, off }.into() }),
            (on, off) => optional_word(Part::Tty { on: on.unwrap_or_default(), off: off.unwrap_or_default() }.into()),
        };
        Ok((0..on.len().max(off.len())).map(pair).collect())
    }

    fn glob(&mut self, pattern: &Text, default: &Text) -> Result<Vec<Item>, Error> {
        if self.reader.is_flat {
            return Err(unsupported(
                "TOML cannot have `{glob:...}` in the default of `{posargs}`",
                "move it out of the default",
            ));
        }
        let pattern = settle(pattern, self.site)?;
        let default = self.words(default)?;
        each_variant(&pattern, self.site.view, &|pattern| {
            let mut entries = vec![
                ("replace".to_owned(), Value::plain("glob")),
                ("pattern".to_owned(), Value::Text(pattern.clone())),
            ];
            entries.extend((!default.is_empty()).then(|| ("default".to_owned(), Value::Array(default.clone()))));
            Ok(vec![Item::many(Value::Inline(entries))])
        })
    }

    fn variable(&mut self, variable: &Variable) -> Result<Vec<Item>, Error> {
        let Some(definition) = definition(variable, self.site.view)? else { return self.outside_variable(variable) };
        let mut items = self.words(&definition)?;
        // Words that the maintainer typed are not in the variable, so it cannot stand for them.
        let was_typed = self.site.sink.inspect(|trace| trace.questions.iter().any(Question::was_typed));
        let is_simple = variable.default.literal().is_some_and(|default| !default.contains(changes_words));
        let can_stay = is_simple && !was_typed && !may_hold(&definition, changes_words, self.site.view)?;
        if can_stay && (!self.reader.is_flat || is_always_one(&items)) {
            return Ok(vec![as_one_of(variable, &items)]);
        }
        if is_simple && !was_typed && !self.reader.is_flat {
            items = self.only_several_words(variable, &definition)?.unwrap_or(items);
        }
        if let Some(name) = variable.name.literal()
            && may_come_from_file(name, self.site.view)?
        {
            mark_env_file(name, self.site);
        }
        Ok(items)
    }

    /// Where `set_env` chooses among many values, only those of several words need writing out; the variable itself
    /// gives the others. `None` if that saves no nesting.
    fn only_several_words(&mut self, variable: &Variable, definition: &Text) -> Result<Option<Vec<Item>>, Error> {
        // Walk down the chain of values. `earlier` holds where no one-word value above has been chosen.
        let (mut rest, mut earlier, mut several, mut count) = (definition, Guard::Always, Vec::new(), 0);
        while let Some(Part::When { guard, then, otherwise }) = rest.sole() {
            if then.is_empty() || may_hold(then, changes_words, self.site.view)? {
                several.push((guard.and(&earlier), then));
            } else {
                (earlier, count) = (earlier.and(&!guard.clone()), count + 1);
            }
            rest = otherwise;
        }
        if count < 2 || may_hold(rest, changes_words, self.site.view)? {
            return Ok(None);
        }
        let mut items = vec![as_optional(variable)];
        for (guard, words) in several.into_iter().rev() {
            items = Item::either(guard, self.words(words)?, items);
        }
        Ok(Some(items))
    }

    fn outside_variable(&mut self, variable: &Variable) -> Result<Vec<Item>, Error> {
        let is_plain = |word: &str| word.starts_with(char::is_alphanumeric) && !word.contains([' ', '/']);
        // A program or an option's value is one word, and without it the command fails either way.
        let is_required = self.follows_option != Some(false) && variable.default.literal().is_some_and(is_plain);
        let is_program = self.follows_option.is_none();
        if let Some(typed) = ask_about_splitting(variable, "words", is_required, self.site)? {
            return self.words(&typed);
        }
        let (name, is_flat) = (settle(&variable.name, self.site)?, self.reader.is_flat);
        let with = |default: Text| Variable { name: name.clone(), default, from_outside: false };
        // `{env:A:{env:B}}` is one word or none, like `{env:B}` itself.
        if let (Some(Part::Variable(inner)), false) = (variable.default.sole(), is_flat)
            && self.words(&variable.default)? == [as_optional(inner)]
        {
            return Ok(vec![as_optional(&with(variable.default.clone()))]);
        }
        // `posargs` gives any number of words, so it cannot be the default of a string.
        if !is_flat && takes_arguments(&variable.default, self.site.view)? {
            return set_or(&with(Text::default()), self.words(&variable.default)?, is_flat, self.site);
        }
        let default = self.flat_words(&variable.default)?;
        Ok(match default.as_slice() {
            [] if !is_flat => vec![as_optional(&with(Text::default()))],
            [Item { value: Value::Text(word), .. }] => {
                // An empty value takes the word away, which matters most where that turns an option off.
                let may_be_empty = word.start().starts_with('-')
                    || (!is_required && !is_program && self.site.file.host.reads(since::ENV_TABLE_READS_SET_ENV));
                vec![if may_be_empty && !is_flat {
                    as_optional(&with(word.clone()))
                } else {
                    as_word(&with(word.clone()))
                }]
            }
            _ => set_or(&with(Text::default()), default, is_flat, self.site)?,
        })
    }
}
