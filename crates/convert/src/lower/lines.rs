//! What the lines of all lists have in common.

use toxfmt_tox::condition::Guard;

use super::other_env;
use super::site::Site;
use super::strings::{each_variant, settle};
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
        _ => each_variant(&settle(text, site)?, site.view, split),
    }
}

/// A line's items under its condition, with its comments.
pub(super) fn guarded(guard: Guard, items: Vec<Item>, line: &Line) -> Vec<Item> {
    let mut items = Item::when(guard, items);
    let mut placed = Vec::new();
    items.iter_mut().for_each(|item| {
        item.value.each_item(&mut |word| placed.extend(word.comments.iter().map(|comment| comment.at)))
    });
    let within = line.within.iter().map(|(comment, _)| comment).filter(|comment| !placed.contains(&comment.at));
    annotate(
        &mut items,
        Comments {
            above: line.above.iter().chain(within).cloned().collect(),
            beside: line.beside.clone(),
            below: Vec::new(),
        },
    );
    items
}
