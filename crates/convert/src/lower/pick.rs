//! `{[section]{env_name}}`: a reference whose key holds a substitution. It works in TOML as it stands, as long as each
//! key of the section is one plain string there.

use super::site::Site;
use crate::Error;
use crate::error::unsupported;
use crate::read::text::{Lookup, Part, Pick, Text};
use crate::resolve::cases::joined;

/// The same lookup in TOML if `may_stay` takes every value of the section; else as `by_name`.
pub(super) fn lookup(pick: &Pick, may_stay: &dyn Fn(&Text) -> bool, site: Site<'_>) -> Result<Text, Error> {
    // INI finds a key in any case, and TOML does not.
    let has_capitals =
        pick.key.parts().iter().any(|part| matches!(part, Part::Literal(text) if text.contains(char::is_uppercase)))
            || (pick.key.parts().contains(&Part::Setting("env_name"))
                && site.names().iter().any(|name| name.contains(char::is_uppercase)));
    let mut values = Vec::new();
    for slot in site.config().slots(pick.section) {
        values.push((slot, joined(site.config().referenced_lines(slot), "\n", site.view)?));
    }
    let is_string = |text: &Text| {
        let is_open =
            |part: &&Part| matches!(part, Part::Reference(_) | Part::Pick(_) | Part::Computed | Part::When { .. });
        !text.walk().iter().any(is_open) && !text.has_char(|c| c == '\n') && may_stay(text)
    };
    if has_capitals || !values.iter().map(|(_, text)| text).chain(&pick.default).all(is_string) {
        return by_name(pick, site);
    }
    // Any key can be the one that is picked, so each must stay in the TOML as the string that it was.
    let mut table = None;
    for (slot, text) in &values {
        let Some(Part::Shared(path)) = site.links.text(*slot, text, site)? else { return by_name(pick, site) };
        table = Some(path[0].as_str().into());
    }
    let Some(table) = table else { return by_name(pick, site) };
    Ok(Part::Lookup(Box::new(Lookup { table, key: pick.key.clone(), by_factor: None, default: pick.default.clone() }))
        .into())
}

/// The plain reference that the environment's name makes of it. Several environments cannot share that.
pub(super) fn by_name(pick: &Pick, site: Site<'_>) -> Result<Text, Error> {
    let name = site.sole_name();
    let key = pick.key.replace(&|part| (*part == Part::Setting("env_name")).then(|| name.unwrap_or_default().into()));
    let key = key.literal().ok_or_else(computed)?;
    if name.is_none() {
        site.sink.give_up_sharing();
        return Ok(Text::default());
    }
    // The empty name stands for those that are not listed. The section has no key for them.
    if name == Some("") {
        return Ok(pick.default.clone().unwrap_or_default());
    }
    let slot = site.config().slot(pick.section, &key.to_lowercase());
    // tox leaves a reference that it cannot resolve as it is written.
    let unresolved = || format!("{{[{}]{key}}}", site.config().ini.sections[pick.section].name).as_str().into();
    Ok(slot.map(|slot| Part::Reference(slot).into()).or_else(|| pick.default.clone()).unwrap_or_else(unresolved))
}

pub(super) fn computed() -> Error {
    let message = "TOML can compute a reference only to one plain word or line, in a section that is named outright";
    unsupported(message, "use a factor condition for each value that it can take")
}
