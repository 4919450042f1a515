//! Other tools' sections: each goes where its tool finds it with the same effect, or becomes comments.

mod files;
mod group;
mod messages;
mod place;
mod relocate;
mod standing;

pub(super) use self::place::{Placement, place};
