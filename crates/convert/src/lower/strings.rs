//! Text that stays one string: its references settled, and its conditions turned into choices.

use toxfmt_tox::condition::Guard;

use super::pick::{self, computed};
use super::site::Site;
use crate::Error;
use crate::read::text::{Part, Text};
use crate::resolve::cases::joined;
use crate::resolve::view::View;
use crate::tree::value::{Item, Value};

/// A string, or a choice of strings.
pub(super) fn string(text: &Text, site: Site<'_>) -> Result<Value, Error> {
    each_case(&settle(text, site)?, site.view, &|text| Ok(Value::Text(text.clone())))
}

/// Gives each reference in a text its TOML spelling, or writes it out.
pub(super) fn settle(text: &Text, site: Site<'_>) -> Result<Text, Error> {
    follow(text, &|_| true, site)
}

/// Writes each reference in a text out.
pub(super) fn written_out(text: &Text, site: Site<'_>) -> Result<Text, Error> {
    follow(text, &|_| false, site)
}

/// As `settle`, but a reference stays one only if `may_stay` takes its text.
pub(super) fn follow(text: &Text, may_stay: &dyn Fn(&Text) -> bool, site: Site<'_>) -> Result<Text, Error> {
    if text.literal().is_some() {
        return Ok(text.clone());
    }
    let _level = site.budget().descend(text.size())?;
    let mut settled = Text::default();
    for part in text.parts() {
        match part {
            Part::Reference(slot) => {
                // The text is worked out even if the reference stays, since that is decided by comparing the two.
                let meant = follow(&joined(site.config().referenced_lines(*slot), "\n", site.view)?, may_stay, site)?;
                let can_stay = may_stay(&meant) && !meant.has_char(|c| c == '\n');
                let shared = if can_stay { site.links.text(*slot, &meant, site)? } else { None };
                settled.append(shared.map_or(meant, Text::from));
            }
            Part::Pick(pick) => settled.append(follow(&pick::lookup(pick, may_stay, site)?, may_stay, site)?),
            Part::Computed => return Err(computed()),
            other => settled.push(other.map(&mut |inner| follow(inner, may_stay, site))?),
        }
    }
    Ok(settled)
}

/// Lowers a text to one value for each way in which its conditions can turn out.
pub(super) fn each_case(
    text: &Text,
    view: View<'_>,
    lower: &dyn Fn(&Text) -> Result<Value, Error>,
) -> Result<Value, Error> {
    let Some((guard, then, otherwise)) = text.fork() else { return lower(text) };
    let _level = view.budget().descend(text.size())?;
    match view.resolve(&guard) {
        Guard::Always => each_case(&then, view, lower),
        Guard::Never => each_case(&otherwise, view, lower),
        guard => Ok(Value::choice(guard, each_case(&then, view, lower)?, each_case(&otherwise, view, lower)?)),
    }
}

/// As `each_case`, for a text that gives the items of a list.
pub(super) fn each_variant(
    text: &Text,
    view: View<'_>,
    lower: &dyn Fn(&Text) -> Result<Vec<Item>, Error>,
) -> Result<Vec<Item>, Error> {
    let Some((guard, then, otherwise)) = text.fork() else { return lower(text) };
    let _level = view.budget().descend(text.size())?;
    let guard = view.resolve(&guard);
    let side =
        |text: &Text, excluded: Guard| if guard == excluded { Ok(Vec::new()) } else { each_variant(text, view, lower) };
    let (then, otherwise) = (side(&then, Guard::Never)?, side(&otherwise, Guard::Always)?);
    Ok(Item::either(guard, then, otherwise))
}
