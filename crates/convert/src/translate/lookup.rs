//! Which lines of `set_env` can give a variable its value.

use std::rc::Rc;

use foldhash::HashMap;
use toxfmt_tox::condition::Guard;

use super::scope::{Scope, for_name};
use super::set_env::set_env_slots;
use super::translator::Translator;
use crate::Error;
use crate::ini::config::Slot;
use crate::ini::statement::{Assignment, Statement};

/// The statements of one `set_env`, weakest first.
pub(super) struct Block {
    statements: Vec<(Guard, Statement)>,
    /// The places of each variable's assignments; under `None`, those of all other statements.
    places: HashMap<Option<String>, Vec<usize>>,
}

impl Block {
    fn bearing_on(&self, name: &str) -> impl Iterator<Item = &(Guard, Statement)> {
        let keys = [Some(name.to_owned()), None];
        let mut places: Vec<usize> = keys.iter().filter_map(|key| self.places.get(key)).flatten().copied().collect();
        places.sort_unstable();
        places.into_iter().map(|place| &self.statements[place])
    }
}

impl Translator<'_> {
    /// Each assignment to `name` that the scope's environments can see, weakest first.
    pub(super) fn assignments_to(&mut self, name: &str, scope: &Rc<Scope>) -> Result<Vec<(Guard, Assignment)>, Error> {
        let (mut found, mut unset) = (Vec::new(), Guard::Always);
        for slot in set_env_slots(self, scope) {
            self.collect_assignments(slot, name, &unset, scope, &mut found)?;
            unset = unset.and(&!self.resolve(&self.config.lines(slot).presence(), scope));
        }
        Ok(found)
    }

    fn collect_assignments(
        &mut self,
        slot: Slot,
        name: &str,
        context: &Guard,
        scope: &Rc<Scope>,
        found: &mut Vec<(Guard, Assignment)>,
    ) -> Result<(), Error> {
        let _level = self.budget.descend(0)?;
        for (guard, statement) in self.block(slot)?.bearing_on(name) {
            self.budget.spend(0)?;
            let guard = context.and(guard);
            match statement {
                Statement::Assign(assignment) if statement.name() == Some(name) => {
                    found.push((self.resolve(&guard, scope), assignment.clone()));
                }
                Statement::Include(inner) => self.collect_assignments(*inner, name, &guard, scope, found)?,
                Statement::IncludeEnv(env) => {
                    let theirs = self.assignments_to(name, &self.scope_of(env)?)?.into_iter();
                    found.extend(theirs.map(|(inner, assignment)| (guard.and(&for_name(&inner, env)), assignment)));
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// For any name, so that only the conditions that matter for a variable tie a result to some environments.
    fn block(&mut self, slot: Slot) -> Result<Rc<Block>, Error> {
        if let Some(block) = self.blocks.get(&slot.origin()) {
            return Ok(Rc::clone(block));
        }
        let mut block = Block { statements: Vec::new(), places: HashMap::default() };
        for (guard, statement, _) in self.statements(self.config.lines(slot), &Scope::any_name(Vec::new()))? {
            block.places.entry(statement.name().map(str::to_owned)).or_default().push(block.statements.len());
            block.statements.push((guard, statement));
        }
        Ok(Rc::clone(self.blocks.entry(slot.origin()).or_insert(Rc::new(block))))
    }
}
