//! Places that name the source, and break when it goes.
//!
//! `retired` finds them in any text. In the configuration itself, `references` finds them with their readers, and
//! `rewrite` gives each the name of its new file, or a note and a mark.

mod ignore_list;
mod notes;
mod references;
mod retired;
mod rewrite;
mod words;

pub(super) use self::references::{given_tools, references};
pub use self::retired::Mention;
pub(super) use self::retired::Retired;
pub(super) use self::rewrite::Rewrite;
