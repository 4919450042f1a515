//! What a value comes to in one environment, in terms that the target reads.
//!
//! Conditions that the target lacks are settled. A reference stays, unless what it leads to has to change too.

mod conditions;
mod other_env;
mod set_env;
mod sieve;
mod words;

use std::cell::RefCell;
use std::rc::Rc;

use foldhash::{HashMap, HashSet};
use toxfmt_marks::Mark;
use toxfmt_tox::condition::Guard;
use toxfmt_tox::keys::{self, Scope, ValueType};
use toxfmt_tox::release::Release;
use toxfmt_tox::since;
use toxfmt_tox::tables::{self, ENV, RUN_BASE};

pub(super) use self::set_env::{Variables, flat_variables};
use self::sieve::Sieve;
use super::context::Context;
use super::environments::{Environment, is_python};
use super::spelling::variable_table;
use super::unlisted;
use super::walk::{Path, row_at};
use crate::Error;
use crate::read::text::{Lookup, Part, Text};
use crate::tree::document::Document;
use crate::tree::value::{Item, Value, annotate};

/// How many factors, and how many listed names, an example name is sought among.
const MOST_TRIED: usize = 3;

/// Whom a value is worked out for: one environment, or all that share a table.
#[derive(Clone)]
pub(super) struct Subject<'a> {
    pub factors: Vec<&'a str>,
    pub chain: &'a [Path],
}

impl<'a> From<&'a Environment> for Subject<'a> {
    fn from(environment: &'a Environment) -> Self {
        Self { factors: environment.name.split('-').collect(), chain: &environment.chain }
    }
}

#[derive(Default)]
pub(super) struct Findings<'a> {
    /// The value held something that the target cannot read.
    pub has_changed: bool,
    /// Other factors could have given another value.
    pub depends_on_name: bool,
    /// The rows whose values stand in the place of references to them.
    pub written_out: Vec<&'a Path>,
    /// What the value no longer does.
    pub losses: Vec<Mark>,
    /// The factors that decide the variables which the value reads.
    pub factors_of_variables: Vec<&'a str>,
    /// Each condition on factors that was settled, and whether it held.
    pub conditions: Vec<(&'a Guard, bool)>,
}

/// What all evaluations of one document share.
pub(super) struct Evaluator<'a> {
    pub document: &'a Document,
    pub context: Context<'a>,
    environments: HashMap<&'a str, &'a Environment>,
    /// Those of the listed names.
    factors: HashSet<&'a str>,
    assigned: set_env::Assigned<'a>,
    run_base: [Path; 1],
    must_change: RefCell<HashMap<Path, bool>>,
    /// For each long list, by its address.
    sieves: RefCell<HashMap<*const Item, Sieve>>,
}

impl<'a> Evaluator<'a> {
    pub(super) fn new(document: &'a Document, environments: &'a [Environment], context: Context<'a>) -> Self {
        Self {
            document,
            context,
            environments: environments.iter().map(|env| (env.name.as_str(), env)).collect(),
            factors: context.file.envs.listed.iter().flat_map(|name| name.split('-')).collect(),
            assigned: set_env::Assigned::of(document),
            run_base: [vec![RUN_BASE.to_owned()]],
            must_change: RefCell::default(),
            sieves: RefCell::default(),
        }
    }

