//! Values in which each line gives some items.

pub(crate) mod mapping;
pub(crate) mod matrix;

mod entries;
mod environments;

use toxfmt_tox::condition::Guard;

use super::lines::{guarded, line_items};
use super::site::Site;
use super::{command, set_env};
use crate::Error;
use crate::read::lines::Lines;
use crate::read::slot::Slot;
use crate::read::text::Text;
use crate::resolve::shape::Shape;
use crate::tree::tidy::tidy;
use crate::tree::value::Item;

/// The items of the first entry that applies.
pub(crate) fn first_that_applies(slots: &[Slot], shape: Shape, site: Site<'_>) -> Result<Vec<Item>, Error> {
    let Some(&first) = slots.first() else { return Ok(Vec::new()) };
    let mut list = items(site.config().lines(first), shape, site)?;
    // Each later entry counts only where no line of those before it applies.
    for index in 1..slots.len() {
        list.extend(Item::when(site.unset(&slots[..index]), site.referenced_items(slots[index], shape)?));
    }
    Ok(if slots.len() > 1 { tidy(list, &Guard::Always) } else { list })
}

pub(crate) fn items(lines: &Lines, shape: Shape, site: Site<'_>) -> Result<Vec<Item>, Error> {
    if shape == Shape::Assignments {
        return set_env::assignments(lines, site);
    }
    let mut items = Vec::with_capacity(lines.lines.len());
    for (index, line) in lines.lines.iter().enumerate() {
        let guard = site.resolve(&line.guard);
        let site = Site { span: &line.span, guard: &guard, ..site };
        if guard == Guard::Never || line.text.is_empty() {
            continue;
        }
        let _level = site.budget().descend(line.text.size()).map_err(|error| error.at(&line.span))?;
        let inner = match shape {
            Shape::Entries(separators) => entries::of_line(lines, index, separators, site),
            Shape::Commands => command::commands(&line.text, line, site),
            Shape::Words => command::words(&line.text, site),
            Shape::Environments => environments::of_line(&line.text, site),
            Shape::Lines | Shape::Assignments => line_items(&line.text, shape, site, &|text| Ok(whole_lines(text))),
        };
        let mut inner = guarded(guard.clone(), inner.map_err(|error| error.at(&line.span))?, line);
        // Words and names are packed, and keep the author's line breaks.
        if let Some(first) =
            inner.first_mut().filter(|_| index > 0 && matches!(shape, Shape::Words | Shape::Environments))
        {
            first.comments.starts_line = true;
        }
        items.extend(inner);
    }
    Ok(tidy(items, &Guard::Always))
}

fn whole_lines(text: &Text) -> Vec<Item> {
    text.split(|c| c == '\n').iter().map(Text::trimmed).filter(|text| !text.is_empty()).map(Item::text).collect()
}
