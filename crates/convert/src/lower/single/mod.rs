//! Keys that hold one value: a string, a path, a boolean, a number or one command.

pub(crate) mod scalar;

mod choice;
mod placeholders;
mod text;

use toxfmt_tox::condition::Guard;
use toxfmt_tox::keys::{Key, Scope as KeyScope, ValueType};
use toxfmt_tox::since;

use self::placeholders::hides_placeholder;
use super::defaults::{default_value, nearest_default};
use super::site::Site;
use super::strings::string;
use super::{command, set_env};
use crate::read::slot::Slot;
use crate::read::text::Text;
use crate::resolve::cases::cases;
use crate::tree::value::Value;
use crate::{Error, Question, QuestionKind};

/// An inline table cannot be broken over lines, so a longer chain of `else` is unreadable.
fn longest_chain(key: &Key) -> usize {
    match key.name {
        "description" => 3,
        // Many other settings follow from this one, so it stays exact for any name as long as it can.
        "env_dir" => 20,
        _ => 5,
    }
}

/// More lookups than this in one string are no longer easy to read.
const MOST_LOOKUPS: usize = 3;
const MOST_NAMES_LOOKED_UP: usize = 12;

/// The value of a key that is no list; `None` if no one value serves the site's environments.
pub(super) fn single(key: &'static Key, slots: &[Slot], site: Site<'_>) -> Result<Option<Value>, Error> {
    // The chain of `else` has a trace of its own, since a lookup may take its place.
    let chain = site.sink.traced(|| chain(key, slots, site))?;
    let is_string = matches!(key.value_type, ValueType::String | ValueType::Path) && key.scope == KeyScope::Env;
    let is_short = chain.value.as_ref().is_some_and(|value| value.choice_depth() <= 1);
    if is_string
        && !is_short
        && site.is_shared()
        && let Some(value) = without_a_chain(key, slots, chain.value.is_some(), site)?
    {
        return Ok(Some(value));
    }
    site.sink.absorb(&chain.trace);
    Ok(chain.value)
}

/// The value as conditions inside one another. `None` if several environments cannot share that.
fn chain(key: &'static Key, slots: &[Slot], site: Site<'_>) -> Result<Option<Value>, Error> {
    let Some(value) = first_that_applies(key, slots, site)? else { return Ok(None) };
    // A placeholder under a condition takes a very recent tox, which a value for each environment spares the project.
    let can_be_shared = !hides_placeholder(key, &value) && value.choice_depth() <= longest_chain(key);
    Ok((can_be_shared || !site.is_shared()).then_some(value))
}

/// A lookup, or a plain description if the maintainer prefers that.
fn without_a_chain(key: &'static Key, slots: &[Slot], has_chain: bool, site: Site<'_>) -> Result<Option<Value>, Error> {
    let Some((&slot, fallbacks)) = slots.split_first() else { return Ok(None) };
    let mut lookup = None;
    if site.file.host.reads(since::LABELLED_FACTORS) {
        // A table by whole name is tried first, since it needs no labelled group.
        lookup = by_name(key, slots, site)?.map(|text| (text, 1));
        if lookup.is_none() {
            let unset = first_that_applies(key, fallbacks, site)?;
            lookup = choice::by_factor(key, site.config().lines(slot), unset.as_ref().and_then(Value::as_text), site)?;
        }
    }
    let is_short = lookup.as_ref().map_or(has_chain, |(_, count)| *count <= MOST_LOOKUPS);
    if key.name == "description" && !is_short && wants_plain_description(slot, site)? {
        return plain_description(key, slot, site).map(Some);
    }
    Ok(lookup.map(|(text, _)| Value::Text(text)))
}

fn by_name(key: &'static Key, slots: &[Slot], site: Site<'_>) -> Result<Option<Text>, Error> {
    // A base has no row for a name that is not listed.
    let Some(names) =
        (!site.serves_any_name()).then(|| site.names()).filter(|names| names.len() <= MOST_NAMES_LOOKED_UP)
    else {
        return Ok(None);
    };
    let mut cases = Vec::new();
    for name in names {
        let scope = site.narrowed(name);
        let Some(Value::Text(text)) = first_that_applies(key, slots, site.with(&scope))? else { return Ok(None) };
        cases.push((name.clone(), text));
    }
    Ok(choice::by_name(key, cases))
}

fn wants_plain_description(slot: Slot, site: Site<'_>) -> Result<bool, Error> {
    let why = "This description is put together from several factors' lines, which TOML cannot do in a short way.";
    let question = Question::new(QuestionKind::Description, site.config().ini.sections[slot.owner].name, why)
        .at(site.span)
        .choice("exact", "give each environment the description that it had")
        .choice("plain", "give all of them the lines without a condition, and keep the others in a comment");
    Ok(site.sink.ask(question)?.as_deref() == Some("plain"))
}

fn plain_description(key: &'static Key, slot: Slot, site: Site<'_>) -> Result<Value, Error> {
    let mut text = Text::default();
    for line in &site.config().lines(slot).lines {
        if line.guard == Guard::Always {
            text.push_str(if text.is_empty() { "" } else { " " });
            text.append(line.text.clone());
        } else {
            site.sink.keep_as_comment(&line.span);
        }
    }
    typed(key, &text, site)
}

/// The value of the first entry that applies; `None` if that is sometimes a default which cannot be spelt out.
fn first_that_applies(key: &'static Key, slots: &[Slot], site: Site<'_>) -> Result<Option<Value>, Error> {
    let Some((&slot, fallbacks)) = slots.split_first() else { return Ok(default_value(key, &site.for_defaults())) };
    let (site, is_shared) = (site.at(&site.config().entry(slot).span), site.is_shared());
    // The chain is built from its last `else` outwards.
    let mut chain = None;
    for (guard, text) in cases_of(key, slot, site)?.into_iter().rev() {
        let value = match text {
            Some(text) => Some(typed(key, &text, site)?),
            // Where no line applies the key is unset, and tox takes the next entry or its default.
            None => first_that_applies(key, fallbacks, site)?
                .or_else(|| (!is_shared).then(|| nearest_default(key, site))?),
        };
        let Some(value) = value else { return Ok(None) };
        let longer = match chain {
            Some(otherwise) => placeholders::choice(key, guard, value, otherwise),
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
