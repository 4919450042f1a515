//! How the file as a whole sets and reads its variables.

use foldhash::HashSet;
use toxfmt_tox::keys::{self, Scope, ValueType};

use crate::read::config::Config;
use crate::read::statement::Statement;
use crate::read::text::{Part, Text, Variable};

#[derive(Default)]
pub(crate) struct Usage {
    /// `set_env` gives them a value of its own.
    set: HashSet<String>,
    /// `set_env` builds on the caller's value.
    passed_on: HashSet<String>,
    read_as_words: HashSet<String>,
    read_otherwise: HashSet<String>,
    pub has_env_file: bool,
}

impl Usage {
    pub(super) fn of(config: &Config<'_>) -> Self {
        let mut usage = Self::default();
        for slot in (0..config.kinds.len()).flat_map(|section| config.own_slots(section)) {
            let value_type = keys::find(Scope::Env, &config.entry(slot).key).map(|key| key.value_type);
            for text in config.lines(slot).lines.iter().map(|line| &line.text) {
                usage.has_env_file |= text.start().starts_with("file|");
                match value_type {
                    Some(ValueType::SetEnv) => usage.note_statement(text),
                    Some(ValueType::Commands) => usage.note_command(text),
                    _ => usage.read_otherwise.extend(variables(text).map(str::to_owned)),
                }
            }
        }
        usage
    }

    fn note_statement(&mut self, text: &Text) {
        let statement = Statement::parse(text);
        self.read_otherwise.extend(variables(text).filter(|name| Some(*name) != statement.name()).map(str::to_owned));
        if let Some(name) = statement.name() {
            let names = if variables(text).any(|read| read == name) { &mut self.passed_on } else { &mut self.set };
            names.insert(name.to_owned());
        }
    }

    fn note_command(&mut self, text: &Text) {
        let mut quotes = 0;
        for word in text.split(char::is_whitespace) {
            // After an odd number of quotes the word is inside a quoted argument, where nothing is split.
            let is_alone = quotes % 2 == 0 && matches!(word.sole(), Some(Part::Variable(_)));
            let names = if is_alone { &mut self.read_as_words } else { &mut self.read_otherwise };
            names.extend(variables(&word).map(str::to_owned));
            quotes += word.split(|c| c == '"' || c == '\'').len() - 1;
        }
    }

    /// Whether `set_env` gives the variable a value somewhere, and never the caller's own.
    pub(crate) fn is_switch(&self, name: &str) -> bool {
        self.set.contains(name) && !self.passed_on.contains(name)
    }

    /// Whether `NAME = {env:NAME} more words` only serves commands, which can then take the added words themselves.
    pub(crate) fn hands_words_to_commands(&self, name: &str, value: &Text) -> bool {
        let is_own = |word: &Text| matches!(word.sole(), Some(Part::Variable(own)) if own.name.literal() == Some(name));
        self.read_as_words.contains(name)
            && !self.read_otherwise.contains(name)
            && value.sole().is_none()
            && value.split(char::is_whitespace).iter().any(is_own)
    }
}

fn variables(text: &Text) -> impl Iterator<Item = &str> {
    text.walk().into_iter().filter_map(|part| match part {
        Part::Variable(Variable { name, .. }) => name.literal(),
        _ => None,
    })
}
