//! Works out what each row that the target cannot read gives each environment.

use std::hash::{BuildHasher, Hash, Hasher};

use foldhash::{HashMap, HashSet};
use toxfmt_marks::Mark;
use toxfmt_tox::condition::Guard;

use super::reuse::{Reuse, Stored};
use crate::Error;
use crate::read::text::Part;
use crate::retarget::context::Context;
use crate::retarget::environments::{Environment, inherited, is_default_base, own_name};
use crate::retarget::evaluate::{Evaluator, Findings, Subject};
use crate::retarget::walk::{Path, children, row_at, row_path};
use crate::tree::document::Document;
use crate::tree::value::Value;

/// What each string or list of an exception takes from the budget. It costs far more memory than its text, and `n`
/// conditions can give `n` environments `n` items each.
const COST_OF_KEPT_VALUE: usize = 128;

/// What becomes of a row that the target cannot read.
pub(super) struct Change {
    pub path: Path,
    pub value: Value,
    /// Each other value, with the environments that get it.
    pub exceptions: Vec<(Value, Vec<usize>)>,
    pub losses: Vec<Mark>,
    /// A name that is not listed and loses its value, if the row serves such names.
    pub unlisted: Option<String>,
    /// The conditions that hold for no environment.
    pub unmet: Vec<String>,
}

pub(super) fn plan(
    document: &Document,
    environments: &[Environment],
    context: Context<'_>,
) -> Result<Vec<Change>, Error> {
    let evaluator = Evaluator::new(document, environments, context);
    let mut paths = Vec::new();
    for table in &document.tables {
        for path in table.rows.iter().map(|row| row_path(&table.path, &row.key)) {
            paths.extend(evaluator.must_change(&path)?.then_some(path));
        }
    }
    let mut users: HashMap<Path, Vec<usize>> = HashMap::default();
    let keys: HashSet<&String> = paths.iter().filter_map(|path| path.last()).collect();
    for (index, environment) in environments.iter().enumerate() {
        for path in keys.iter().filter_map(|key| inherited(document, &environment.chain, key)) {
            users.entry(path).or_default().push(index);
        }
    }
    let mut planner =
        Planner { evaluator: &evaluator, environments, users, stored: HashMap::default(), met: HashMap::default() };
    let mut changes: Vec<Change> = paths.iter().map(|path| planner.change(path)).collect::<Result<_, _>>()?;
    for change in &mut changes {
        change.unmet = row_at(document, &change.path).map(|row| planner.unmet(&row.value)).unwrap_or_default();
        let mut seen = HashSet::default();
        change.unmet.retain(|condition| !context.is_for_backslashes(condition) && seen.insert(condition.clone()));
    }
    Ok(changes)
}

struct Planner<'a> {
    evaluator: &'a Evaluator<'a>,
    environments: &'a [Environment],
    /// The environments that get each row.
    users: HashMap<Path, Vec<usize>>,
    stored: HashMap<Path, Stored>,
    /// Whether each condition that was settled held for any environment.
    met: HashMap<*const Guard, bool>,
}

impl<'a> Planner<'a> {
    /// The row's own new value, and an exception for each other value that one of its users needs.
    fn change(&mut self, path: &Path) -> Result<Change, Error> {
        self.store(path)?;
        let (table, users) = (&path[..path.len() - 1], self.users.get(path).cloned().unwrap_or_default());
        let (mut losses, mut depends_on_name) = (Vec::new(), false);
        // Only these are read by more than their users; what other rows lose shows where they are referred to.
        if is_default_base(table) || table.is_empty() || table[0] == "gh" {
            let found = self.evaluator.evaluate(path, &self.subject(path))?.1;
            self.note_conditions(&found);
            (losses, depends_on_name) = (found.losses, found.depends_on_name && is_default_base(table));
        }
        // The users pass over most conditions that do not hold for them, and this finds them all.
        if !users.is_empty() {
            for (guard, _) in self.evaluator.evaluate(path, &self.evaluator.anyone())?.1.conditions {
                self.met.entry(guard).or_default();
            }
        }
        // Each exception whole and as it is written, with its users. Equal ones are found by their fingerprint.
        let mut exceptions: Vec<(Value, Value, Vec<usize>)> = Vec::new();
        let mut alike: HashMap<u64, Vec<usize>> = HashMap::default();
        for user in users {
            let (whole, found) = self.evaluator.evaluate(path, &Subject::from(&self.environments[user]))?;
            self.note_conditions(&found);
            found.losses.iter().for_each(|loss| losses.extend((!losses.contains(loss)).then(|| loss.clone())));
            if whole == self.stored[path].whole {
                continue;
            }
            let candidates = alike.entry(fingerprint(&whole)).or_default();
            if let Some(&known) = candidates.iter().find(|&&known| exceptions[known].0 == whole) {
                exceptions[known].2.push(user);
            } else {
                self.evaluator.context.file.budget.spend(size(&whole) * COST_OF_KEPT_VALUE)?;
                candidates.push(exceptions.len());
                let written = self.shortened(path, &whole, &found, true)?;
                exceptions.push((whole, written, vec![user]));
            }
        }
        let near: Vec<&str> = exceptions.iter().map(|(.., users)| self.environments[users[0]].name.as_str()).collect();
        let unlisted = if depends_on_name { self.evaluator.unlisted_example(path, &near)? } else { None };
        let exceptions = exceptions.into_iter().map(|(_, written, users)| (written, users)).collect();
        let value = self.stored[path].written.clone();
        Ok(Change { path: path.clone(), value, exceptions, losses, unlisted, unmet: Vec::new() })
    }

