//! `set_env`: assignments, files, and other sections' `set_env`.

mod table;

use std::rc::Rc;

use toxfmt_marks::Mark;
use toxfmt_tox::condition::{Atom, Guard};

pub(super) use self::table::as_value;
use super::lines::guarded;
use super::notes::LowerNote;
use super::site::Site;
use super::strings::{string, written_out};
use crate::Error;
use crate::error::unsupported;
use crate::read::config::Config;
use crate::read::line::Line;
use crate::read::lines::Lines;
use crate::read::slot::Slot;
use crate::read::statement::{Assignment, Statement};
use crate::read::text::{Part, Text, Variable};
use crate::resolve::assignments::statements;
use crate::resolve::cases::joined;
use crate::resolve::scope::Scope;
use crate::resolve::shape::Shape;
use crate::resolve::view::View;
use crate::tree::tidy::tidy;
use crate::tree::value::{Item, Value};

/// One table for each variable or file.
pub(super) fn assignments(lines: &Lines, site: Site<'_>) -> Result<Vec<Item>, Error> {
    let _level = site.budget().descend(0)?;
    let mut items = Vec::new();
    for (guard, statement, line) in statements(lines, site.view)? {
        let inner = of_statement(statement, site.at(&line.span)).map_err(|error| error.at(&line.span))?;
        items.extend(guarded(guard, inner, line));
    }
    Ok(tidy(items, &Guard::Always))
}

fn of_statement(statement: Statement, site: Site<'_>) -> Result<Vec<Item>, Error> {
    let entry = match statement {
        Statement::Blank => return Ok(Vec::new()),
        Statement::Include(slot) => return site.referenced_items(slot, Shape::Assignments),
        Statement::IncludeEnv(env) => return of_other_env(&env, site),
        Statement::Deferred(_) => return Err(deferred()),
        Statement::File(path) => ("file".to_owned(), string(&path, site)?),
        Statement::Assign(assignment) => of_assignment(assignment, site)?,
    };
    Ok(vec![Item::one(Value::Inline(vec![entry]))])
}

fn of_assignment(assignment: Assignment, site: Site<'_>) -> Result<(String, Value), Error> {
    if assignment.has_stray_semicolon {
        site.note(LowerNote::StraySemicolon);
    }
    let name = written_out(&assignment.name, site)?.literal().ok_or_else(deferred)?.to_owned();
    let mut value = string(&assignment.value, site)?;
    if site.file.usage().hands_words_to_commands(&name, &assignment.value) {
        // A command can read only the variable's whole value, and cannot split it.
        site.note(Mark::ExtendedVariable { variable: name.clone() });
        let own = Variable { name: name.as_str().into(), default: Text::default(), from_outside: false };
        value =
            Value::choice(Guard::Is(Atom::VariableSet(name.clone())), Value::Text(Part::Variable(own).into()), value);
    }
    let value = match assignment.marker {
        Some(marker) => Value::inline([("value", value), ("marker", Value::Plain(marker))]),
        // As plain strings, these would mean something else to tox.
        None if matches!(name.as_str(), "file" | "replace") => Value::inline([("value", value)]),
        None => value,
    };
    Ok((name, value))
}

/// The lines that another environment inherits: its name decides their conditions, and the caller's their values.
fn of_other_env(env: &str, site: Site<'_>) -> Result<Vec<Item>, Error> {
    let theirs = site.file.scope_of(env)?;
    let slots = site.with(&theirs).slots_of("set_env");
    let mut items = Vec::new();
    for (index, &slot) in slots.iter().enumerate() {
        items.extend(Item::when(site.with(&theirs).unset(&slots[..index]), included_for(&theirs, slot, site)?));
    }
    Ok(items)
}

fn included_for(theirs: &Rc<Scope>, slot: Slot, site: Site<'_>) -> Result<Vec<Item>, Error> {
    let _level = site.budget().descend(site.config().entry(slot).span.len())?;
    // Without conditions it does not matter whose name is asked, so a plain reference will do.
    if !has_conditions(slot, site.config()) {
        return site.referenced_items(slot, Shape::Assignments);
    }
    let mut items = Vec::new();
    for (guard, statement, line) in statements(site.config().lines(slot), site.view.with(theirs))? {
        let inner = match statement {
            Statement::Include(inner) => included_for(theirs, inner, site)?,
            other => of_statement(other, site.at(&line.span))?,
        };
        items.extend(Item::when(guard, inner));
    }
    Ok(items)
}

fn has_conditions(slot: Slot, config: &Config<'_>) -> bool {
    let lines = config.lines(slot);
    let includes_some =
        |line: &Line| matches!(line.text.sole(), Some(Part::Reference(inner)) if has_conditions(*inner, config));
    lines.is_conditional() || lines.lines.iter().any(includes_some)
}

/// Whether a block has a line that no table can stand for. tox then takes the whole block as a string.
pub(super) fn has_deferred_line(slot: Slot, config: &Config<'_>) -> bool {
    let is_known = |part: &Part| matches!(part, Part::Literal(_) | Part::Reference(_) | Part::When { .. });
    config.lines(slot).lines.iter().any(|line| match Statement::parse(&line.text) {
        Statement::Include(inner) => has_deferred_line(inner, config),
        Statement::Deferred(text) => text.fork().is_none(),
        Statement::Assign(Assignment { name, .. }) => !name.parts().iter().all(is_known),
        _ => false,
    })
}

/// A block as one string, in which each included block stands before the lines that beat it.
pub(super) fn block_text(block: &Text, view: View<'_>) -> Result<Text, Error> {
    let _level = view.budget().descend(block.size())?;
    if let Some((guard, then, otherwise)) = block.fork() {
        return Ok(Text::when(guard, block_text(&then, view)?, block_text(&otherwise, view)?));
    }
    // In INI a block's own lines beat those that it includes; in one string the later line wins.
    let (mut included, mut own) = (Text::default(), Text::default());
    for line in block.split(|c| c == '\n').into_iter().filter(|line| !line.is_empty()) {
        if let Statement::Include(slot) = Statement::parse(&line) {
            included.append(block_text(&joined(view.config().lines(slot), "\n", view)?, view)?);
        } else {
            own.append(line);
            own.push_char('\n');
        }
    }
    included.append(own);
    Ok(included)
}

fn deferred() -> Error {
    unsupported(
        "this line of `set_env` is not `NAME = value` until tox substitutes it",
        "give the variable's name outright",
    )
}
