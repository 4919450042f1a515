//! `set_env`: assignments, files, and other sections' `set_env`.

use std::rc::Rc;

use foldhash::HashMap;
use toxfmt_ini_reader::Span;
use toxfmt_tox::condition::Guard;
use toxfmt_tox::keys::{self, Scope as KeyScope};

use super::lists::{Shape, guarded};
use super::scope::Scope;
use super::tidy::tidy;
use super::translator::{Translator, unsupported};
use crate::Error;
use crate::ini::config::Slot;
use crate::ini::environments;
use crate::ini::lines::{Line, Lines};
use crate::ini::statement::{Assignment, Statement};
use crate::ini::text::{Part, Text};
use crate::output::value::{Item, Value};

/// A statement with the line that it is on, and where it applies.
type Guarded<'a> = (Guard, Statement, &'a Line);

impl Translator<'_> {
    /// A block's statements, each beating those before it as in TOML. In INI a block's own variables beat the ones
    /// that it includes wherever they stand, so those move up; but what is included after a file beats that file.
    pub(super) fn statements<'l>(&mut self, lines: &'l Lines, scope: &Rc<Scope>) -> Result<Vec<Guarded<'l>>, Error> {
        let mut statements = Vec::with_capacity(lines.lines.len());
        for line in &lines.lines {
            let mut variants = vec![(self.resolve(&line.guard, scope), line.text.clone())];
            while let Some((guard, text)) = variants.pop() {
                self.budget.spend(text.size()).map_err(|error| error.at(&line.span))?;
                match text.fork() {
                    _ if guard == Guard::Never => {}
                    Some((choice, then, otherwise)) => {
                        let sides = [(!choice.clone(), otherwise), (choice, then)];
                        variants.extend(sides.map(|(side, text)| {
                            (self.resolve(&guard.and(&side).shortened(&Guard::Always), scope), text)
                        }));
                    }
                    None => statements.push((guard, Statement::parse(&text), line)),
                }
            }
        }
        let is_include =
            |(_, statement, _): &Guarded<'_>| matches!(statement, Statement::Include(_) | Statement::IncludeEnv(_));
        let is_file = |(_, statement, _): &Guarded<'_>| matches!(statement, Statement::File(_));
        let mut overruled: Vec<&str> = Vec::new();
        for run in statements.split(is_file) {
            for (_, statement, line) in run.iter().filter(|other| is_include(other) && !overruled.is_empty()) {
                if self.may_assign(statement, &overruled)? {
                    let message =
                        "TOML cannot let this reference beat the file above it, but not the variables above that";
                    return Err(unsupported(message, "move the reference to the top of `set_env`").at(&line.span));
                }
            }
            overruled.extend(run.iter().filter_map(|(_, statement, _)| statement.name()));
        }
        statements.split_mut(is_file).for_each(|run| run.sort_by_key(|other| !is_include(other)));
        Ok(statements)
    }

    fn may_assign(&self, statement: &Statement, names: &[&str]) -> Result<bool, Error> {
        let _level = self.budget.descend(names.len())?;
        Ok(match statement {
            Statement::Assign(_) => statement.name().is_none_or(|name| names.contains(&name)),
            Statement::Include(slot) => {
                for line in &self.config.lines(*slot).lines {
                    if self.may_assign(&Statement::parse(&line.text), names)? {
                        return Ok(true);
                    }
                }
                false
            }
            Statement::Blank => false,
            Statement::File(_) | Statement::IncludeEnv(_) | Statement::Deferred(_) => true,
        })
    }

    /// One table for each variable or file.
    pub(super) fn assignments(&mut self, lines: &Lines, scope: &Rc<Scope>) -> Result<Vec<Item>, Error> {
        let _level = self.budget.descend(0)?;
        let mut items = Vec::new();
        for (guard, statement, line) in self.statements(lines, scope)? {
            let inner = self.statement(statement, &line.span, scope).map_err(|error| error.at(&line.span))?;
            items.extend(guarded(guard, inner, line));
        }
        Ok(tidy(items, &Guard::Always))
    }

    fn statement(&mut self, statement: Statement, span: &Span, scope: &Rc<Scope>) -> Result<Vec<Item>, Error> {
        let (name, value) = match statement {
            Statement::Blank => return Ok(Vec::new()),
            Statement::Include(slot) => return self.reference_items(slot, Shape::Assignments, scope),
            Statement::IncludeEnv(env) => return self.other_env_assignments(&env, scope),
            Statement::Deferred(_) => return Err(deferred()),
            Statement::File(path) => ("file".to_owned(), self.string(&path, scope, span)?),
            Statement::Assign(assignment) => {
                if assignment.has_stray_semicolon {
                    let message =
                        "tox 4 takes this `;` for the start of a marker, and fails; it is now part of the value";
                    self.inform("stray-semicolon", message, span);
                }
                let name = self.follow(&assignment.name, scope, span, &|_| false)?;
                let name = name.literal().ok_or_else(deferred)?.to_owned();
                let value = self.string(&assignment.value, scope, span)?;
                let value = match assignment.marker {
                    Some(marker) => Value::inline([("value", value), ("marker", Value::Plain(marker))]),
                    // As plain strings, these would mean something else to tox.
                    None if matches!(name.as_str(), "file" | "replace") => Value::inline([("value", value)]),
                    None => value,
                };
                (name, value)
            }
        };
        Ok(vec![Item::one(Value::Inline(vec![(name, value)]))])
    }

    /// The lines that another environment inherits: its name decides their conditions, and the caller's their values.
    fn other_env_assignments(&mut self, env: &str, scope: &Rc<Scope>) -> Result<Vec<Item>, Error> {
        let theirs = self.scope_of(env)?;
        let slots = set_env_slots(self, &theirs);
        let mut items = Vec::new();
        for (index, &slot) in slots.iter().enumerate() {
            items.extend(Item::when(self.unset(&slots[..index], &theirs), self.included_for(&theirs, slot, scope)?));
        }
        Ok(items)
    }

    fn included_for(&mut self, theirs: &Rc<Scope>, slot: Slot, scope: &Rc<Scope>) -> Result<Vec<Item>, Error> {
        let _level = self.budget.descend(self.config.entry(slot).span.len())?;
        if !self.has_conditions(slot) {
            return self.reference_items(slot, Shape::Assignments, scope);
        }
        let mut items = Vec::new();
        for (guard, statement, line) in self.statements(self.config.lines(slot), theirs)? {
            let inner = match statement {
                Statement::Include(inner) => self.included_for(theirs, inner, scope)?,
                other => self.statement(other, &line.span, scope)?,
            };
            items.extend(Item::when(guard, inner));
        }
        Ok(items)
    }

    fn has_conditions(&self, slot: Slot) -> bool {
        let lines = self.config.lines(slot);
        let includes_some =
            |line: &Line| matches!(line.text.sole(), Some(Part::Reference(inner)) if self.has_conditions(*inner));
        lines.is_conditional() || lines.lines.iter().any(includes_some)
    }

    pub(super) fn scope_of(&self, env: &str) -> Result<Rc<Scope>, Error> {
        let chain = environments::chain(self.config, self.config.env_section(env), self.envs.is_packaging(env))?;
        Ok(Scope::named(vec![env.to_owned()], chain))
    }

    /// Whether a block has a line that no table can stand for. tox then takes the whole block as a string.
    pub(super) fn has_deferred_line(&self, slot: Slot) -> bool {
        self.config.lines(slot).lines.iter().any(|line| match Statement::parse(&line.text) {
            Statement::Include(inner) => self.has_deferred_line(inner),
            Statement::Deferred(text) => text.fork().is_none(),
            Statement::Assign(Assignment { name, .. }) => name
                .parts()
                .iter()
                .any(|part| !matches!(part, Part::Literal(_) | Part::Reference(_) | Part::When { .. })),
            _ => false,
        })
    }

    /// A block as one string, in which each included block stands before the lines that beat it.
    pub(super) fn block_text(&mut self, block: &Text, scope: &Rc<Scope>, span: &Span) -> Result<Text, Error> {
        let _level = self.budget.descend(block.size())?;
        if let Some((guard, then, otherwise)) = block.fork() {
            return Ok(Text::when(
                guard,
                self.block_text(&then, scope, span)?,
                self.block_text(&otherwise, scope, span)?,
            ));
        }
        let (mut included, mut own) = (Text::default(), Text::default());
        for line in block.split(|c| c == '\n').into_iter().filter(|line| !line.is_empty()) {
            if let Statement::Include(slot) = Statement::parse(&line) {
                let inner = self.joined(self.config.lines(slot), "\n", scope, span)?;
                included.append(self.block_text(&inner, scope, span)?);
            } else {
                own.append(line);
                own.push_char('\n');
            }
        }
        included.append(own);
        Ok(included)
    }
}

