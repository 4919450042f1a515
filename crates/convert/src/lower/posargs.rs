//! `{posargs:default}`. tox spreads no replacement inside the default, so its conditions move outside, where each
//! doubles the number of tables.

use toxfmt_marks::Mark;
use toxfmt_tox::condition::{Atom, Guard};

use super::site::Site;
use crate::Error;
use crate::error::unsupported;
use crate::limits::Budget;
use crate::tree::tidy::tidy;
use crate::tree::value::{Item, Value};

const MOST_TABLES: usize = 6;

pub(super) fn posargs(mut default: Vec<Item>, site: Site<'_>) -> Result<Vec<Item>, Error> {
    // Too many tables: first do without the conditions on variables, then give each environment its own value.
    if variants(&default) > MOST_TABLES {
        let without_variables = assuming(&default, &|atom| atom.factor().is_none().then_some(false));
        if without_variables != default {
            site.note(Mark::PosargsDefaultWithoutVariables {});
            default = without_variables;
        }
    }
    if variants(&default) > MOST_TABLES && site.is_shared() {
        site.sink.give_up_sharing();
        default.clear();
    }
    hoisted(default, site.budget())
}

/// `posargs` with a condition in its default, as a condition between two `posargs` tables.
fn hoisted(default: Vec<Item>, budget: &Budget) -> Result<Vec<Item>, Error> {
    let _level = budget.descend(default.len() * 64)?;
    let first_choice = default.iter().enumerate().find_map(|(index, item)| Some((index, item.branches()?)));
    if let Some((index, (guard, then, otherwise))) = first_choice {
        let side = |context: &Guard, words: &[Item]| {
            hoisted(tidy([&default[..index], words, &default[index + 1..]].concat(), context), budget)
        };
        return Ok(Item::either(guard.clone(), side(guard, then)?, side(&!guard.clone(), otherwise)?));
    }
    // What is left is a replacement that is no condition, and so cannot move outside.
    if default.iter().any(|item| item.extend) {
        let message = "TOML cannot have this substitution in the default of `{posargs}`";
        return Err(unsupported(message, "move it out of the default"));
    }
    let mut entries = vec![("replace".to_owned(), Value::plain("posargs"))];
    entries.extend((!default.is_empty()).then(|| ("default".to_owned(), Value::Array(default))));
    Ok(vec![Item::many(Value::Inline(entries))])
}

/// How many lists of words the items can turn out to be, at most.
fn variants(items: &[Item]) -> usize {
    let branches = items.iter().filter_map(Item::branches);
    branches
        .map(|(_, then, otherwise)| variants(then).saturating_add(variants(otherwise)))
        .fold(1, usize::saturating_mul)
}

fn assuming(items: &[Item], known: &impl Fn(&Atom) -> Option<bool>) -> Vec<Item> {
    let settle = |item: &Item| match item.branches() {
        Some((guard, then, otherwise)) => {
            Item::either(guard.given(known), assuming(then, known), assuming(otherwise, known))
        }
        None => vec![item.clone()],
    };
    items.iter().flat_map(settle).collect()
}
