//! Finds the factors that tell one environment's value from another's, and writes the values as one, with conditions.
//!
//! `survey` lists who gets which value of each key. `merge` lays the values of one key over each other, `guard` finds
//! the condition for each part, and `spell` writes the result. `fold` puts it in the place of the old rows, and
//! `comments` finds a new place for each comment of those.

mod comments;
mod fold;
mod guard;
mod merge;
mod spell;
mod survey;

pub(crate) use fold::{Selection, fold};
pub(crate) use survey::Survey;
