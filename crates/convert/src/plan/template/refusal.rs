//! What cannot be carried from a template of INI to one of TOML, and what can be said about the rest.

use toxfmt_ini_reader::Span;

use crate::Error;
use crate::error::unsupported;
use crate::note::{NoteKind, Wording};

#[derive(Clone, Copy)]
pub(super) enum Refusal<'a> {
    Unclosed,
    OtherBrackets,
    Statement(&'a str),
    MayBeSeveralWords,
    DecidesByName,
    NotInAString,
    TooManyChoices,
    OtherFiles,
    Neighbour(&'a str),
    /// The migration of one rendering failed for this reason.
    Rendering(&'a str),
}

impl Refusal<'_> {
    pub(super) fn at(self, span: &Span) -> Error {
        const BY_HAND: &str = "migrate a project that was made from it, and put the tags back by hand";
        let (reason, remedy): (&str, &str) = match self {
            Self::Unclosed => ("this tag has no partner", "close it, or put it in `{% raw %}`"),
            Self::OtherBrackets => ("its tags do not have Jinja's usual brackets", BY_HAND),
            Self::Statement(name) => (&format!("only `if` is carried into TOML, and this is `{name}`"), BY_HAND),
            Self::MayBeSeveralWords => (
                "this may give several words or none, and in TOML each needs its own quotes",
                "write out its cases with `{% if %}`",
            ),
            Self::DecidesByName => (
                "this name is not known yet, and the TOML would have to say which conditions hold for it",
                "write out its cases with `{% if %}`",
            ),
            Self::NotInAString => (
                "in TOML an expression can stand only inside a string, and this one would not",
                "write out its cases with `{% if %}`",
            ),
            Self::TooManyChoices => ("with this condition, it has too many renderings to write as one file", BY_HAND),
            Self::OtherFiles => (
                "this condition decides which files the migration makes",
                "move the other tools' sections that it covers to files of their own first",
            ),
            Self::Neighbour(file) => (
                &format!("{file} has tags of its own, and would have to change"),
                "move what it would get there by hand first",
            ),
            Self::Rendering(reason) => (&format!("once it is rendered, {reason}"), BY_HAND),
        };
        unsupported(format!("this template cannot be migrated: {reason}"), remedy).at(span)
    }
}

pub(super) enum TemplateNote<'a> {
    /// Stands once for all expressions.
    ExpressionsCarried,
    /// The repository is searched for the name that the source has, and its files know it by another.
    RenderedNameGoes { name: &'a str },
}

impl NoteKind for TemplateNote<'_> {
    fn wording(self) -> Wording {
        match self {
            Self::ExpressionsCarried => Wording::warning(
                "template",
                "this is a template; each `{{ }}` is kept, and has to give one word without quotes, braces or backslashes",
                "make a project from the template before and after, and compare the two with `toxfmt verify OLD NEW`",
            ),
            Self::RenderedNameGoes { name } => Wording::warning(
                "template",
                format!("the template's other files may name {name}, and none of them is edited for that"),
                format!("search them for {name}"),
            ),
        }
    }
}
