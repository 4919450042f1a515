//! Other tools' sections: each goes where its tool finds it with the same effect, or becomes comments.
//!
//! `group` gathers a tool's sections, `standing` says what they do today, `homes` lists the files where they would do
//! the same, and `place` chooses one. `relocate` writes them as INI, and `toml_tables` for pyproject.toml.

mod files;
mod group;
mod homes;
mod messages;
mod place;
mod relocate;
mod standing;
mod toml_tables;
mod toml_value;

pub(super) use self::place::{Placement, place};