    /// An environment with no table and no factor.
    pub(super) fn anyone(&self) -> Subject<'_> {
        Subject { factors: Vec::new(), chain: &self.run_base }
    }

    /// A name that tox accepts though the file does not list it, and to which the row gives a value of its own.
    pub(super) fn unlisted_example(&self, path: &[String], near: &[&str]) -> Result<Option<String>, Error> {
        let (common, found) = self.evaluate(path, &self.anyone())?;
        let asked = found.conditions.iter().flat_map(|(guard, _)| guard.factors()).chain(found.factors_of_variables);
        let near: Vec<&str> = asked.take(MOST_TRIED).chain(near.iter().copied().take(MOST_TRIED)).collect();
        let spare = self.factors.iter().copied().filter(|factor| !is_python(factor)).min();
        let candidates = unlisted::candidates(&near, spare);
        let mut candidates = candidates.filter(|name| !self.environments.contains_key(name.as_str())).peekable();
        let first = candidates.peek().cloned();
        for name in candidates {
            if self.evaluate(path, &Subject { factors: name.split('-').collect(), ..self.anyone() })?.0 != common {
                return Ok(Some(name));
            }
        }
        Ok(first)
    }

    /// Whether the target cannot read the row as it stands.
    pub(super) fn must_change(&self, path: &[String]) -> Result<bool, Error> {
        if let Some(&known) = self.must_change.borrow().get(path) {
            return Ok(known);
        }
        let has_changed = self.evaluate(path, &self.anyone())?.1.has_changed;
        self.must_change.borrow_mut().insert(path.to_vec(), has_changed);
        Ok(has_changed)
    }

    /// The row's value for the subject, changed only where the target cannot read it.
    pub(super) fn evaluate<'s>(
        &'s self,
        path: &[String],
        subject: &Subject<'_>,
    ) -> Result<(Value, Findings<'s>), Error> {
        self.run(path, subject, false)
    }

    /// The value with no condition and no reference left in it.
    pub(super) fn settled<'s>(
        &'s self,
        path: &[String],
        subject: &Subject<'_>,
    ) -> Result<(Value, Findings<'s>), Error> {
        self.run(path, subject, true)
    }

    fn run<'s>(
        &'s self,
        path: &[String],
        subject: &Subject<'_>,
        settles_all: bool,
    ) -> Result<(Value, Findings<'s>), Error> {
        let Some(row) = row_at(self.document, path) else { return Ok((Value::Array(Vec::new()), Findings::default())) };
        let budget = self.context.file.budget;
        let value_type = keys::find(Scope::Env, &row.key).map(|key| key.value_type);
        let (target, found, variables) = (self.context.target, Findings::default(), None);
        let precedes_variables = self.assigned.is_needed_first(path);
        let mut evaluation = Evaluation {
            all: self,
            subject,
            target,
            value_type,
            settles_all,
            precedes_variables,
            found,
            variables,
            work: 0,
        };
        let place = |error: Error| error.at(&self.context.span_of(row));
        let _level = budget.descend(0).map_err(place)?;
        let mut value = evaluation.value(&row.value).map_err(place)?;
        if value_type == Some(ValueType::SetEnv) && !settles_all {
            value = evaluation.set_env(value).map_err(place)?;
        }
        budget.spend(evaluation.work).map_err(place)?;
        Ok((value, evaluation.found))
    }
}

struct Evaluation<'a, 's> {
    all: &'a Evaluator<'a>,
    subject: &'s Subject<'s>,
    target: Release,
    value_type: Option<ValueType>,
    /// Conditions and references go even where the target reads them.
    settles_all: bool,
    /// The value of some variable reads this row.
    precedes_variables: bool,
    found: Findings<'a>,
    /// The subject's `set_env`, once it is needed.
    variables: Option<Rc<Variables>>,
    /// Roughly the bytes made so far.
    work: usize,
}

