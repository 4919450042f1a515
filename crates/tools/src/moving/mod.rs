//! Where a tool finds its sections with the same effect once tox.ini is gone, and how they are written there.
//!
//! `group` gathers a tool's sections, `standing` says what they do today, and `homes` lists the files where they would
//! do the same. `relocate` writes them as INI, and `toml_tables` for pyproject.toml.

mod files;
mod group;
mod homes;
mod relocate;
mod standing;
mod toml_tables;
mod toml_value;

pub use self::files::Files;
pub use self::group::{Candidate, Group, groups};
pub use self::homes::{Homes, Surroundings, addition};
pub use self::relocate::{Addition, Origin};
pub use self::standing::{Standing, resetting_file};
