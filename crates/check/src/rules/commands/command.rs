//! A word of a command, with what stands around it.

use toxfmt_model::{Config, Shape, Site};
use toxfmt_syntax::Node;

use crate::words::program_name;

/// How far into a command to look for a word, so that the time for each stays short.
const FIRST_WORDS: usize = 8;

/// Programs whose first argument is a subcommand, so that it never holds a space.
const WITH_SUBCOMMANDS: [&str; 15] = [
    "cargo",
    "coverage",
    "docker",
    "git",
    "hatch",
    "make",
    "mkdocs",
    "npm",
    "pdm",
    "pip",
    "poetry",
    "pre-commit",
    "ruff",
    "twine",
    "uv",
];
/// Programs whose arguments are paths.
const WITH_PATHS: [&str; 9] =
    ["black", "flake8", "isort", "mypy", "pylint", "pytest", "python", "python3", "sphinx-build"];

/// Whether it is known what this program does with its arguments.
pub(in crate::rules) fn is_known_tool(program: &str) -> bool {
    has_subcommands(program) || WITH_PATHS.contains(&program)
}

pub(in crate::rules) fn has_subcommands(program: &str) -> bool {
    WITH_SUBCOMMANDS.contains(&program)
}

/// Whether a text with spaces can only be several arguments, and not the name of one file.
pub(in crate::rules) fn is_several(text: &str) -> bool {
    let is_option = |part: &str| part.starts_with('-') && part.trim_start_matches('-').starts_with(char::is_alphabetic);
    let is_whole_path = |part: &str| {
        matches!(part, "." | "src" | "test" | "tests" | "docs") || part.ends_with(['/', '}']) || part.ends_with(".py")
    };
    let mut earlier = text.split_whitespace().rev().skip(1);
    text.split_whitespace().any(is_option) || earlier.all(is_whole_path)
}

/// A shell splits the word after `-c` again, and the value of an option is meant to be one word.
pub(in crate::rules) fn takes_one_value(option: &str) -> bool {
    const VALUES: [&str; 14] = [
        "branch",
        "dir",
        "file",
        "format",
        "message",
        "name",
        "output",
        "path",
        "port",
        "repository",
        "tag",
        "target",
        "version",
        "xml",
    ];
    let names_a_value = || {
        option.starts_with("--")
            && !option.contains('=')
            && !option.starts_with("--no-")
            && VALUES.iter().any(|end| option.ends_with(end))
    };
    matches!(option, "-c" | "-lc" | "-ec" | "-k" | "-m" | "-n" | "-j") || names_a_value()
}

/// The items of a command from its program on.
#[derive(Clone, Copy)]
pub(in crate::rules) struct Command<'a>(&'a [Node<'a>]);

pub(in crate::rules) struct Word<'s, 'a> {
    pub site: &'s Site<'a>,
    /// `None` if a replacement brings the word in.
    pub command: Option<Command<'a>>,
    pub previous: Option<&'a str>,
    pub is_last: bool,
}

impl<'a> Command<'a> {
    pub(in crate::rules) fn word(self, at: usize) -> Option<&'a str> {
        self.0.get(at)?.as_str()
    }

    pub(in crate::rules) fn program(self) -> &'a str {
        self.word(0).filter(|word| word.len() < 256).map_or("", program_name)
    }

    pub(in crate::rules) fn is_python(self) -> bool {
        self.program().starts_with("python") || matches!(self.program(), "{env_python}" | "{envpython}")
    }

    /// The program, or the module that `python -m` runs.
    pub(in crate::rules) fn tool(self) -> &'a str {
        if self.runs_module() { self.word(2).unwrap_or_default() } else { self.program() }
    }

    pub(in crate::rules) fn runs_module(self) -> bool {
        self.is_python() && self.word(1) == Some("-m")
    }

    /// Whether the arguments go to code of the project's own, which may want them in any form.
    pub(in crate::rules) fn runs_script(self) -> bool {
        (self.is_python() && !self.runs_module()) || matches!(self.program(), "bash" | "sh") || self.has_word("run")
    }

    pub(in crate::rules) fn has_word(self, word: &str) -> bool {
        self.program() == word || (1..FIRST_WORDS).any(|at| self.word(at) == Some(word))
    }
}

impl Word<'_, '_> {
    pub(in crate::rules) fn is_program(&self) -> bool {
        self.command.and_then(|command| command.0.first()).is_some_and(|program| program.id() == self.site.node.id())
    }
}

pub(in crate::rules) fn words_of<'s, 'a>(config: &'s Config<'a>) -> impl Iterator<Item = Word<'s, 'a>> {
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
