//! Writes out, for each environment, the keys that no shared value can serve.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::{HashMap, HashSet};
use toxfmt_tox::condition::Guard;
use toxfmt_tox::names;

use super::builder::{Builder, PerEnv, add_marks};
use super::env_list::factor_groups;
use super::placement::{HomeKind, common_stem, env_path};
use super::scope::for_name;
use super::setting::{Outcome, cannot_unset, shape_of};
use super::tidy::tidy;
use super::translator::{Trace, Traced};
use crate::Error;
use crate::ini::config::Slot;
use crate::ini::lines::Line;
use crate::output::document::Row;
use crate::output::value::{Item, Value};

struct OwnValue<'a> {
    name: &'a String,
    slot: Slot,
    value: Traced<Value>,
}

impl Builder<'_> {
    /// The `dropped` names get no table.
    pub(super) fn add_settings_per_env(&mut self, dropped: &HashSet<String>) -> Result<(), Error> {
        let (envs, placement) = (self.translator.envs, self.translator.placement);
        // An environment's own table goes first, since it hides its bases.
        let mut pending = std::mem::take(&mut self.per_env);
        pending.sort_by_key(|entry| placement.homes[entry.home].scope.names.is_none());
        let mut added = Vec::new();
        for entry in &pending {
            let home = &placement.homes[entry.home];
            let unlisted =
                envs.from_conditions.iter().map(|(name, _)| name).filter(|name| !envs.optional.contains(*name));
            let known = envs.listed.iter().chain(unlisted);
            let names: Vec<&String> = match (&home.scope.names, &home.kind) {
                (Some(names), _) if names.len() > 1 => names.iter().collect(),
                (Some(_), _) => return Err(cannot_unset(entry.key).at(&self.translator.config.entry(entry.slot).span)),
                (None, HomeKind::DefaultBase) => known.filter(|name| !dropped.contains(*name)).collect(),
                // Each heir of any other base has been given its own value.
                (None, _) => continue,
            };
            if home.scope.names.is_none() && self.add_interpreter_list(entry)? {
                continue;
            }
            let values = self.own_values(entry, names)?;
            let mut mark = Trace::default();
            if home.scope.names.is_none() {
                mark = self.mark_for(entry);
                self.mark_readers(entry);
            }
            if let Some(shared) = self.document.table(&home.path).row_mut(entry.key.name) {
                add_marks(shared, &mark);
                self.translator.trace.absorb(&std::mem::take(&mut mark));
            }
            for (path, OwnValue { name, slot, mut value }) in self.grouped(values) {
                let table = self.translator.config.env_section(name).and_then(|section| placement.of_section(section));
                added.extend(
                    table.filter(|&table| placement.homes[table].path == path).map(|table| (table, entry.key, slot)),
                );
                value.trace.absorb(&std::mem::take(&mut mark));
                self.add_row(&path, entry.key, slot, value.value, &value.trace);
            }
            self.translator.trace.absorb(&mark);
        }
        let placed = self.document.origins();
        for entry in pending.iter().filter(|entry| !placed.contains(&entry.slot.origin())) {
            let written = self.translator.config.entry(entry.slot);
            let message = "no listed environment inherits this value; it is kept as a comment";
            self.translator.inform("no-effect", message, &written.key_span);
            self.document.closing.push(self.request.ini.text[written.span.clone()].to_owned());
        }
        self.shield_heirs(added)?;
        if self.per_env.is_empty() { Ok(()) } else { self.add_settings_per_env(dropped) }
    }

    fn mark_for(&self, entry: &PerEnv) -> Trace {
        let config = self.translator.config;
        let message = format!("`{}` is now set for each listed environment, and no longer by factor", entry.key.name);
        let remedy =
            match entry.key.name == "base_python" && config.lines(entry.slot).lines.iter().all(restates_its_factor) {
                true => "tox reads the same interpreter from each name, so you can delete them all",
                false => "set it for any other name that you give to `tox -e`",
            };
        let mut trace = Trace::default();
        trace.mark("per-environment", message, remedy, &config.entry(entry.slot).span);
        trace
    }

    /// A key of the base that substitutes this one differs for the same names.
    fn mark_readers(&mut self, entry: &PerEnv) {
        let (config, name) = (self.translator.config, entry.key.name);
        for row in &mut self.document.table(&self.translator.placement.homes[entry.home].path).rows {
            if let Some(slot) = row.origin.filter(|&slot| config.substitutes(slot, name)) {
                let message = format!("{{{name}}} may now differ for a name that is not listed");
                let mut trace = Trace::default();
                trace.mark("per-environment", message, format!("see the mark on `{name}`"), &config.entry(slot).span);
                add_marks(row, &trace);
                self.translator.trace.absorb(&trace);
            }
        }
    }

    /// The table for each value. Environments without a section that start alike and agree share an `env_base`.
    fn grouped<'n>(&mut self, values: Vec<OwnValue<'n>>) -> Vec<(Vec<String>, OwnValue<'n>)> {
        const FEWEST: usize = 3;
        let mut alike: Vec<Vec<usize>> = Vec::new();
        for (index, own) in
            values.iter().enumerate().filter(|(_, own)| self.translator.placement.of_env(own.name).is_none())
        {
            // Equal values mostly come in runs, so a short look back finds them at a bounded cost.
            match alike.iter_mut().rev().take(16).find(|group| values[group[0]].value.value == own.value.value) {
                Some(group) => group.push(index),
                None => alike.push(vec![index]),
            }
        }
        let mut paths: Vec<Option<Vec<String>>> = values.iter().map(|own| Some(env_path(own.name))).collect();
        for alike in alike {
            let first_factor = |index: usize| values[index].name.split_once('-').map(|(first, _)| first);
            let mut groups: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
            for (first, index) in alike.into_iter().filter_map(|index| Some((first_factor(index)?, index))) {
                groups.entry(first).or_default().push(index);
            }
            for group in groups.into_values().filter(|group| group.len() >= FEWEST) {
                let names: Vec<&str> = group.iter().map(|&index| values[index].name.as_str()).collect();
                let Some(stem) = common_stem(&names).filter(|stem| !stem.is_empty()) else { continue };
                let path = vec!["env_base".to_owned(), stem.to_owned()];
                if self.document.find(&path).is_none() {
                    let factors: Vec<&str> = names.iter().map(|name| &name[stem.len() + 1..]).collect();
                    self.document.table(&path).rows.push(Row::new("factors", factor_groups(&factors), None));
                    group.iter().for_each(|&index| paths[index] = None);
                    paths[group[0]] = Some(path);
                }
            }
        }
        paths.into_iter().zip(values).filter_map(|(path, own)| Some((path?, own))).collect()
    }

    /// The value of each environment that would otherwise inherit a wrong one.
    fn own_values<'n>(&mut self, entry: &PerEnv, mut names: Vec<&'n String>) -> Result<Vec<OwnValue<'n>>, Error> {
        let (config, placement, key) = (self.translator.config, self.translator.placement, entry.key);
        let home = &placement.homes[entry.home];
        // What is added to a table that others inherit from reaches them too.
        names.sort_by_key(|name| placement.of_env(name).is_some_and(|own| own.path != env_path(name)));
        let mut added: HashMap<Vec<String>, Value> = HashMap::default();
        let mut values = Vec::new();
        for name in names {
            self.translator.budget.spend(config.lines(entry.slot).lines.len() * 4)?;
            let scope = self.translator.scope_of(name)?;
            let slots = self.translator.active_slots(key, &scope);
            let own = placement.of_env(name);
            let bases = scope.chain.iter().skip(usize::from(own.is_some()));
            let tables =
                own.into_iter().chain(bases.filter_map(|&base| Some(&placement.homes[placement.of_section(base)?])));
            let paths: Vec<&[String]> = tables.map(|table| table.path.as_slice()).collect();
            let Some(position) = paths.iter().position(|path| *path == home.path) else { continue };
            let is_set = |path: &[String]| self.document.value(path, key.name).is_some();
            if paths[..position].iter().any(|path| is_set(path))
                || (home.path != env_path(name) && is_set(&env_path(name)))
            {
                continue;
            }
            let inherited =
                paths.iter().find_map(|&path| added.get(path).or_else(|| self.document.value(path, key.name))).cloned();
            let Traced { value, trace } =
                self.translator.traced(|this| match this.outcome(key, &slots, &scope)? {
                    Outcome::Value(value) => Ok(Some(value)),
                    Outcome::Unset if inherited.is_none() => Ok(None),
                    Outcome::Unset => this.spelt_default(key, entry.slot, &scope).map(Some),
                    Outcome::PerEnv { .. } => Err(cannot_unset(key).at(&config.entry(entry.slot).span)),
                })?;
            let Some(value) = value else { continue };
            if inherited.as_ref() != Some(&value) {
                added.insert(env_path(name), value.clone());
                values.push(OwnValue {
                    name,
                    slot: slots.first().copied().unwrap_or(entry.slot),
                    value: Traced { value, trace },
                });
            }
        }
        Ok(values)
    }

    /// Where tox lets a name's interpreter win over a `base_python` that conflicts with it, a last condition can stand
    /// for "unset", and the key can stay where it is. Returns whether it does.
    fn add_interpreter_list(&mut self, entry: &PerEnv) -> Result<bool, Error> {
        let home = &self.translator.placement.homes[entry.home];
        let name_wins = entry.key.name == "base_python"
            && self.document.value(&[], "ignore_base_python_conflict") == Some(&Value::Bool(true));
        let (Some(shape), Some(fallback), true) = (shape_of(entry.key), self.translator.interpreter_of(""), name_wins)
        else {
            return Ok(false);
        };
        let slots = self.translator.active_slots(entry.key, &home.scope);
        let unset = self.translator.unset(&slots, &home.scope);
        let missed = self.translator.envs.listed.iter().filter(|name| for_name(&unset, name) != Guard::Never);
        let interpreters: BTreeSet<&str> =
            missed.flat_map(|name| name.split('-')).filter(|factor| names::is_interpreter(factor)).collect();
        let mut list = self.translator.traced(|this| this.list_value(&slots, shape, &home.scope))?;
        let mut rest = unset.clone();
        for interpreter in interpreters {
            // No name has two interpreters, so the conditions on the others need not be repeated.
            let here = unset.given(&|atom| {
                atom.factor().filter(|factor| names::is_interpreter(factor)).map(|factor| factor == interpreter)
            });
            list.value.extend(Item::when(Guard::factor(interpreter).and(&here), vec![Item::text(interpreter.into())]));
            rest = !Guard::any([!rest, Guard::factor(interpreter)]);
        }
        list.value.extend(Item::when(rest, vec![Item::text(fallback)]));
        self.add_row(&home.path, entry.key, entry.slot, Value::Array(tidy(list.value, &Guard::Always)), &list.trace);
        Ok(true)
    }
}

/// `py312: python3.12`.
fn restates_its_factor(line: &Line) -> bool {
    let spec = |name: &str| name.replace("python", "py").replace('.', "").trim_start_matches("py").to_owned();
    let factor = if let Guard::Is(atom) = &line.guard { atom.factor() } else { None };
    factor.zip(line.text.literal()).is_some_and(|(factor, value)| spec(factor) == spec(value))
}
