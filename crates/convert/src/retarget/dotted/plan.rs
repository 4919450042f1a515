//! Finds, for each key that a name with a dot sets, one row of `env_run_base` that serves all those names.

use foldhash::HashSet;
use toxfmt_tox::keys::{self, Scope, ValueType};
use toxfmt_tox::tables::RUN_BASE;

use super::lookups::Lookups;
use crate::Error;
use crate::lower::defaults::default_value;
use crate::resolve::shape::has_empty_default;
use crate::resolve::view::Defaults;
use crate::retarget::environments::{Environment, inherited};
use crate::retarget::evaluate::{Evaluator, Subject, flat_variables};
use crate::retarget::walk::{Path, paths_in, reached, row_at, row_path};
use crate::tree::document::Row;
use crate::tree::value::Value;

pub(super) struct SharedRow {
    pub row: Row,
    /// Set if the row now serves only the names with a dot: the old row, and the tables that need a copy of it.
    pub displaced: Option<(Row, Vec<Path>)>,
    /// A reference to the row still gives what it gave.
    pub keeps_references: bool,
}

pub(super) struct Planner<'a> {
    pub evaluator: &'a Evaluator<'a>,
    pub dotted: &'a [&'a Environment],
    pub others: &'a [&'a Environment],
    pub lookups: Lookups<'a>,
}

impl Planner<'_> {
    /// `None` if some key has no such row.
    pub(super) fn shared_rows(&mut self) -> Result<Option<Vec<SharedRow>>, Error> {
        let (document, run_base) = (self.evaluator.document, vec![RUN_BASE.to_owned()]);
        let base_rows = document.find(&run_base).map(|table| table.rows.as_slice()).unwrap_or_default();
        // A name that opted out of the base cannot do so without a table, so the base's keys differ for it too.
        let is_opted_out = self.dotted.iter().any(|env| env.chain.last() != Some(&run_base));
        // What the base's other keys refer to must stay the same for every name.
        let referred: HashSet<&Path> =
            base_rows.iter().flat_map(|row| reached(document, &row.value)).flat_map(paths_in).collect();
        let tables = self.dotted.iter().flat_map(|env| &env.chain).filter(|table| **table != run_base);
        let rows = tables.filter_map(|table| document.find(table)).flat_map(|table| &table.rows);
        let rows = rows.chain(base_rows.iter().filter(|_| is_opted_out));
        let (mut shared, mut seen) = (Vec::new(), HashSet::default());
        for row in rows.filter(|row| row.key != "base" && seen.insert(&row.key)) {
            let Some(mut new) = self.shared_row(&row.key)? else { return Ok(None) };
            new.keeps_references &= !referred.contains(&row_path(&run_base, &row.key));
            new.row.origin = new.row.origin.or(row.origin);
            shared.push(new);
        }
        Ok(Some(shared))
    }

    fn shared_row(&mut self, key: &str) -> Result<Option<SharedRow>, Error> {
        let own: Option<Vec<Row>> =
            self.dotted.iter().map(|&env| self.row_for(&env.into(), key)).collect::<Result<_, _>>()?;
        let (Some(own), Some(common)) = (own, self.row_for(&self.evaluator.anyone(), key)?) else { return Ok(None) };
        if let Some(value) = self.lookups.of_key(&common, &own) {
            // A list of variables cannot hold a reference to the text of some.
            let keeps_references = key != "set_env" || matches!(value, Value::Fields(_));
            return Ok(Some(SharedRow { row: Row::new(key, value, common.origin), displaced: None, keeps_references }));
        }
        // The other names can have tables, so they give way. So do names that are not listed, which is fair only if
        // the names with a dot are what the base is mostly for.
        let base_row = row_path(&[RUN_BASE.to_owned()], key);
        let reads_the_base = |env: &&&Environment| {
            env.chain.last().is_some_and(|table| *table == [RUN_BASE])
                && inherited(self.evaluator.document, &env.chain, key).is_none_or(|path| path == base_row)
        };
        let displaced: Vec<Path> = self.others.iter().filter(reads_the_base).map(|env| env.chain[0].clone()).collect();
        let envs = &self.evaluator.context.file.envs;
        let by_default = &envs.listed[..envs.default_count];
        if by_default.iter().filter(|name| name.contains('.')).count() * 2 < by_default.len().max(1) {
            return Ok(None);
        }
        Ok(self.lookups.of_key(&own[0], &own).map(|value| SharedRow {
            row: Row::new(key, value, common.origin),
            displaced: Some((common, displaced)),
            keeps_references: false,
        }))
    }

    /// What the subject gets for a key, with nothing left to follow; `None` if that is a default which TOML cannot say.
    fn row_for(&self, subject: &Subject<'_>, key: &str) -> Result<Option<Row>, Error> {
        let (document, file) = (self.evaluator.document, self.evaluator.context.file);
        let Some(path) = inherited(document, subject.chain, key) else {
            let default = keys::find(Scope::Env, key).and_then(|known| match known.value_type {
                ValueType::SetEnv => Some(Value::Fields(Vec::new())),
                _ if has_empty_default(known) => Some(Value::Array(Vec::new())),
                _ => default_value(known, &Defaults::once_arranged(file)),
            });
            return Ok(default.map(|value| Row::new(key, value, None)));
        };
        let value = self.evaluator.settled(&path, subject)?.0;
        let value = if key == "set_env" {
            flat_variables(document, &value).map(|all| Value::Fields(all.fields))
        } else {
            Some(value)
        };
        Ok(value.map(|value| Row::new(key, value, row_at(document, &path).and_then(|row| row.origin))))
    }
}