pub(super) fn set_env_slots(translator: &Translator<'_>, scope: &Scope) -> Vec<Slot> {
    keys::find(KeyScope::Env, "set_env").map(|key| translator.active_slots(key, scope)).unwrap_or_default()
}

fn deferred() -> Error {
    unsupported(
        "this line of `set_env` is not `NAME = value` until tox substitutes it",
        "give the variable's name outright",
    )
}

/// Dotted keys if every variable has a value in every environment, else the list of tables.
pub(super) fn as_value(items: Vec<Item>) -> Value {
    match items.as_slice() {
        [only @ Item { value: Value::Reference(_), extend: false, .. }] => only.value.clone(),
        _ => {
            as_fields(&items).map_or_else(|| Value::Array(items.into_iter().map(as_one_table).collect()), Value::Fields)
        }
    }
}

/// A condition over a few short assignments gives one table. That is shorter than a list, and older tox reads it; but
/// it cannot be broken over lines.
fn as_one_table(item: Item) -> Item {
    const ROOM: usize = 66;
    let Some((guard, then, otherwise)) = item.branches() else { return item };
    let mut width: usize = guard.factors().map(|factor| factor.len() + 12).sum();
    let mut table = |items: &[Item]| {
        let mut entries: Vec<(String, Value)> = Vec::new();
        for item in items {
            let (name, value) = assignment(item).filter(|(name, _)| entries.iter().all(|(other, _)| other != name))?;
            width += name.len() + value.as_text()?.size() + 7;
            entries.push((name.to_owned(), value.clone()));
            if !item.comments.is_empty() || width > ROOM {
                return None;
            }
        }
        Some(Box::new(Value::Inline(entries)))
    };
    match (table(then), table(otherwise)) {
        (Some(then), otherwise @ Some(_)) => {
            Item { value: Value::If { guard: guard.clone(), then, otherwise }, extend: false, ..item }
        }
        _ => item,
    }
}

