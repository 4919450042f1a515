//! One key of tox, from all the entries that can set it.
//!
//! An entry none of whose lines applies counts as unset in INI. A TOML key is always set, so the value that tox would
//! have fallen back on is spelt out, or the key moves to the environments' own tables.

use std::rc::Rc;

use toxfmt_tox::condition::Guard;
use toxfmt_tox::keys::{Key, ValueType};

use super::lists::{Separators, Shape};
use super::scope::Scope;
use super::set_env;
use super::tidy::tidy;
use super::translator::{Traced, Translator, unsupported};
use crate::Error;
use crate::ini::config::Slot;
use crate::ini::sections::Kind;
use crate::output::value::{Item, Value};

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Outcome {
    Value(Value),
    /// No one value serves all environments. Those that differ from `common` get their own.
    PerEnv {
        common: Option<Value>,
    },
    Unset,
}

/// `None` for a key that is not a list.
pub(super) fn shape_of(key: &Key) -> Option<Shape> {
    let is_pass_env = matches!(key.name, "pass_env" | "disallow_pass_env");
    Some(match key.value_type {
        ValueType::Deps => Shape::Lines,
        ValueType::StringList | ValueType::StringSet | ValueType::StringOrList | ValueType::Requirements => {
            let variables = is_pass_env || key.value_type == ValueType::StringSet;
            Shape::Entries(Separators { commas: true, spaces: is_pass_env, variables })
        }
        ValueType::EnvList => Shape::Environments,
        ValueType::Commands => Shape::Commands,
        ValueType::SetEnv => Shape::Assignments,
        _ => return None,
    })
}

/// Whether an empty list means the same as leaving the key out.
pub(super) fn has_empty_default(key: &Key) -> bool {
    shape_of(key).is_some() && !matches!(key.name, "base_python" | "default_base_python")
}

pub(super) fn cannot_unset(key: &Key) -> Error {
    let message = format!(
        "TOML cannot leave `{}` unset where these conditions fail, and its default cannot be written down",
        key.name
    );
    unsupported(message, "add a line for the opposite condition, such as `!win32:`")
}

