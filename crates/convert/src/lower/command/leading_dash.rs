//! In INI `-pytest` ignores the exit code as `- pytest` does, even if a substitution gives the dash. TOML needs the
//! dash as a word.

use toxfmt_marks::Mark;

use super::requirements::holds_requirements;
use crate::Error;
use crate::error::unsupported;
use crate::lower::site::Site;
use crate::lower::variables::variable_set;
use crate::read::text::{Part, Text, Variable};
use crate::resolve::cases::joined;
use crate::resolve::variables::definition;

/// The command with a space after any dash that it can start with.
pub(super) fn with_dash_apart(command: &Text, site: Site<'_>) -> Result<Text, Error> {
    Ok(Search { site }.command(command)?.unwrap_or_else(|| command.clone()))
}

/// Each method gives the rewritten command, or `None` if it finds no such dash.
struct Search<'a> {
    site: Site<'a>,
}

/// A command whose first part is to be replaced.
#[derive(Clone, Copy)]
struct Start<'a> {
    command: &'a Text,
    index: usize,
}

impl Start<'_> {
    fn with(self, text: &Text) -> Text {
        self.command.with(self.index, text)
    }

    /// Whether the default adds nothing to what the command itself says.
    fn has_default(self, text: &Text) -> bool {
        text.is_empty() || matches!(&self.command.parts()[self.index], Part::Variable(own) if own.default == *text)
    }
}

impl Search<'_> {
    fn command(&self, command: &Text) -> Result<Option<Text>, Error> {
        let is_blank = |part: &Part| matches!(part, Part::Literal(text) if text.trim().is_empty());
        let Some(index) = command.parts().iter().position(|part| !is_blank(part)) else { return Ok(None) };
        let start = Start { command, index };
        match &command.parts()[index] {
            Part::Literal(literal) => Ok(dash_apart(literal).map(|literal| start.with(&literal.as_str().into()))),
            Part::Reference(slot) if !holds_requirements(*slot, self.site.config()) => {
                let lines = self.site.config().referenced_lines(*slot);
                let content = joined(lines, " ", self.site.view)?;
                self.starting_with(start, &content)
            }
            when @ Part::When { .. } => self.branches(start, when, Self::starting_with),
            Part::Variable(variable) if !variable.is_set_by_tox() => self.variable(start, variable),
            // Whether the exit code counts cannot hang on the terminal in TOML, so the side without one is kept.
            Part::Tty { on, off } => {
                let without_terminal = self.starting_with(start, off)?;
                if without_terminal.is_none() && self.starting_with(start, on)?.is_none() {
                    return Ok(None);
                }
                self.site.note(Mark::TerminalWords {});
                Ok(without_terminal.or_else(|| Some(start.with(off))))
            }
            // A dash at the start of the default can be parted from its word there. One that follows an empty default
            // cannot.
            Part::Posargs(default) => match self.command(default)? {
                Some(default) => Ok(Some(start.with(&Part::Posargs(default).into()))),
                None if self.starting_with(start, default)?.is_some() => Err(unsupported(
                    "without arguments this command starts with an option, and tox takes its dash for `ignore errors`",
                    "give `{posargs}` a program as its default",
                )),
                None => Ok(None),
            },
            _ => Ok(None),
        }
    }

    fn starting_with(&self, start: Start<'_>, text: &Text) -> Result<Option<Text>, Error> {
        let command = start.with(text);
        let _level = self.site.budget().descend(command.size())?;
        self.command(&command)
    }

    fn branches(
        &self,
        start: Start<'_>,
        when: &Part,
        search: fn(&Self, Start<'_>, &Text) -> Result<Option<Text>, Error>,
    ) -> Result<Option<Text>, Error> {
        let Part::When { guard, then, otherwise } = when else { return Ok(None) };
        Ok(match (search(self, start, then)?, search(self, start, otherwise)?) {
            (None, None) => None,
            (first, second) => Some(Text::when(
                guard.clone(),
                first.unwrap_or_else(|| start.with(then)),
                second.unwrap_or_else(|| start.with(otherwise)),
            )),
        })
    }

    fn variable(&self, start: Start<'_>, variable: &Variable) -> Result<Option<Text>, Error> {
        if let Some(definition) = definition(variable, self.site.view)? {
            return self.value_of_variable(start, &definition);
        }
        let Some(unset) = self.starting_with(start, &variable.default)? else { return Ok(None) };
        // Only the default starts with a dash, so the command forks on whether the caller sets the variable.
        let set = Part::Variable(Variable { from_outside: true, ..variable.without_default() });
        Ok(Some(Text::when(variable_set(variable, self.site)?, start.with(&set.into()), unset)))
    }

    /// A dash in a variable's own value is part of its word, so only an empty value or a default matters.
    fn value_of_variable(&self, start: Start<'_>, value: &Text) -> Result<Option<Text>, Error> {
        match value.sole() {
            Some(when @ Part::When { .. }) => self.branches(start, when, Self::value_of_variable),
            Some(Part::Variable(Variable { from_outside: true, default, .. })) if start.has_default(default) => {
                self.starting_with(start, value)
            }
            None if value.is_empty() => self.starting_with(start, value),
            _ => Ok(None),
        }
    }
}

/// `-a` gives `- a`, and `"-a b"` gives `- "a b"`.
fn dash_apart(literal: &str) -> Option<String> {
    let literal = literal.trim_start();
    let (quote, word) = literal.split_at(usize::from(literal.starts_with(['"', '\''])));
    let rest = word.strip_prefix('-')?;
    let is_alone = if quote.is_empty() { rest.starts_with(char::is_whitespace) } else { rest.starts_with(quote) };
    (!is_alone).then(|| format!("- {quote}{rest}"))
}
