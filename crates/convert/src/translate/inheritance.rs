//! Gives an environment its own value wherever the one that it would inherit in TOML is not what INI gave it.

use std::collections::{BTreeSet, HashSet};
use std::rc::Rc;

use toxfmt_format::keys::Key;

use super::builder::{Builder, PerEnv, add_marks};
use super::lists::Shape;
use super::placement::{HomeKind, env_path};
use super::scope::{Scope, for_name};
use super::setting::{Outcome, has_empty_default, shape_of};
use super::tidy::tidy;
use super::translator::{Trace, Traced, unsupported};
use crate::Error;
use crate::ini::config::Slot;
use crate::ini::guard::Guard;
use crate::ini::names;
use crate::output::value::{Item, Value};

impl Builder<'_> {
    /// A base's value was translated for the base's own names and variables, which an heir may not share.
    pub(super) fn add_inherited_settings(&mut self) -> Result<(), Error> {
        let (config, placement) = (self.translator.config, self.translator.placement);
        for (index, home) in placement.homes.iter().enumerate() {
            let mut done = HashSet::new();
            for slot in home.scope.chain.iter().skip(1).flat_map(|&base| config.slots(base)) {
                let Some(key) = self.translator.key_of(slot).filter(|key| key.name != "base" && done.insert(key.name))
                else {
                    continue;
                };
                if self.translator.setting(index, key)?.is_none_or(|own| own.value == Outcome::Unset) {
                    self.add_if_different(index, key, slot)?;
                }
            }
        }
        Ok(())
    }

    fn add_if_different(&mut self, home: usize, key: &'static Key, slot: Slot) -> Result<(), Error> {
        let (config, placement) = (self.translator.config, self.translator.placement);
        let scope = &placement.homes[home].scope;
        let slots = self.translator.active_slots(key, scope);
        let mut inherited = Outcome::Unset;
        for base in scope.chain.iter().skip(1).filter_map(|&section| placement.of_section(section)) {
            let Some(setting) = self.translator.setting(base, key)?.filter(|setting| setting.value != Outcome::Unset)
            else {
                continue;
            };
            let table = &placement.homes[base];
            let own_slots: Vec<Slot> = config.slots_of(table.section, key).collect();
            let is_only_source = slots.iter().all(|slot| own_slots.iter().any(|own| own.origin() == slot.origin()));
            let is_exact = match table.kind {
                // Its conditions and defaults are all spelt out, so only variables can make a difference.
                HomeKind::DefaultBase if setting.trace.relies_on_variables => {
                    let own_slots = self.translator.active_slots(key, &table.scope);
                    self.translator.traced(|this| this.outcome(key, &own_slots, &scope.widened()))?.value
                        == setting.value
                }
                HomeKind::DefaultBase => true,
                _ => setting.trace.is_portable() && matches!(setting.value, Outcome::Value(_)),
            };
            if is_only_source && is_exact {
                return Ok(());
            }
            inherited = setting.value.clone();
            break;
        }
        let mut wanted = self.translator.traced(|this| this.outcome(key, &slots, scope))?;
        if wanted.value == Outcome::Unset
            && matches!(inherited, Outcome::Value(_) | Outcome::PerEnv { common: Some(_) })
        {
            wanted.value = Outcome::Value(self.spelt_default(key, slot, scope)?);
        }
        if wanted.value != inherited || matches!(inherited, Outcome::PerEnv { .. }) {
            self.add_outcome(home, key, slots.first().copied().unwrap_or(slot), &wanted.value, &wanted.trace);
        }
        Ok(())
    }

    fn spelt_default(&self, key: &'static Key, slot: Slot, scope: &Scope) -> Result<Value, Error> {
        let empty = || {
            if shape_of(key) == Some(Shape::Assignments) { Value::Fields(Vec::new()) } else { Value::Array(Vec::new()) }
        };
        let interpreter =
            || self.translator.default_interpreter(key, scope).map(|name| Value::Array(vec![Item::text(name)]));
        let default =
            has_empty_default(key).then(empty).or_else(interpreter).or_else(|| self.translator.default_value(key));
        default.ok_or_else(|| cannot_unset(key).at(&self.translator.config.entry(slot).span))
    }

    /// Writes out, for each environment, the keys that no shared value can serve. `dropped` names are left out.
    pub(super) fn add_settings_per_env(&mut self, dropped: &HashSet<String>) -> Result<(), Error> {
        let (envs, placement) = (self.translator.envs, self.translator.placement);
        // An environment's own table goes first, since it hides its bases.
        let mut pending = std::mem::take(&mut self.per_env);
        pending.sort_by_key(|entry| placement.homes[entry.home].scope.names.is_none());
        for entry in &pending {
            let home = &placement.homes[entry.home];
            let span = &self.translator.config.entry(entry.slot).span;
            if home.scope.sole_name().is_some() {
                return Err(cannot_unset(entry.key).at(span));
            }
            let known = envs.listed.iter().chain(envs.from_conditions.iter().map(|(name, _)| name));
            let names: Vec<&String> = match (&home.scope.names, &home.kind) {
                (Some(names), _) => names.iter().collect(),
                (None, HomeKind::DefaultBase) => known.filter(|name| !dropped.contains(*name)).collect(),
                // Each heir of any other base has been given its own value.
                (None, _) => continue,
            };
            let rows = self.rows_per_env(entry, &names)?;
            if home.scope.names.is_none() && self.add_interpreter_list(entry, rows.len())? {
                continue;
            }
            let mut mark = Trace::default();
            if home.scope.names.is_none() {
                let message = format!(
                    "`{}` is now set for each environment that tox lists, and no longer by factor",
                    entry.key.name
                );
                mark = self
                    .translator
                    .traced(|this| {
                        this.mark(
                            "per-environment",
                            message,
                            "set it too for any other name that you give to `tox -e`",
                            span,
                        );
                        Ok(())
                    })?
                    .trace;
                if let Some(shared) = self.document.table(&home.path).row_mut(entry.key.name) {
                    add_marks(shared, &mark);
                    self.translator.trace.absorb(&std::mem::take(&mut mark));
                }
            }
            for (name, slot, mut row) in rows {
                row.trace.absorb(&std::mem::take(&mut mark));
                self.add_row(&env_path(name), entry.key, slot, row.value, &row.trace);
            }
            self.translator.trace.absorb(&mark);
        }
        Ok(())
    }

    fn rows_per_env<'n>(
        &mut self,
        entry: &PerEnv,
        names: &[&'n String],
    ) -> Result<Vec<(&'n String, Slot, Traced<Value>)>, Error> {
        let (config, placement, key) = (self.translator.config, self.translator.placement, entry.key);
        let home = &placement.homes[entry.home];
        let mut rows = Vec::new();
        for &name in names {
            let scope = self.translator.scope_of(name)?;
            self.translator.budget.spend(config.lines(entry.slot).lines.len())?;
            let Some(position) = scope.chain.iter().position(|&section| section == home.section) else { continue };
            let tables = scope
                .chain
                .iter()
                .filter_map(|&section| placement.of_section(section))
                .map(|base| &placement.homes[base]);
            let tables: Vec<_> = placement
                .of_env(name)
                .into_iter()
                .chain(tables.skip(usize::from(config.env_section(name).is_some())))
                .collect();
            let value_in = |path: &[String]| self.document.value(path, key.name);
            let is_hidden = tables.iter().take(position).any(|table| value_in(&table.path).is_some());
            if is_hidden || value_in(&env_path(name)).is_some() {
                continue;
            }
            let inherited = tables.iter().find_map(|table| value_in(&table.path)).cloned();
            let slots = self.translator.active_slots(key, &scope);
            // A value that comes from further down the chain is that table's to give.
            if slots.first().is_some_and(|slot| slot.section != home.section && home.kind == HomeKind::DefaultBase) {
                continue;
            }
            let Traced { value, trace } = self.translator.traced(|this| this.outcome(key, &slots, &scope))?;
            match value {
                Outcome::Value(value) if inherited.as_ref() != Some(&value) => {
                    rows.push((name, slots[0], Traced { value, trace }))
                }
                Outcome::PerEnv { .. } => return Err(cannot_unset(key).at(&config.entry(entry.slot).span)),
                _ => {}
            }
        }
        Ok(rows)
    }

    /// In a large matrix a table for each environment would bury the file, so `base_python` stays a list of
    /// conditions, with one more for each listed environment that they miss. Returns whether it did.
    fn add_interpreter_list(&mut self, entry: &PerEnv, table_count: usize) -> Result<bool, Error> {
        let (config, home) = (self.translator.config, &self.translator.placement.homes[entry.home]);
        let lines = config.lines(entry.slot);
        let is_large = entry.key.name == "base_python" && table_count > 2 * lines.lines.len() + 4;
        let (Some(shape), Some(fallback), true) = (shape_of(entry.key), self.translator.interpreter_of(""), is_large)
        else {
            return Ok(false);
        };
        let scope: &Rc<Scope> = &home.scope;
        let slots = self.translator.active_slots(entry.key, scope);
        let unset = self.translator.unset(&slots, scope);
        let missed = self.translator.envs.listed.iter().filter(|name| for_name(&unset, name) != Guard::Never);
        let interpreters: BTreeSet<&str> =
            missed.flat_map(|name| name.split('-')).filter(|factor| names::is_interpreter(factor)).collect();
        let list = self.translator.traced(|this| {
            let mut items = this.list_value(&slots, shape, scope)?;
            let mut rest = unset.clone();
            for interpreter in interpreters {
                items.extend(Item::when(unset.and(&Guard::factor(interpreter)), vec![Item::text(interpreter.into())]));
                rest = rest.and(&!Guard::factor(interpreter));
            }
            items.extend(Item::when(rest, vec![Item::text(fallback)]));
            let message = "an interpreter that no condition names now conflicts with the last item";
            this.mark(
                "per-environment",
                message,
                "add a condition with each new Python version",
                &config.entry(entry.slot).span,
            );
            Ok(Value::Array(tidy(items, &Guard::Always)))
        })?;
        self.add_row(&home.path, entry.key, entry.slot, list.value, &list.trace);
        Ok(true)
    }
}

fn cannot_unset(key: &Key) -> Error {
    let message = format!(
        "TOML cannot leave `{}` unset where these conditions fail, and its default cannot be written down",
        key.name
    );
    unsupported(message, "add a line for the opposite condition, such as `!win32:`")
}