fn as_fields(items: &[Item]) -> Option<Vec<(String, Item)>> {
    let mut fields: Vec<(String, Item)> = Vec::new();
    let mut places: HashMap<&str, usize> = HashMap::default();
    let has_file = items.iter().any(|item| matches!(assignment(item), Some(("file", _))));
    for item in items {
        let (name, value) = match item.branches() {
            None => assignment(item).map(|(name, value)| (name, value.clone()))?,
            Some((guard, [then], otherwise)) if !has_file => {
                let (name, then) = assignment(then)?;
                let otherwise = match otherwise {
                    [] => &fields[*places.get(name)?].1.value,
                    [other] => assignment(other).filter(|(other, _)| *other == name)?.1,
                    _ => return None,
                };
                let is_string = |value: &Value| matches!(value, Value::Text(_));
                (is_string(then) && is_string(otherwise))
                    .then(|| (name, Value::choice(guard.clone(), then.clone(), otherwise.clone())))?
            }
            Some(_) => return None,
        };
        match places.get(name) {
            Some(_) if has_file => return None,
            Some(&place) => {
                let Item { value: old, comments, .. } = &mut fields[place].1;
                *old = value;
                comments.above.extend(item.comments.iter().cloned());
            }
            None => {
                places.insert(name, fields.len());
                fields.push((name.to_owned(), Item { comments: item.comments.clone(), ..Item::one(value) }));
            }
        }
    }
    Some(fields)
}

fn assignment(item: &Item) -> Option<(&str, &Value)> {
    match &item.value {
        Value::Inline(entries) if !item.extend => entries.first().map(|(name, value)| (name.as_str(), value)),
        _ => None,
    }
}
