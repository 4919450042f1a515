//! One key of tox, from all the entries that can set it.
//!
//! An entry none of whose lines applies counts as unset in INI. A TOML key is always set, so the value that tox would
//! have fallen back on is spelt out, or the key moves to the environments' own tables.

use toxfmt_tox::condition::Guard;
use toxfmt_tox::keys::{Key, ValueType};

use super::defaults::default_interpreter;
use super::list::{self, mapping};
use super::set_env;
use super::single::single;
use super::site::Site;
use crate::Error;
use crate::read::slot::Slot;
use crate::resolve::shape::{Shape, has_empty_default, shape_of};
use crate::sink::{Reliance, Traced};
use crate::tree::tidy::tidy;
use crate::tree::value::{Item, Value};

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Outcome {
    Value(Value),
    /// No one value serves all environments. Those that differ from `common` get their own.
    PerEnv {
        common: Option<Value>,
    },
    Unset,
}

/// What the section's own table gets for the key.
pub(super) fn own_setting(section: usize, key: &'static Key, site: Site<'_>) -> Result<Traced<Outcome>, Error> {
    site.sink.traced(|| outcome(key, &site.own_slots_of(section, key), site))
}

pub(crate) fn outcome(key: &'static Key, slots: &[Slot], site: Site<'_>) -> Result<Outcome, Error> {
    let Some(&first) = slots.first() else { return Ok(Outcome::Unset) };
    let site = site.at(&site.config().entry(first).span);
    let shared = site.sink.traced(|| value(key, slots, site)).map_err(|error| error.at(site.span))?;
    if let Some(value) = shared.value.filter(|_| !shared.trace.is_unwieldy) {
        site.sink.absorb(&shared.trace);
        return Ok(Outcome::Value(value));
    }
    // The value's notes are dropped with it, but giving up on it depended on the same things.
    site.sink.rely(Reliance { on_names: true, ..shared.trace.reliance });
    if !site.serves_any_name() || site.unset(&slots[..1]) != Guard::Never {
        return Ok(Outcome::PerEnv { common: None });
    }
    // What a name without any of the factors gets can stay in a base.
    let plain = site.narrowed("");
    Ok(Outcome::PerEnv { common: value(key, &slots[..1], site.with(&plain)).map_err(|error| error.at(site.span))? })
}

/// The key's value by its type; `None` if no one value serves the site's environments.
fn value(key: &'static Key, slots: &[Slot], site: Site<'_>) -> Result<Option<Value>, Error> {
    let is_deferred = |&slot: &Slot| set_env::has_deferred_line(slot, site.config());
    match shape_of(key) {
        Some(Shape::Assignments) if slots.iter().any(is_deferred) => single(key, slots, site),
        Some(shape) => list(key, slots, shape, site),
        None if matches!(key.value_type, ValueType::Labels | ValueType::StringMap) => {
            Ok(mapping::fields(slots[0], key.value_type == ValueType::Labels, site)?.map(Value::Fields))
        }
        None => single(key, slots, site),
    }
}

fn list(key: &'static Key, slots: &[Slot], shape: Shape, site: Site<'_>) -> Result<Option<Value>, Error> {
    // A PEP 517 packaging environment reads `deps` as an ordinary list.
    let is_packaging = key.name == "deps" && site.builds_the_package(slots[0].section);
    let mut items = list::first_that_applies(slots, if is_packaging { Shape::PLAIN_LIST } else { shape }, site)?;
    // An empty list will do for "unset", except in `base_python`, where tox takes it for an error.
    let unset = if has_empty_default(key) { Guard::Never } else { site.unset(slots) };
    if unset != Guard::Never {
        let Some(default) = default_interpreter(key, site.view) else { return Ok(None) };
        items.extend(Item::when(unset, vec![Item::text(default)]));
        items = tidy(items, &Guard::Always);
    }
    Ok(Some(if shape == Shape::Assignments { set_env::as_value(items) } else { Value::Array(items) }))
}
