//! The entries of `requires`.

use toxfmt_tox::requirement::{Requirement, canonical_name, split_name};

use super::walk::literal;
use crate::tree::value::Item;

/// The name of a requirement, spelt as an index compares it.
pub(super) fn package(requirement: &str) -> String {
    split_name(requirement.trim_start()).map(|(name, _)| canonical_name(name)).unwrap_or_default()
}

/// The item, if it asks for `project` on every machine: with no marker and no URL.
pub(super) fn pin_of<'a>(item: &'a Item, project: &str) -> Option<Requirement<'a>> {
    let requirement = Requirement::split(literal(&item.value)?).ok()?;
    (requirement.is_for(project) && requirement.marker.is_none() && requirement.url.is_none()).then_some(requirement)
}

/// The name and the extras of a requirement, to put other specifiers after.
pub(super) fn without_specifiers(Requirement { name, extras, .. }: &Requirement) -> String {
    extras.map_or_else(|| (*name).to_owned(), |extras| format!("{name}[{extras}]"))
}
