//! The variables of one environment. An older tox substitutes them all at once, before it knows any of them.

use std::rc::Rc;

use foldhash::{HashMap, HashSet};
use toxfmt_tox::release::Release;
use toxfmt_tox::since;

use super::Evaluation;
use crate::Error;
use crate::read::text::{Part, Text, Variable};
use crate::retarget::environments::inherited;
use crate::retarget::spelling::floor_of_braces;
use crate::retarget::walk::{Path, assignments, children, field, paths_in, reached, row_at, row_path, variables_read};
use crate::tree::document::Document;
use crate::tree::value::{Item, Value, annotate};

/// Each variable once, in order. A file of variables goes by the name `file`.
#[derive(Default)]
pub(crate) struct Variables {
    pub fields: Vec<(String, Item)>,
    places: HashMap<String, usize>,
}

impl Variables {
    pub(crate) fn get(&self, name: &str) -> Option<&Value> {
        self.places.get(name).map(|&place| &self.fields[place].1.value)
    }

    /// `None` if one table cannot keep the order that a file makes matter.
    fn set(&mut self, name: &str, mut item: Item) -> Option<()> {
        match self.places.get(name) {
            Some(_) if self.places.contains_key("file") => return None,
            Some(&place) => {
                let old = &mut self.fields[place].1;
                item.comments.above.splice(..0, old.comments.above.drain(..));
                *old = item;
            }
            None => {
                self.places.insert(name.to_owned(), self.fields.len());
                self.fields.push((name.to_owned(), item));
            }
        }
        Some(())
    }
}

/// A `set_env` as one table, if it has no conditions.
pub(crate) fn flat_variables(document: &Document, value: &Value) -> Option<Variables> {
    let mut variables = Variables::default();
    for (name, item) in fields(document, value)? {
        variables.set(&name, item)?;
    }
    Some(variables)
}

fn fields(document: &Document, value: &Value) -> Option<Vec<(String, Item)>> {
    match value {
        Value::Fields(fields) => Some(fields.clone()),
        Value::Inline(entries) if assignments(value).len() == entries.len() => {
            Some(entries.iter().map(|(name, value)| (name.clone(), Item::one(value.clone()))).collect())
        }
        Value::Reference(path) => fields(document, &row_at(document, path)?.value),
        Value::Text(text) if text.is_empty() => Some(Vec::new()),
        Value::Array(tables) => {
            let mut all = Vec::new();
            for table in tables {
                let (names, mut items): (Vec<String>, Vec<Item>) = fields(document, &table.value)?.into_iter().unzip();
                annotate(&mut items, table.comments.clone());
                all.extend(names.into_iter().zip(items));
            }
            Some(all)
        }
        _ => None,
    }
}

/// What any `set_env` of the document does with each variable.
#[derive(Default)]
pub(super) struct Assigned<'a> {
    /// The first tox that reads the braces in its values.
    floors: HashMap<&'a str, Release>,
    /// The rows that the values of variables read, directly or not.
    needed_first: HashSet<Path>,
}

impl<'a> Assigned<'a> {
    pub(super) fn of(document: &'a Document) -> Self {
        let mut assigned = Self::default();
        let mut texts = Vec::new();
        let mut pending: Vec<&Value> =
            document.tables.iter().flat_map(|table| &table.rows).map(|row| &row.value).collect();
        while let Some(table) = pending.pop() {
            pending.extend(children(table));
            for (name, value) in assignments(table) {
                let floor = assigned.floors.entry(name).or_insert(since::TOML);
                for text in reached(document, value).into_iter().filter_map(Value::as_text) {
                    *floor = floor_of_braces(text).max(*floor);
                    texts.push(text);
                }
            }
        }
        assigned.needed_first = rows_read(document, texts);
        assigned
    }

    pub(super) fn is_needed_first(&self, row: &[String]) -> bool {
        self.needed_first.contains(row)
    }
}

/// Every row of a setting that one of the texts substitutes, and all that such a row reads in turn.
fn rows_read<'a>(document: &'a Document, mut texts: Vec<&'a Text>) -> HashSet<Path> {
    let (mut rows, mut settings) = (HashSet::default(), HashSet::default());
    while let Some(text) = texts.pop() {
        let read = text.walk().into_iter().filter_map(|part| match part {
            Part::Setting(key) => Some(*key),
            // tox makes the paths among the arguments relative to that folder.
            Part::Posargs(_) => Some("change_dir"),
            _ => None,
        });
        for key in read.filter(|key| settings.insert(*key)) {
            for (table, row) in document.tables.iter().filter_map(|table| Some((table, table.row(key)?))) {
                let values = reached(document, &row.value);
                rows.extend(values.iter().flat_map(|value| paths_in(value)).cloned());
                rows.insert(row_path(&table.path, key));
                texts.extend(values.into_iter().filter_map(Value::as_text));
            }
        }
    }
    rows
}