    /// Works out what the row itself holds afterwards.
    fn store(&mut self, path: &Path) -> Result<(), Error> {
        if self.stored.contains_key(path) || !self.evaluator.must_change(path)? {
            return Ok(());
        }
        let (whole, found) = self.evaluator.evaluate(path, &self.subject(path))?;
        let written = self.shortened(path, &whole, &found, false)?;
        self.stored.insert(path.clone(), Stored { whole, written });
        Ok(())
    }

    /// Whom the row itself is to be right for.
    fn subject(&self, path: &Path) -> Subject<'a> {
        let table = &path[..path.len() - 1];
        let users = self.users.get(path).filter(|_| !is_default_base(table)).map(Vec::as_slice).unwrap_or_default();
        let mut users = users.iter().map(|&user| &self.environments[user]);
        if let Some(owner) = users.clone().find(|user| own_name(table) == Some(&user.name)) {
            return owner.into();
        }
        // Otherwise it gets the factors that all its users have. A default base serves any name, so it gets none.
        let Some(mut subject) = users.next().map(Subject::from) else { return self.evaluator.anyone() };
        users.for_each(|user| subject.factors.retain(|factor| user.name.split('-').any(|other| other == *factor)));
        subject
    }

    /// A value that the row at `path` gave, as it is best written there, or `elsewhere`.
    fn shortened(&mut self, path: &Path, whole: &Value, found: &Findings<'_>, elsewhere: bool) -> Result<Value, Error> {
        found.written_out.iter().try_for_each(|row| self.store(row))?;
        let document = self.evaluator.document;
        let Some(row) = row_at(document, path) else { return Ok(whole.clone()) };
        // A `set_env` is worked out as one table, whatever it refers to.
        let kept = std::iter::once(&row.value).chain(children(&row.value)).filter_map(|value| match value {
            Value::Reference(path) if row.key == "set_env" => Some(path),
            _ => None,
        });
        let rows: Vec<&Path> =
            elsewhere.then_some(path).into_iter().chain(found.written_out.iter().copied()).chain(kept).collect();
        Ok(Reuse { document, stored: &self.stored }.shortened(row, whole, &rows))
    }

    fn note_conditions(&mut self, found: &Findings<'_>) {
        for &(guard, holds) in &found.conditions {
            *self.met.entry(guard).or_default() |= holds;
        }
    }

    /// The conditions in the value that were settled, and held for no environment.
    fn unmet(&self, value: &Value) -> Vec<String> {
        match value {
            Value::If { guard, .. } if self.met.get(&std::ptr::from_ref(guard)) == Some(&false) => {
                vec![guard.spelt().replace("factor.", "")]
            }
            other => children(other).into_iter().flat_map(|child| self.unmet(child)).collect(),
        }
    }
}

/// How many values a value is made of.
fn size(value: &Value) -> usize {
    1 + children(value).into_iter().map(size).sum::<usize>()
}

/// The same for equal values.
fn fingerprint(value: &Value) -> u64 {
    let mut hasher = foldhash::fast::FixedState::default().build_hasher();
    let mut pending = vec![value];
    while let Some(value) = pending.pop() {
        pending.extend(children(value));
        for part in value.as_text().into_iter().flat_map(|text| text.walk()) {
            if let Part::Literal(text) = part {
                text.hash(&mut hasher);
            }
        }
    }
    hasher.finish()
}
