//! Finds what else in a repository a migration of tox's configuration touches: the files that name the old one, and
//! the tox that has to read the new one. File names and texts go in; edits and reports come out.
//!
//! Every path is relative to the root of the repository, with `/` between its parts.

mod calls;
mod claim;
pub mod facts;
mod files;
mod finding;
pub mod fit;
mod lists;
mod mentions;
mod migration;
mod notice;
mod origin;
mod path;
mod repository;
mod role;
mod runner;
#[cfg(test)]
mod samples;
mod text;
mod yaml;

pub use finding::{Edit, Findings, Level, Report, edited};
pub use lists::edits_in_moved;
pub use mentions::{Examination, examine, mentions};
pub use migration::{Migration, Moved};
pub use notice::{Notice, Obstacle, OverrideTrouble, Problem, Remedy};
pub use origin::Origin;
pub use repository::{Repository, Sieve};
#[allow(deprecated, reason = "they are released")]
pub use runner::{Runners, Verdict};

/// A range of bytes in a file's text.
pub type Span = std::ops::Range<usize>;
