//! `{[testenv:name]key}` where that section lacks the key: the value that the other environment ends up with.

use toxfmt_tox::keys::{self, Scope as KeyScope};

use super::site::Site;
use super::strings::written_out;
use crate::Error;
use crate::error::unsupported;
use crate::read::text::{Part, Text};
use crate::resolve::cases::joined;
use crate::resolve::shape::{Shape, shape_of};
use crate::tree::value::{Item, Value};

/// The text of the key, in a form that means the same in any environment.
pub(super) fn text(env: &str, key: &str, site: Site<'_>) -> Result<Text, Error> {
    let other = site.file.scope_of(env)?;
    let there = site.with(&other);
    let slots = there.slots_of(key);
    let text = site.sink.traced(|| match slots.first() {
        Some(&slot) => written_out(&joined(site.config().lines(slot), " ", there.view)?, there),
        None if key.ends_with("command") => Err(cannot_use(env, key)),
        None => Ok(Text::default()),
    })?;
    // A variable would be read from the `set_env` of the calling environment, and not of the other.
    if slots.len() > 1 || text.value.walk().iter().any(|part| matches!(part, Part::Variable(_))) {
        return Err(cannot_use(env, key));
    }
    // `{env_dir}` and the like must go on meaning the other environment's.
    Ok(text.value.replace(&|part| match part {
        Part::Setting(name) if name.len() > 1 && keys::find(KeyScope::Core, name).is_none() => {
            Some(Part::OtherEnv { env: env.to_owned(), key: name }.into())
        }
        _ => None,
    }))
}

pub(super) fn items(env: &str, key: &'static str, shape: Shape) -> Result<Vec<Item>, Error> {
    match keys::find(KeyScope::Env, key).and_then(shape_of) {
        None => Ok(vec![Item::text(Part::OtherEnv { env: env.to_owned(), key }.into())]),
        Some(own) if own == shape || matches!((own, shape), (Shape::Entries(_), Shape::Entries(_) | Shape::Words)) => {
            Ok(vec![Item::many(Value::of_env(env, key))])
        }
        Some(_) => Err(cannot_use(env, key)),
    }
}

fn cannot_use(env: &str, key: &str) -> Error {
    unsupported(
        format!("`{key}` of the environment `{env}` cannot be used here in TOML"),
        "refer to the section that sets it",
    )
}
