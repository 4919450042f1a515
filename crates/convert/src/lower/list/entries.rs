//! Lists of strings, which tox splits at commas only if a single line applies.

use toxfmt_marks::Mark;
use toxfmt_tox::condition::Guard;

use crate::Error;
use crate::error::unsupported;
use crate::lower::lines::line_items;
use crate::lower::notes::LowerNote;
use crate::lower::posargs::posargs;
use crate::lower::site::Site;
use crate::lower::variables::{as_one_of, as_optional, ask_about_splitting, optional_word, set_or};
use crate::read::lines::Lines;
use crate::read::text::{Part, Text, Variable};
use crate::resolve::combinations::is_plausible;
use crate::resolve::shape::{Separators, Shape};
use crate::resolve::variables::{definition, is_multi_valued, may_hold};
use crate::tree::value::Item;

pub(super) fn of_line(lines: &Lines, index: usize, separators: Separators, site: Site<'_>) -> Result<Vec<Item>, Error> {
    let line = &lines.lines[index];
    let lower = |commas| of_text(&line.text, Separators { commas, ..separators }, site);
    if !separators.commas || lines.lines.len() == 1 {
        return lower(separators.commas);
    }
    // Most lines read the same either way, and then the other lines do not matter.
    let may_split = line.text.has_char(|c| c == ',') || line.text.literal().is_none();
    if !may_split || site.sink.traced(|| Ok(lower(true)? == lower(false)?))?.value {
        return lower(false);
    }
    site.budget().spend(lines.lines.len() * 16)?;
    // tox splits at commas where this is the only line that applies, so the other lines' conditions decide.
    let others = lines.lines.iter().enumerate().filter(|&(other, _)| other != index);
    let others = Guard::any(others.map(|(_, other)| other.guard.clone()));
    // No real name has this line together with another, so that case need not be written down.
    if !is_plausible(&site.resolve(&line.guard.and(&others)), site.view)? {
        return lower(true);
    }
    let others = site.resolve(&others).shortened(&line.guard);
    let alone = if others == Guard::Always { Vec::new() } else { lower(true)? };
    Ok(Item::either(others, lower(false)?, alone))
}

fn of_text(text: &Text, separators: Separators, site: Site<'_>) -> Result<Vec<Item>, Error> {
    line_items(text, Shape::Entries(separators), site, &|text| split(text, separators, site))
}

/// The entries of a text that has neither references nor conditions left.
fn split(text: &Text, separators: Separators, site: Site<'_>) -> Result<Vec<Item>, Error> {
    let is_tox3 = separators.spaces && text.split(|c| separators.commas && c == ',').iter().any(has_inner_space);
    if is_tox3 {
        site.note(LowerNote::NamesBetweenSpaces);
    }
    let commas = is_tox3 || (separators.commas && !text.has_char(|c| c == '\n'));
    let mut items = Vec::new();
    for entry in text.split(|c| c == '\n' || (commas && c == ',') || (is_tox3 && c.is_whitespace())) {
        items.extend(of_entry(entry.trimmed(), Separators { commas, ..separators }, site)?);
    }
    Ok(items)
}

fn of_entry(entry: Text, separators: Separators, site: Site<'_>) -> Result<Vec<Item>, Error> {
    // In a requirement such as `a>1,<2` the comma is meant.
    if entry.literal().is_some_and(|entry| entry.contains(',') && !entry.contains(['<', '>', '='])) {
        site.note(LowerNote::CommaInEntry);
    }
    match entry.sole() {
        None if entry.is_empty() => Ok(Vec::new()),
        Some(Part::Variable(variable)) => of_variable(variable, separators, site),
        Some(Part::Posargs(default)) => {
            site.note(Mark::PosargsInList {});
            posargs(split(default, separators, site)?, site)
        }
        Some(Part::Tty { on, off }) if on.is_empty() || off.is_empty() => Ok(vec![optional_word(entry)]),
        Some(Part::Setting(name)) if is_multi_valued(name, site.view) => {
            let message = format!("`{{{name}}}` gives several entries, which a TOML string cannot");
            Err(unsupported(message, "write the entries out"))
        }
        _ => Ok(vec![Item::text(entry)]),
    }
}

fn of_variable(variable: &Variable, separators: Separators, site: Site<'_>) -> Result<Vec<Item>, Error> {
    let _level = site.budget().descend(0)?;
    if let Some(definition) = definition(variable, site.view)? {
        let items = of_text(&definition, separators, site)?;
        // The variable can stay as long as tox would not have split its value.
        let is_one_entry = !may_hold(&definition, |c| c == '\n' || (separators.commas && c == ','), site.view)?;
        return Ok(if is_one_entry { vec![as_one_of(variable, &items)] } else { items });
    }
    if separators.commas
        && separators.variables
        && let Some(typed) = ask_about_splitting(variable, "entries", false, site)?
    {
        return split(&typed, separators, site);
    }
    let default = split(&variable.default, separators, site)?;
    match default.as_slice() {
        [] => Ok(vec![as_optional(&variable.without_default())]),
        [only] if only.as_text().is_some() => Ok(vec![Item::text(Part::Variable(variable.clone()).into())]),
        _ => set_or(variable, default, false, site),
    }
}

fn has_inner_space(entry: &Text) -> bool {
    entry.trimmed().split(|c| c == ' ' || c == '\t').len() > 1
}
