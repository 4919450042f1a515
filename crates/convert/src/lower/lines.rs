//! What the lines of all lists have in common.

use toxfmt_tox::condition::Guard;

use super::site::Site;
use super::strings::{each_variant, settle};
use super::{other_env, pick};
use crate::Error;
use crate::read::line::Line;
use crate::read::text::{Part, Text};
use crate::resolve::shape::Shape;
use crate::tree::value::{Comments, Item, annotate};

/// The items of a line. Unless it is one reference, `split` gets it without references or conditions.
pub(super) fn line_items(
    text: &Text,
    shape: Shape,
    site: Site<'_>,
    split: &dyn Fn(&Text) -> Result<Vec<Item>, Error>,
) -> Result<Vec<Item>, Error> {
    match text.sole() {
        Some(Part::Reference(slot)) => site.referenced_items(*slot, shape),
        Some(Part::OtherEnv { env, key }) => other_env::items(env, key, shape),
        Some(Part::Pick(pick)) => {
            // An empty value would give no item in INI, and a comma two.
            let is_one_item = |text: &Text| !text.is_empty() && (shape == Shape::Lines || !text.has_char(|c| c == ','));
            line_items(&pick::lookup(pick, &is_one_item, site)?, shape, site, split)
        }
        _ => each_variant(&settle(text, site)?, site.view, split),
    }
}

/// A line's items under its condition, with its comments.
pub(super) fn guarded(guard: Guard, items: Vec<Item>, line: &Line) -> Vec<Item> {
    let mut items = Item::when(guard, items);
    // A continued command has already put most comments at its words. The others go above it.
    let mut placed = Vec::new();
    items.iter_mut().for_each(|item| {
        item.value.each_item(&mut |word| placed.extend(word.comments.iter().map(|comment| comment.at)))
    });
    let within = line.pieces.iter().flat_map(|piece| &piece.comments).filter(|comment| !placed.contains(&comment.at));
    annotate(
        &mut items,
        Comments {
            above: line.above.iter().chain(within).cloned().collect(),
            beside: line.beside.clone(),
            ..Comments::default()
        },
    );
    items
}
