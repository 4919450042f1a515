//! Whether each tox that a project runs can read a migrated configuration, and the least that makes it so.
//!
//! [`Setups`] gathers what holds tox back. [`Setups::targets`] names the releases that are worth writing for, and
//! [`Setups::fit`] takes one result and gives the changes that it needs, and the troubles that remain.

mod changes;
mod demands;
mod lift;
mod selection;
mod setups;
#[cfg(test)]
mod tests;
mod trouble;
mod wording;

pub use self::changes::{Change, Fit, Means, Purpose};
pub use self::demands::Demands;
pub use self::selection::Selection;
pub use self::setups::{Limit, Setups};
pub use self::trouble::{Effect, Mend, Trouble};
