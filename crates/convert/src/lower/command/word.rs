//! Reads one word of a command: takes its quotes off, or finds that a substitution makes it several.

use toxfmt_marks::Mark;
use toxfmt_tox::condition::Guard;

use super::requirements::own_words;
use super::shell::{Quoting, Step};
use crate::lower::notes::LowerNote;
use crate::lower::pick::{self, computed};
use crate::lower::site::Site;
use crate::lower::strings::settle;
use crate::lower::variables::variable_set;
use crate::read::slot::Slot;
use crate::read::text::{Part, Text, Variable};
use crate::resolve::cases::joined;
use crate::resolve::variables::{definition, is_multi_valued, may_hold, takes_arguments};
use crate::{Error, Question, QuestionKind};

#[derive(Clone, Copy)]
pub(super) struct WordReader<'a> {
    pub site: Site<'a>,
    /// Inside a default, where tox spreads no replacement: only strings and conditions may come out.
    pub is_flat: bool,
    /// Inside the default of `posargs`, which is used only when there are no arguments.
    pub has_no_arguments: bool,
}

/// What a run of text turns out to be.
pub(super) enum Reading {
    /// Part or all of one word, without its quotes.
    Word(Text),
    /// The same text with a substitution written out, to be split again.
    Rewritten(Text),
    /// One text or the other.
    Fork(Fork, Text, Text),
    /// It does not stay within one word, or leaves a quote open.
    Broken,
}

pub(super) enum Fork {
    Condition(Guard),
    Posargs,
    Terminal,
}

