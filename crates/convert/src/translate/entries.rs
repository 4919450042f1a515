//! Lists of strings, which tox splits at commas only if a single line applies.

use std::rc::Rc;

use toxfmt_tox::condition::Guard;

use super::lists::{Separators, Shape};
use super::scope::Scope;
use super::translator::{Translator, unsupported};
use super::variables::{optional_word, variable_set};
use crate::Error;
use crate::ini::lines::{Line, Lines};
use crate::ini::text::{Part, Text, Variable};
use crate::output::value::Item;

impl Translator<'_> {
    pub(super) fn entries_of_line(
        &mut self,
        lines: &Lines,
        index: usize,
        separators: Separators,
        scope: &Rc<Scope>,
    ) -> Result<Vec<Item>, Error> {
        let line = &lines.lines[index];
        let translate = |this: &mut Self, commas| {
            this.line_items(&line.text, line, Shape::Entries(Separators { commas, ..separators }), scope)
        };
        if !separators.commas || lines.lines.len() == 1 {
            return translate(self, separators.commas);
        }
        // Most lines read the same either way, and then the other lines do not matter.
        let may_split = line.text.has_char(|c| c == ',') || line.text.literal().is_none();
        if !may_split || self.traced(|this| Ok(translate(this, true)? == translate(this, false)?))?.value {
            return translate(self, false);
        }
        self.budget.spend(lines.lines.len() * 16)?;
        let others = lines.lines.iter().enumerate().filter(|&(other, _)| other != index);
        let others = Guard::any(others.map(|(_, other)| other.guard.clone()));
        let crowded = self.resolve(&line.guard.and(&others), scope);
        if !self.is_plausible(&crowded, scope)? {
            return translate(self, true);
        }
        let others = self.resolve(&others, scope).shortened(&line.guard);
        let alone = if others == Guard::Always { Vec::new() } else { translate(self, true)? };
        Ok(Item::either(others, translate(self, false)?, alone))
    }

    /// The entries of a text that has neither references nor conditions left.
    pub(super) fn entries(
        &mut self,
        text: &Text,
        line: &Line,
        separators: Separators,
        scope: &Rc<Scope>,
    ) -> Result<Vec<Item>, Error> {
        let is_tox3 = separators.spaces && text.split(|c| separators.commas && c == ',').iter().any(has_inner_space);
        if is_tox3 {
            self.inform("tox3-list", "tox 4 rejects names that spaces separate; they are now a list", &line.span);
        }
        let commas = is_tox3 || (separators.commas && !text.has_char(|c| c == '\n'));
        let mut items = Vec::new();
        for entry in text.split(|c| c == '\n' || (commas && c == ',') || (is_tox3 && c.is_whitespace())) {
            let entry = entry.trimmed();
            if entry.literal().is_some_and(|entry| entry.contains(',') && !entry.contains(['<', '>', '='])) {
                let message = "tox takes this line for one entry, commas included, because the value has other lines";
                self.warn("comma-in-entry", message, "if several were meant, split the string in the TOML", &line.span);
            }
            match entry.sole() {
                None if entry.is_empty() => {}
                Some(Part::Variable(variable)) => {
                    items.extend(self.variable_entries(variable, line, Separators { commas, ..separators }, scope)?)
                }
                Some(Part::Posargs(default)) => {
                    items.extend(self.posargs_entries(default, line, Separators { commas, ..separators }, scope)?)
                }
                Some(Part::Tty { on, off }) if on.is_empty() || off.is_empty() => items.push(optional_word(entry)),
                Some(Part::Setting(name)) if self.is_multi_valued(name, scope) => {
                    return Err(unsupported(
                        format!("`{{{name}}}` gives several entries, which a TOML string cannot"),
                        "write the entries out",
                    ));
                }
                _ => items.push(Item::text(entry)),
            }
        }
        Ok(items)
    }

    fn variable_entries(
        &mut self,
        variable: &Variable,
        line: &Line,
        separators: Separators,
        scope: &Rc<Scope>,
    ) -> Result<Vec<Item>, Error> {
        let _level = self.budget.descend(0)?;
        let shape = Shape::Entries(separators);
        if let Some(definition) = self.definition(variable, scope)? {
            let items = self.line_items(&definition, line, shape, scope)?;
            let is_one_entry = !self.may_hold(&definition, scope, |c| c == '\n' || (separators.commas && c == ','))?;
            return Ok(if is_one_entry { vec![variable.as_one_of(&items)] } else { items });
        }
        if separators.commas
            && separators.variables
            && let Some(typed) = self.ask_about_splitting(variable, "entries", false, &line.span)?
        {
            return self.entries(&typed, line, separators, scope);
        }
        let default = self.entries(&variable.default, line, separators, scope)?;
        Ok(match default.as_slice() {
            [] => vec![variable.without_default().as_optional()],
            [only] if only.as_text().is_some() => vec![Item::text(Part::Variable(variable.clone()).into())],
            _ => Item::either(variable_set(variable)?, vec![variable.without_default().as_word()], default),
        })
    }

    fn posargs_entries(
        &mut self,
        default: &Text,
        line: &Line,
        separators: Separators,
        scope: &Rc<Scope>,
    ) -> Result<Vec<Item>, Error> {
        let message = "each argument after `--` is now one entry; INI joined them and split them at commas";
        self.trace.mark("posargs-in-list", message, "pass entries as separate arguments", &line.span);
        let default = self.entries(default, line, separators, scope)?;
        self.posargs(default, scope, &line.span)
    }
}

fn has_inner_space(entry: &Text) -> bool {
    entry.trimmed().split(|c| c == ' ' || c == '\t').len() > 1
}
