//! The statements of `set_env` in order of strength, and those that can give a variable its value.

use std::rc::Rc;

use toxfmt_tox::condition::Guard;

use super::block::Block;
use super::scope::{Scope, for_name};
use super::view::{Resolved, View};
use crate::Error;
use crate::error::unsupported;
use crate::read::line::Line;
use crate::read::lines::Lines;
use crate::read::slot::Slot;
use crate::read::statement::{Assignment, Statement};

/// A statement with where it applies, and the line that it is on.
type Guarded<'a> = (Guard, Statement, &'a Line);

/// A block's statements, each beating those before it as in TOML. In INI a block's own variables beat the ones that it
/// includes wherever they stand, so those move up; but what is included after a file beats that file.
pub(crate) fn statements<'l>(lines: &'l Lines, view: View<'_>) -> Result<Vec<Guarded<'l>>, Error> {
    let mut statements = as_written(lines, view)?;
    let is_include =
        |(_, statement, _): &Guarded<'_>| matches!(statement, Statement::Include(_) | Statement::IncludeEnv(_));
    let is_file = |(_, statement, _): &Guarded<'_>| matches!(statement, Statement::File(_));
    // Includes move to the start of their run between two files. They would still beat the variables of an earlier run,
    // which INI lets win.
    let mut overruled: Vec<&str> = Vec::new();
    for run in statements.split(is_file) {
        for (_, statement, line) in run.iter().filter(|other| is_include(other) && !overruled.is_empty()) {
            if may_assign(statement, &overruled, view.file)? {
                let message = "TOML cannot let this reference beat the file above it, but not the variables above that";
                return Err(unsupported(message, "move the reference to the top of `set_env`").at(&line.span));
            }
        }
        overruled.extend(run.iter().filter_map(|(_, statement, _)| statement.name()));
    }
    statements.split_mut(is_file).for_each(|run| run.sort_by_cached_key(|other| !is_include(other)));
    Ok(statements)
}

/// A line with conditional parts gives a statement for each way in which they can turn out.
fn as_written<'l>(lines: &'l Lines, view: View<'_>) -> Result<Vec<Guarded<'l>>, Error> {
    let mut statements = Vec::with_capacity(lines.lines.len());
    for line in &lines.lines {
        let mut variants = vec![(view.resolve(&line.guard), line.text.clone())];
        // Whether a text is an assignment, and to which name, is known only when its conditions are settled.
        while let Some((guard, text)) = variants.pop() {
            view.budget().spend(text.size()).map_err(|error| error.at(&line.span))?;
            match text.fork() {
                _ if guard == Guard::Never => {}
                Some((choice, then, otherwise)) => {
                    let narrowed = |side: &Guard| view.resolve(&guard.and(side).shortened(&Guard::Always));
                    variants.extend([(narrowed(&!choice.clone()), otherwise), (narrowed(&choice), then)]);
                }
                None => statements.push((guard, Statement::parse(&text), line)),
            }
        }
    }
    Ok(statements)
}

fn may_assign(statement: &Statement, names: &[&str], file: &Resolved<'_>) -> Result<bool, Error> {
    let _level = file.budget.descend(names.len())?;
    Ok(match statement {
        Statement::Assign(_) => statement.name().is_none_or(|name| names.contains(&name)),
        Statement::Include(slot) => {
            for line in &file.config.lines(*slot).lines {
                if may_assign(&Statement::parse(&line.text), names, file)? {
                    return Ok(true);
                }
            }
            false
        }
        Statement::Blank => false,
        // What these assign is not known from this text.
        Statement::File(_) | Statement::IncludeEnv(_) | Statement::Deferred(_) => true,
    })
}

/// Each assignment to `name` that the view's environments can see, weakest first.
pub(super) fn assignments_to(name: &str, view: View<'_>) -> Result<Vec<(Guard, Assignment)>, Error> {
    Ok(sources(name, view)?.into_iter().filter_map(|(guard, assignment)| Some((guard, assignment?))).collect())
}

/// Whether an env file has the last word on the variable, if it sets it.
pub(crate) fn may_come_from_file(name: &str, view: View<'_>) -> Result<bool, Error> {
    if !view.file.usage().has_env_file {
        return Ok(false);
    }
    let sources = sources(name, view)?;
    // A file counts only if no assignment that always applies comes after it.
    let mut strongest =
        sources.iter().rev().take_while(|(guard, assignment)| assignment.is_none() || *guard != Guard::Always);
    Ok(strongest.any(|(guard, assignment)| assignment.is_none() && *guard != Guard::Never))
}

/// An assignment, or `None` for an env file.
type Source = (Guard, Option<Assignment>);

fn sources(name: &str, view: View<'_>) -> Result<Vec<Source>, Error> {
    let (mut found, mut unset) = (Vec::new(), Guard::Always);
    for slot in view.slots_of("set_env") {
        collect(slot, name, &unset, view, &mut found)?;
        // A base's `set_env` is not merged in. It counts only where the ones before it are unset.
        unset = unset.and(&!view.resolve(&view.config().lines(slot).presence()));
    }
    Ok(found)
}

fn collect(slot: Slot, name: &str, context: &Guard, view: View<'_>, found: &mut Vec<Source>) -> Result<(), Error> {
    let _level = view.budget().descend(0)?;
    for (guard, statement) in block(slot, view)?.bearing_on(name) {
        view.budget().spend(0)?;
        let guard = context.and(guard);
        match statement {
            Statement::Assign(assignment) if statement.name() == Some(name) => {
                found.push((view.resolve(&guard), Some(assignment.clone())));
            }
            Statement::File(_) => found.push((view.resolve(&guard), None)),
            Statement::Include(inner) => collect(*inner, name, &guard, view, found)?,
            Statement::IncludeEnv(env) => {
                // The other environment's name decides the conditions of the lines that it hands over.
                let theirs = sources(name, view.with(&view.file.scope_of(env)?))?.into_iter();
                found.extend(theirs.map(|(inner, assignment)| (guard.and(&for_name(&inner, env)), assignment)));
            }
            _ => {}
        }
    }
    Ok(())
}

/// For any name, so that only the conditions that matter for a variable tie a result to some environments.
fn block(slot: Slot, view: View<'_>) -> Result<Rc<Block>, Error> {
    if let Some(block) = view.file.blocks.borrow().get(&slot.origin()) {
        return Ok(Rc::clone(block));
    }
    let mut block = Block::default();
    for (guard, statement, _) in statements(view.config().lines(slot), view.with(&Scope::any_name(Vec::new())))? {
        block.push(guard, statement);
    }
    Ok(Rc::clone(view.file.blocks.borrow_mut().entry(slot.origin()).or_insert(Rc::new(block))))
}
