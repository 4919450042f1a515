//! The values of the configuration that name its own file, and break when that goes.
//!
//! `references` finds them, `command` says who reads each, and `rewrite` gives each the name of its new file, or a note.
//! The rest of a repository is the business of the crate `repository`.

mod command;
mod ignore_list;
mod marks;
mod notes;
mod references;
mod retired;
mod rewrite;
mod words;

pub(super) use self::references::{given_tools, references};
pub use self::retired::Mention;
pub(super) use self::retired::Retired;
pub(super) use self::rewrite::Rewrite;
