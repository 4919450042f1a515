//! Replays the repository's own calls of tox: each as it was against the old side, and as it is against the new one.
//! tox is only asked what it would run.

mod invocation;
mod pairing;
mod selection;
mod undo;

use std::collections::BTreeSet;
use std::path::Path;

use toxfmt_repository::Repository;

pub(crate) use self::invocation::Selector;
pub(crate) use self::selection::Replay;

/// The repository around the two configurations.
#[derive(Clone, Copy)]
pub struct Surroundings<'a> {
    /// The absolute path of the checkout.
    pub root: &'a Path,
    /// The files as they were with the old configuration. `None` if nothing has kept them.
    pub before: Option<&'a Repository>,
    pub after: &'a Repository,
    /// The files that a migration leaves to a person, with a review note. That note marks what differs in their calls.
    pub left_for_review: &'a BTreeSet<String>,
}
