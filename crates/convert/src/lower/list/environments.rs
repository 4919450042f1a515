//! Lists of environments.

use toxfmt_tox::names;

use super::matrix;
use crate::error::unsupported;
use crate::lower::notes::LowerNote;
use crate::lower::other_env;
use crate::lower::site::Site;
use crate::lower::strings::{each_variant, follow};
use crate::lower::variables::{as_optional, as_word, ask_about_splitting, set_or};
use crate::read::text::{Part, Text, Variable};
use crate::resolve::shape::Shape;
use crate::tree::value::{Item, Value};
use crate::{Error, ErrorKind};

pub(super) fn of_line(text: &Text, site: Site<'_>) -> Result<Vec<Item>, Error> {
    match text.sole() {
        Some(Part::Reference(slot)) => site.referenced_items(*slot, Shape::Environments),
        _ => of_text(text, site),
    }
}

fn of_text(text: &Text, site: Site<'_>) -> Result<Vec<Item>, Error> {
    let is_one_name = |text: &Text| !text.has_char(|c| ",{} ".contains(c)) && !text.is_empty();
    let has_braces = text.has_char(|c| c == '{');
    each_variant(&follow(text, &|text| !has_braces && is_one_name(text), site)?, site.view, &|text| {
        let mut items = Vec::new();
        for list in text.split(|c| c == '\n') {
            items.extend(list.literal().map_or_else(|| substituted(&list, site), |list| literal(list, site))?);
        }
        Ok(items)
    })
}

fn literal(list: &str, site: Site<'_>) -> Result<Vec<Item>, Error> {
    let patterns = names::patterns(list)?.ok_or_else(|| {
        Error::new(
            ErrorKind::Invalid,
            "a brace in this list of environments has no partner, or is nested",
            "close each `{` on its own line, and put no group inside another",
        )
    })?;
    let mut items = Vec::new();
    for pattern in &patterns {
        let names = pattern.names();
        site.budget().spend(names.len() * 16)?;
        if let Some(name) = names.iter().find(|name| name.contains(char::is_whitespace)) {
            site.note(LowerNote::SpaceInName { name });
        }
        items.extend(matrix::items(pattern, &names));
        if matrix::closes_a_range(pattern) {
            site.note(LowerNote::RangeClosed);
        }
    }
    Ok(items)
}

fn substituted(list: &Text, site: Site<'_>) -> Result<Vec<Item>, Error> {
    // A comma inside braces parts the choices of a group, and not two environments.
    let is_separator = toxfmt_tox::braces::outside(|c| c == ',');
    let mut items = Vec::new();
    for entry in list.split(is_separator).iter().map(Text::trimmed) {
        items.extend(match (entry.literal(), entry.sole()) {
            (Some(entry), _) => literal(entry, site)?,
            (_, Some(Part::Variable(variable))) => of_variable(variable, site)?,
            (_, Some(Part::Setting("env_list"))) if site.file.envs.default_count == 0 => Vec::new(),
            (_, Some(Part::Setting("env_list"))) => vec![Item::many(Value::Reference(vec!["env_list".to_owned()]))],
            (_, Some(Part::OtherEnv { env, key })) => other_env::items(env, key, Shape::Environments)?,
            _ => expand_around_substitutions(&entry)?.into_iter().map(Item::text).collect(),
        });
    }
    Ok(items)
}

fn of_variable(variable: &Variable, site: Site<'_>) -> Result<Vec<Item>, Error> {
    if let Some(typed) = ask_about_splitting(variable, "environments", false, site)? {
        return of_text(&typed, site);
    }
    let default = of_text(&variable.default, site)?;
    match default.as_slice() {
        [] => Ok(vec![as_optional(&variable.without_default())]),
        [only] if only.as_text().is_some() => Ok(vec![as_word(variable)]),
        _ => set_or(variable, default, false, site),
    }
}

/// `py{312,313}-{env:DB}`: the groups are expanded, and each substitution stays in every name.
fn expand_around_substitutions(entry: &Text) -> Result<Vec<Text>, Error> {
    // The braces are expanded in a plain string, with a private-use character in the place of each substitution.
    const STAND_IN: char = '\u{e000}';
    let cannot =
        || unsupported("a substitution inside a brace group cannot be migrated", "write the group's choices out");
    let substitutions: Vec<&Part> = entry.parts().iter().filter(|part| !matches!(part, Part::Literal(_))).collect();
    let spell = |part: &Part| if let Part::Literal(text) = part { text.clone() } else { STAND_IN.to_string() };
    let names = names::expand(&entry.parts().iter().map(spell).collect::<String>())?.ok_or_else(cannot)?;
    let restore = |name: &String| {
        let pieces: Vec<&str> = name.split(STAND_IN).collect();
        let parts = pieces.iter().enumerate().flat_map(|(index, piece)| {
            [Part::Literal((*piece).to_owned())].into_iter().chain(substitutions.get(index).copied().cloned())
        });
        // A name has fewer stand-ins if a substitution was inside a choice that it did not take.
        (pieces.len() == substitutions.len() + 1).then(|| parts.collect()).ok_or_else(cannot)
    };
    names.iter().map(restore).collect()
}