impl Translator<'_> {
    /// The entries that can give the scope's environments the key, in the order in which tox tries them.
    pub(super) fn active_slots(&self, key: &'static Key, scope: &Scope) -> Vec<Slot> {
        let core = self.config.section_of(Kind::Core).filter(|_| key.scope == toxfmt_tox::keys::Scope::Core);
        let mut active = Vec::new();
        for slot in core.iter().chain(&scope.chain).flat_map(|&section| self.config.slots_of(section, key)) {
            let presence = scope.resolve(&self.config.lines(slot).presence());
            active.extend((presence != Guard::Never).then_some(slot));
            if presence == Guard::Always {
                break;
            }
        }
        active
    }

    /// A key of one table. `None` if it is asked for while it is being translated.
    pub(super) fn setting(&mut self, home: usize, key: &'static Key) -> Result<Option<Rc<Traced<Outcome>>>, Error> {
        if let Some(known) = self.settings.get(&(home, key.name)) {
            return Ok(known.clone());
        }
        self.settings.insert((home, key.name), None);
        let table = &self.placement.homes[home];
        let slots = self.active_slots(key, &table.scope);
        let inherits_default = |slot: &Slot| {
            let mut inherited = table.scope.chain.iter().skip(1).flat_map(|&base| self.config.slots_of(base, key));
            slot.is_default() && inherited.next().is_some_and(|other| other.origin() == slot.origin())
        };
        let is_own = slots.first().is_some_and(|slot| slot.section == table.section && !inherits_default(slot));
        let is_first = slots.first().copied() == self.config.slots_of(table.section, key).next();
        let mut setting =
            self.traced(|this| if is_own { this.outcome(key, &slots, &table.scope) } else { Ok(Outcome::Unset) })?;
        setting.trace.relies_on_names |= !is_first || slots.len() > 1;
        let setting = Rc::new(setting);
        self.settings.insert((home, key.name), Some(Rc::clone(&setting)));
        Ok(Some(setting))
    }

    pub(super) fn outcome(&mut self, key: &'static Key, slots: &[Slot], scope: &Rc<Scope>) -> Result<Outcome, Error> {
        let Some(&first) = slots.first() else { return Ok(Outcome::Unset) };
        let span = &self.config.entry(first).span;
        let shared = self.traced(|this| this.value(key, slots, scope)).map_err(|error| error.at(span))?;
        if let Some(value) = shared.value.filter(|_| !shared.trace.is_unwieldy) {
            self.trace.absorb(&shared.trace);
            return Ok(Outcome::Value(value));
        }
        self.trace.relies_on_names = true;
        self.trace.relies_on_variables |= shared.trace.relies_on_variables;
        // What a name without any of the factors gets can stay in a base.
        let plain = Scope::named(vec![String::new()], scope.chain.clone());
        let has_common = scope.names.is_none() && self.unset(&slots[..1], scope) == Guard::Never;
        let common =
            if has_common { self.value(key, &slots[..1], &plain).map_err(|error| error.at(span))? } else { None };
        Ok(Outcome::PerEnv { common })
    }

    /// `None` if no one value serves the scope.
    fn value(&mut self, key: &'static Key, slots: &[Slot], scope: &Rc<Scope>) -> Result<Option<Value>, Error> {
        match shape_of(key) {
            Some(Shape::Assignments) if slots.iter().any(|&slot| self.has_deferred_line(slot)) => {
                self.single(key, slots, scope)
            }
            Some(shape) => self.list(key, slots, shape, scope),
            None if matches!(key.value_type, ValueType::Labels | ValueType::StringMap) => {
                Ok(self.fields(slots[0], key.value_type == ValueType::Labels, scope)?.map(Value::Fields))
            }
            None => self.single(key, slots, scope),
        }
    }

    fn list(
        &mut self,
        key: &'static Key,
        slots: &[Slot],
        shape: Shape,
        scope: &Rc<Scope>,
    ) -> Result<Option<Value>, Error> {
        // A PEP 517 packaging environment reads `deps` as an ordinary list.
        let builds = |name: &str| self.envs.is_packaging(name) && !name.contains("external");
        let is_packaging = scope.sole_name().map_or(self.config.kinds[slots[0].section] == Kind::PackageBase, builds);
        let entries = Shape::Entries(Separators { commas: true, spaces: false, variables: false });
        let mut items =
            self.list_value(slots, if key.name == "deps" && is_packaging { entries } else { shape }, scope)?;
        if !has_empty_default(key) {
            let unset = self.unset(slots, scope);
            if unset != Guard::Never {
                let Some(default) = self.default_interpreter(key, scope) else {
                    return Ok(None);
                };
                self.trace.relies_on_names = true;
                items.extend(Item::when(unset, vec![Item::text(default)]));
                items = tidy(items, &Guard::Always);
            }
        }
        Ok(Some(if shape == Shape::Assignments { set_env::as_value(items) } else { Value::Array(items) }))
    }

    /// The items of the first entry that applies.
    pub(super) fn list_value(&mut self, slots: &[Slot], shape: Shape, scope: &Rc<Scope>) -> Result<Vec<Item>, Error> {
        let Some(&first) = slots.first() else { return Ok(Vec::new()) };
        let mut items = self.items(self.config.lines(first), shape, scope)?;
        for index in 1..slots.len() {
            let unset = self.unset(&slots[..index], scope);
            items.extend(Item::when(unset, self.reference_items(slots[index], shape, scope)?));
        }
        Ok(if slots.len() > 1 { tidy(items, &Guard::Always) } else { items })
    }

    /// Where none of the entries applies.
    pub(super) fn unset(&mut self, slots: &[Slot], scope: &Scope) -> Guard {
        let present = Guard::any(slots.iter().map(|&slot| self.config.lines(slot).presence()));
        self.resolve(&!present, scope).shortened(&Guard::Always)
    }
}
