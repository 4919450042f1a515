//! A word of a command, with what stands around it.

use toxfmt_model::{Config, Shape, Site};
use toxfmt_syntax::Node;

use crate::words::program_name;

/// How far into a command to look for a word, so that the time for each stays short.
const FIRST_WORDS: usize = 8;

/// The items of a command from its program on.
#[derive(Clone, Copy)]
pub(super) struct Command<'a>(&'a [Node<'a>]);

pub(super) struct Word<'s, 'a> {
    pub site: &'s Site<'a>,
    /// `None` if a replacement brings the word in.
    pub command: Option<Command<'a>>,
    pub previous: Option<&'a str>,
    pub is_last: bool,
}

impl<'a> Command<'a> {
    pub(super) fn word(self, at: usize) -> Option<&'a str> {
        self.0.get(at)?.as_str()
    }

    pub(super) fn program(self) -> &'a str {
        self.word(0).filter(|word| word.len() < 256).map_or("", program_name)
    }

    pub(super) fn is_python(self) -> bool {
        self.program().starts_with("python") || matches!(self.program(), "{env_python}" | "{envpython}")
    }

    pub(super) fn has_word(self, word: &str) -> bool {
        self.program() == word || (1..FIRST_WORDS).any(|at| self.word(at) == Some(word))
    }
}

impl Word<'_, '_> {
    pub(super) fn is_program(&self) -> bool {
        self.command.and_then(|command| command.0.first()).is_some_and(|program| program.id() == self.site.node.id())
    }
}

pub(super) fn words_of<'s, 'a>(config: &'s Config<'a>) -> impl Iterator<Item = Word<'s, 'a>> {
    config.values.texts.iter().filter(|site| site.shape == Shape::Word).map(|site| {
        let items = site.parent.map_or(&[][..], Node::items);
        let at = items.partition_point(|item| item.span.start < site.node.span.start);
        let has_mark = matches!(items.first().and_then(Node::as_str), Some("-" | "!"));
        Word {
            site,
            command: site.is_in_command.then(|| Command(&items[usize::from(has_mark)..])),
            previous: at.checked_sub(1).and_then(|before| items[before].as_str()),
            is_last: at + 1 >= items.len(),
        }
    })
}
