//! Keys that hold one value: a string, a path, a boolean, a number or one command.

pub(crate) mod scalar;

mod placeholders;
mod text;

use toxfmt_tox::condition::Guard;
use toxfmt_tox::keys::{Key, ValueType};

use self::placeholders::{choice, hides_placeholder};
use super::defaults::{default_value, nearest_default};
use super::site::Site;
use super::strings::string;
use super::{command, set_env};
use crate::Error;
use crate::error::unsupported;
use crate::read::slot::Slot;
use crate::read::text::Text;
use crate::resolve::cases::cases;
use crate::tree::value::Value;

/// An inline table cannot be broken over lines, so a longer chain of `else` is unreadable.
fn longest_chain(key: &Key) -> usize {
    match key.name {
        "description" => 3,
        // Many other settings follow from this one, so it stays exact for any name as long as it can.
        "env_dir" => 20,
        _ => 5,
    }
}

/// `None` if no one value serves the site's environments.
pub(super) fn single(key: &'static Key, slots: &[Slot], site: Site<'_>) -> Result<Option<Value>, Error> {
    let Some(value) = first_that_applies(key, slots, site)? else { return Ok(None) };
    match (site.scope.sole_name(), hides_placeholder(key, &value)) {
        (Some(_), true) => {
            let message = "tox finds `{opts}` and `{packages}` in TOML only outside any condition";
            Err(unsupported(message, "give every platform the same placeholders"))
        }
        (Some(_), false) => Ok(Some(value)),
        (None, is_hidden) => Ok(Some(value).filter(|value| !is_hidden && value.choice_depth() <= longest_chain(key))),
    }
}

/// `None` if that is sometimes a default which cannot be spelt out.
fn first_that_applies(key: &'static Key, slots: &[Slot], site: Site<'_>) -> Result<Option<Value>, Error> {
    let Some((&slot, fallbacks)) = slots.split_first() else {
        site.sink.rely_on_names(true);
        return Ok(default_value(key, site.file));
    };
    let (site, is_shared) = (site.at(&site.config().entry(slot).span), site.scope.sole_name().is_none());
    let mut chain = None;
    for (guard, text) in cases_of(key, slot, site)?.into_iter().rev() {
        let value = match text {
            Some(text) => Some(typed(key, &text, site)?),
            None => first_that_applies(key, fallbacks, site)?
                .or_else(|| (!is_shared).then(|| nearest_default(key, site))?),
        };
        let Some(value) = value else { return Ok(None) };
        let longer = match chain {
            Some(otherwise) => choice(key, guard, value, otherwise),
            None => value,
        };
        if is_shared && longer.choice_depth() > longest_chain(key) {
            return Ok(None);
        }
        chain = Some(longer);
    }
    Ok(chain)
}

fn cases_of(key: &Key, slot: Slot, site: Site<'_>) -> Result<Vec<(Guard, Option<Text>)>, Error> {
    let lines = site.config().lines(slot);
    if lines.lines.is_empty() {
        return Ok(vec![(Guard::Always, Some(Text::default()))]);
    }
    // tox puts a description on one line, and a command's lines are its words.
    let is_run_on = key.name == "description" || key.value_type == ValueType::Command;
    let mut cases = cases(lines, if is_run_on { " " } else { "\n" }, site.view)?;
    if matches!(key.value_type, ValueType::Bool | ValueType::Int | ValueType::Float) && cases.len() > 1 {
        // tox fails where two of these lines apply, so nothing needs keeping there.
        cases.retain(|(_, text)| !text.as_ref().is_some_and(|text| text.has_char(|c| c == '\n')));
    }
    Ok(cases)
}

fn typed(key: &'static Key, text: &Text, site: Site<'_>) -> Result<Value, Error> {
    match key.value_type {
        ValueType::Command => command::one(text, key.name == "install_command", site).map(Value::Array),
        ValueType::SetEnv => string(&set_env::block_text(text, site.view)?, site),
        ValueType::Bool | ValueType::Int | ValueType::Float => scalar::scalar(key, text, site),
        _ => text::string_or_path(key, text, site),
    }
}