pub(super) fn changes_words(c: char) -> bool {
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

impl WordReader<'_> {
    pub(super) fn ignore_arguments(&self) {
        if !self.has_no_arguments {
            self.site.note(Mark::PosargsIgnored {});
        }
    }

    /// Reads text that starts inside a word, in the given quoting.
    pub(super) fn read(&self, text: &Text, start: Quoting) -> Result<Reading, Error> {
        let _level = self.site.budget().descend(text.size())?;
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
                    Reading::Word(piece) => {
                        // On Windows a backslash before a substitution is a character, as in `dir\{env_name}`.
                        word.push_str(if quoting.end_literal(true) { "\\" } else { "" });
                        word.append(piece);
                    }
                    other => return Ok(other.within(|inner| text.with(index, &inner))),
                },
            }
        }
        word.push_str(if !text.is_empty() && quoting.end_literal(false) { "\\" } else { "" });
        // A quote that opens inside a substitution and closes outside it cannot be kept in a TOML string.
        Ok(if quoting == start { Reading::Word(word) } else { Reading::Broken })
    }

    /// Adds one character's effect to the word. Returns whether the word goes on.
    fn add(&self, step: Step, word: &mut Text) -> bool {
        match step {
            Step::Add(c) => word.push_char(c),
            Step::AddWithBackslash(c) => word.push_str(&format!("\\{c}")),
            Step::AddWithoutBackslash(c) => {
                // Before punctuation a backslash is a deliberate escape. Before a letter it was probably meant as a
                // path.
                if c.is_alphanumeric() || c == '_' {
                    self.site.note(LowerNote::BackslashDropped);
                }
                word.push_char(c);
            }
            Step::Nothing => {}
            Step::EndOfWord => return false,
        }
        true
    }

    fn read_part(&self, part: &Part, quoting: Quoting) -> Result<Reading, Error> {
        let is_quoted = quoting.quote.is_some();
        Ok(match part {
            Part::When { guard, then, otherwise } => {
                Reading::Fork(Fork::Condition(guard.clone()), then.clone(), otherwise.clone())
            }
            Part::Pick(pick) => {
                // The lookup can stay only if every key that it may pick gives exactly one word.
                let is_one_word = |text: &Text| {
                    let has_words =
                        |part: &&Part| matches!(part, Part::Variable(_) | Part::Posargs(_) | Part::Glob { .. });
                    !text.walk().iter().any(has_words)
                        && (is_quoted || !(text.is_empty() || text.has_char(changes_words)))
                };
                Reading::Rewritten(pick::lookup(pick, &is_one_word, self.site)?)
            }
            Part::Computed => return Err(computed()),
            Part::Setting(name) if is_multi_valued(name, self.site.view) && !(is_quoted && *name == "description") => {
                Reading::Rewritten(own_words(name, self.site)?)
            }
            Part::Reference(slot) => self.read_reference(*slot, quoting)?,
            Part::Variable(variable) => self.read_variable(variable, quoting)?,
            Part::Posargs(default) => self.read_posargs(default, quoting)?,
            // `{tty:a:b}` stays in the word if both sides do; otherwise each side is split by itself.
            Part::Tty { on, off } => match (self.read(on, quoting)?, self.read(off, quoting)?) {
                (Reading::Word(on), Reading::Word(off)) => Reading::Word(Part::Tty { on, off }.into()),
                _ => Reading::Fork(Fork::Terminal, on.clone(), off.clone()),
            },
            Part::Glob { .. } => {
                if !is_quoted {
                    self.site.note(Mark::GlobInWord {});
                }
                let settled = settle(&part.clone().into(), self.site)?;
                settled.fork().map_or(Reading::Word(settled), |(guard, then, otherwise)| {
                    Reading::Fork(Fork::Condition(guard), then, otherwise)
                })
            }
            other => Reading::Word(other.clone().into()),
        })
    }

    fn read_reference(&self, slot: Slot, quoting: Quoting) -> Result<Reading, Error> {
        let lines = self.site.config().referenced_lines(slot);
        let content = joined(lines, " ", self.site.view)?;
        let meant = self.site.sink.traced(|| settle(&content, self.site))?.value;
        // Inside quotes the text is one word whatever it holds. Outside, it must hold nothing that a shell splits at.
        let can_stay = if quoting.quote.is_some() {
            !may_hold(&content, |c| c == '\n', self.site.view)? && !takes_arguments(&content, self.site.view)?
        } else {
            !may_hold(&content, changes_words, self.site.view)?
        };
        Ok(match if can_stay { self.site.links.text(slot, &meant, self.site)? } else { None } {
            Some(shared) => Reading::Word(shared.into()),
            None => Reading::Rewritten(quoting.protect(&content)),
        })
    }

    fn read_variable(&self, variable: &Variable, quoting: Quoting) -> Result<Reading, Error> {
        // The file itself gives the variable several words, so those are written out in its place.
        if quoting.quote.is_none()
            && let Some(definition) = definition(variable, self.site.view)?
            && may_hold(&definition, changes_words, self.site.view)?
        {
            return Ok(Reading::Rewritten(definition));
        }
        let name = settle(&variable.name, self.site)?;
        let with = |default| Text::from(Part::Variable(Variable { name: name.clone(), default, ..variable.clone() }));
        Ok(match self.read(&variable.default, quoting)? {
            // The default has several words and the value has one, so the two cases are split separately.
            Reading::Broken => match definition(variable, self.site.view)? {
                Some(definition) => Reading::Rewritten(quoting.protect(&definition)),
                None => Reading::Fork(
                    Fork::Condition(variable_set(variable, self.site)?),
                    with(Text::default()),
                    variable.default.clone(),
                ),
            },
            reading => reading.within(with),
        })
    }

    fn read_posargs(&self, default: &Text, quoting: Quoting) -> Result<Reading, Error> {
        // No replacement table can stand here, so only the default is left.
        if self.is_flat {
            self.ignore_arguments();
            return Ok(Reading::Rewritten(default.clone()));
        }
        let why = "INI splits the arguments after `--` into words here, and TOML keeps them inside this one word.";
        let line = self.site.config().line_number(self.site.span.start);
        let question = Question::new(QuestionKind::PosargsInWord, format!("line-{line}"), why)
            .at(self.site.span)
            .choice("keep", "put the arguments into this word; the same for one simple argument")
            .choice("default-only", "always use the default, and ignore the arguments here");
        let answer = self.site.sink.ask(question)?;
        if answer.as_deref() == Some("default-only") {
            return Ok(Reading::Rewritten(default.clone()));
        }
        let reading = self.read(default, quoting)?;
        if answer.is_none() {
            self.site.note(match (&reading, quoting.quote) {
                (Reading::Broken, _) => Mark::PosargsReplaceWord {},
                (_, Some(_)) => Mark::PosargsInQuotes {},
                (_, None) => Mark::PosargsInWord {},
            });
        }
        Ok(match reading {
            Reading::Broken => Reading::Fork(Fork::Posargs, Text::default(), default.clone()),
            reading => reading.within(|default| Part::Posargs(default).into()),
        })
    }
}
