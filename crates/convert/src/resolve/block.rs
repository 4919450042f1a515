//! One `set_env`, indexed by variable.

use foldhash::HashMap;
use toxfmt_tox::condition::Guard;

use crate::read::statement::Statement;

#[derive(Default)]
pub(crate) struct Block {
    /// Each statement beats those before it.
    statements: Vec<(Guard, Statement)>,
    /// The places of each variable's assignments; under `None`, those of all other statements.
    places: HashMap<Option<String>, Vec<usize>>,
}

impl Block {
    pub(super) fn push(&mut self, guard: Guard, statement: Statement) {
        self.places.entry(statement.name().map(str::to_owned)).or_default().push(self.statements.len());
        self.statements.push((guard, statement));
    }

    pub(super) fn bearing_on(&self, name: &str) -> impl Iterator<Item = &(Guard, Statement)> {
        let keys = [Some(name.to_owned()), None];
        let mut places: Vec<usize> = keys.iter().filter_map(|key| self.places.get(key)).flatten().copied().collect();
        places.sort_unstable();
        places.into_iter().map(|place| &self.statements[place])
    }
}