impl<'a> Evaluation<'a, '_> {
    fn value(&mut self, value: &'a Value) -> Result<Value, Error> {
        self.work += 1;
        Ok(match value {
            Value::Text(text) => Value::Text(self.text(text)?),
            Value::Array(items) => Value::Array(self.items(items)?),
            Value::Fields(fields) => {
                let field = |(name, item): &'a (String, Item)| Ok((name.clone(), self.item(item)?));
                Value::Fields(fields.iter().map(field).collect::<Result<_, Error>>()?)
            }
            Value::Inline(entries) => {
                // `{env:NAME}` says the same as `replace = "env"`, and more releases read it rightly.
                match variable_table(value).filter(|_| self.lacks(since::ENV_TABLE_READS_NEIGHBOUR)) {
                    Some(text) => Value::Text(self.text(&text)?),
                    None => {
                        let entry = |(name, value): &'a (String, Value)| Ok((name.clone(), self.value(value)?));
                        Value::Inline(entries.iter().map(entry).collect::<Result<_, Error>>()?)
                    }
                }
            }
            Value::If { guard, then, otherwise } => match self.guard(guard) {
                Guard::Always => self.value(then)?,
                Guard::Never => {
                    otherwise.as_deref().map_or(Ok(Value::Text(Text::default())), |value| self.value(value))?
                }
                guard => {
                    let otherwise = otherwise.as_deref().map(|value| self.value(value)).transpose()?;
                    Value::If { guard, then: Box::new(self.value(then)?), otherwise: otherwise.map(Box::new) }
                }
            },
            Value::Reference(path) => self.follow(path)?.unwrap_or_else(|| value.clone()),
            Value::OfEnv { env, key } => self.of_env(env, key)?.unwrap_or_else(|| value.clone()),
            _ => value.clone(),
        })
    }

    fn item(&mut self, item: &'a Item) -> Result<Item, Error> {
        let value = self.value(&item.value)?;
        Ok(Item { value, comments: item.comments.clone(), ..*item })
    }

    fn items(&mut self, items: &'a [Item]) -> Result<Vec<Item>, Error> {
        let mut result = Vec::new();
        for item in self.places_to_visit(items).into_iter().map(|place| &items[place]) {
            if item.extend {
                let mut spread = self.spread(&item.value)?;
                annotate(&mut spread, item.comments.clone());
                result.append(&mut spread);
                continue;
            }
            let new = self.item(item)?;
            // Older releases fail on a command that has lost its last word.
            let is_emptied = matches!((&item.value, &new.value), (Value::Array(old), Value::Array(new)) if new.is_empty() && !old.is_empty());
            result.extend((!is_emptied).then_some(new));
        }
        Ok(result)
    }

    /// A subject without factors visits every item, so that its findings are complete.
    fn places_to_visit(&mut self, items: &'a [Item]) -> Vec<usize> {
        let settles_factors = self.settles_all || self.target < since::FACTOR_IN_CONDITION;
        if items.len() < Sieve::FEWEST_ITEMS || self.subject.factors.is_empty() || !settles_factors {
            return (0..items.len()).collect();
        }
        let mut sieves = self.all.sieves.borrow_mut();
        let places = sieves.entry(items.as_ptr()).or_insert_with(|| Sieve::new(items)).places(&self.subject.factors);
        self.found.has_changed |= places.len() < items.len();
        places
    }

    /// The items that a replacement with `extend = true` gives.
    fn spread(&mut self, value: &'a Value) -> Result<Vec<Item>, Error> {
        if let Some(text) = self.spread_string(value) {
            // A spread string is one word, or none if it is empty.
            if !self.lacks(since::ENV_TABLE_READS_SET_ENV) {
                return Ok(vec![Item::many(value.clone())]);
            }
            let text = self.text(&text)?;
            return self.optional_word(text);
        }
        match self.value(value)? {
            Value::Array(items) => Ok(items),
            Value::Text(text) => self.optional_word(text),
            other => Ok(vec![Item::many(other)]),
        }
    }

    /// The text of a replacement that gives a string.
    fn spread_string(&self, value: &Value) -> Option<Text> {
        match value {
            Value::If { guard: Guard::Always, then, .. } => then.as_text().cloned(),
            Value::Reference(path) => row_at(self.all.document, path)?.value.as_text().cloned(),
            Value::OfEnv { env, key } => (keys::find(Scope::Env, key)?.value_type == ValueType::String)
                .then(|| Part::OtherEnv { env: env.clone(), key }.into()),
            other => variable_table(other),
        }
    }

    /// The value of a row, if the reference to it cannot stay.
    fn follow(&mut self, path: &'a Path) -> Result<Option<Value>, Error> {
        if !self.settles_all && !self.all.must_change(path)? {
            return Ok(None);
        }
        self.found.written_out.push(path);
        self.write_out(path)
    }

    /// The value of a row, worked out for the subject.
    fn write_out(&mut self, path: &[String]) -> Result<Option<Value>, Error> {
        let _level = self.all.context.file.budget.descend(std::mem::take(&mut self.work))?;
        self.found.has_changed = true;
        row_at(self.all.document, path).map(|row| self.value(&row.value)).transpose()
    }

    /// Whether the target is older than a construct that the caller has met, and is about to replace.
    fn lacks(&mut self, construct: Release) -> bool {
        let lacks = self.target < construct;
        self.found.has_changed |= lacks;
        lacks
    }

    fn lose(&mut self, loss: Mark) {
        if !self.found.losses.contains(&loss) {
            self.found.losses.push(loss);
        }
    }

    /// The text with each substitution that the target would misread replaced.
    fn text(&mut self, text: &Text) -> Result<Text, Error> {
        let mut result = Text::default();
        for part in text.parts() {
            self.work += if let Part::Literal(literal) = part { literal.len() } else { 16 };
            let replacement = match part {
                Part::Shared(path) => self.shared_text(path)?,
                // Where a lookup finds nothing, the target would take the whole key as unset.
                Part::Lookup(lookup) if lookup.default.is_none() && self.lacks(since::UNRESOLVED_BRACES) => {
                    self.lose(Mark::MissingKeyIsEmpty {});
                    Some(Part::Lookup(Box::new(Lookup { default: Some(Text::default()), ..(**lookup).clone() })).into())
                }
                Part::Variable(variable) if !self.settles_all => self.misread_variable(variable)?,
                _ => None,
            };
            match replacement {
                Some(text) => result.append(text),
                None => result.push(part.map(&mut |inner| self.text(inner))?),
            }
        }
        Ok(result)
    }

    /// The text of `{[table]key}`, if that cannot stay.
    fn shared_text(&mut self, path: &Path) -> Result<Option<Text>, Error> {
        let floor = match path.first().map(String::as_str) {
            Some(table) if tables::is_default_base(table) => since::BASE_TABLE_IN_STRING,
            Some(table) if table.starts_with(ENV) && table != ENV => since::ENV_LIKE_TABLE_IN_STRING,
            _ => since::TOML,
        };
        if self.target >= floor && !self.settles_all && !self.all.must_change(path)? {
            return Ok(None);
        }
        Ok(self.write_out(path)?.and_then(|value| value.as_text().cloned()))
    }
}