impl Evaluation<'_, '_> {
    /// Finishes the value of a `set_env`.
    pub(super) fn set_env(&mut self, mut value: Value) -> Result<Value, Error> {
        let Some(variables) = flat_variables(self.all.document, &value) else {
            // Some releases fail on a list with no table in it.
            let may_be_empty = may_be_empty(self.all.document, &value);
            if let Some(tables) = value.items_mut().filter(|_| may_be_empty && self.lacks(since::EMPTY_SET_ENV_LIST)) {
                tables.push(Item::one(Value::Inline(Vec::new())));
            }
            return Ok(value);
        };
        let mut fields = variables.fields.clone();
        if self.target < since::LAZY_SET_ENV {
            for (name, item) in &mut fields {
                let Value::Text(text) = &mut item.value else { continue };
                let new = self.with_variables(text, &variables, name)?;
                self.found.has_changed |= new != *text;
                *text = new;
            }
        }
        if matches!(value, Value::Array(_)) && variables.get("file").is_some() {
            // This records the change, so that the list becomes one table below.
            self.lacks(since::FILE_IN_SET_ENV_LIST);
        }
        Ok(if self.found.has_changed { Value::Fields(fields) } else { value })
    }

    /// What the subject's `set_env` gives a variable.
    pub(super) fn definition(&mut self, name: &str) -> Result<Option<Value>, Error> {
        if !self.all.assigned.floors.contains_key(name) {
            return Ok(None);
        }
        Ok(self.variables()?.get(name).cloned())
    }

    pub(super) fn variables(&mut self) -> Result<Rc<Variables>, Error> {
        if self.variables.is_none()
            && let Some(path) = inherited(self.all.document, self.subject.chain, "set_env")
        {
            let (value, found) = self.all.settled(&path, self.subject)?;
            self.found.depends_on_name |= found.depends_on_name;
            self.found.factors_of_variables.extend(found.conditions.iter().flat_map(|(guard, _)| guard.factors()));
            self.variables = flat_variables(self.all.document, &value).map(Rc::new);
        }
        Ok(Rc::clone(self.variables.get_or_insert_default()))
    }

    /// The text of one of the file's own variables, where the target would get `{env:NAME}` wrong.
    pub(super) fn misread_variable(&mut self, variable: &Variable) -> Result<Option<Text>, Error> {
        let Some(&braces) = variable.name.literal().and_then(|name| self.all.assigned.floors.get(name)) else {
            return Ok(None);
        };
        // The target may take braces in the value for a substitution. And it works out a setting that `set_env` reads
        // while it knows no variable yet, and keeps that result.
        let floor = if self.precedes_variables { braces.max(since::LAZY_SET_ENV) } else { braces };
        if !self.lacks(floor) {
            return Ok(None);
        }
        let variables = self.variables()?;
        self.value_of(variable, &variables, "")
    }

    /// The text with what `variables` gives each of them in its place. It is the value of the variable `own`.
    pub(super) fn with_variables(&mut self, text: &Text, variables: &Variables, own: &str) -> Result<Text, Error> {
        let _level = self.all.context.file.budget.descend(text.size())?;
        let mut result = Text::default();
        for part in text.parts() {
            let known =
                if let Part::Variable(variable) = part { self.value_of(variable, variables, own)? } else { None };
            match known {
                Some(text) => result.append(text),
                None => result.push(part.map(&mut |inner| self.with_variables(inner, variables, own))?),
            }
        }
        Ok(result)
    }

    /// The text that `variables` gives one of them, if it can stand for `{env:NAME}` in the value of `own`.
    fn value_of(&mut self, variable: &Variable, variables: &Variables, own: &str) -> Result<Option<Text>, Error> {
        let Some(name) = variable.name.literal().filter(|name| *name != own && *name != "file") else {
            return Ok(None);
        };
        let Some(Value::Text(text)) = variables.get(name) else { return Ok(None) };
        // In its own value a name means the caller's variable, and anywhere else the whole value.
        let extends_itself = text.sole().is_none() && variables_read(text).any(|read| read == name);
        if extends_itself { Ok(None) } else { self.with_variables(text, variables, name).map(Some) }
    }
}

/// Whether a list of tables has none in some call.
fn may_be_empty(document: &Document, value: &Value) -> bool {
    match value {
        Value::Array(items) => items.iter().all(|item| item.extend && may_be_empty(document, &item.value)),
        Value::If { then, otherwise, .. } => {
            may_be_empty(document, then) || otherwise.as_deref().is_none_or(|value| may_be_empty(document, value))
        }
        Value::Reference(path) => row_at(document, path).is_none_or(|row| may_be_empty(document, &row.value)),
        other => field(other, "replace").is_some(),
    }
}
