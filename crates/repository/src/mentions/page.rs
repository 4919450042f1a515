//! One file under examination, and the mentions in it.

use super::occurrence::Occurrence;
use crate::claim::Scene;
use crate::role::Role;

/// A file that names the source more often than this is data.
pub(super) const MOST_MENTIONS: usize = 200;

/// One file under examination.
pub(super) struct Page<'a> {
    pub(super) scene: Scene<'a>,
    pub(super) file: &'a str,
    pub(super) text: &'a str,
    pub(super) role: Role,
}

/// A place that names the source, or may.
pub(super) struct Mention<'a> {
    pub(super) found: &'a Occurrence,
    pub(super) meant: Meant,
}

/// How a mention leads to the source.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Meant {
    /// It leads to the source from the file's own folder, or from one above it.
    Source,
    /// It depends on a variable, or on where something runs.
    Maybe,
    /// It leads to no file of the repository, but would to the source in a checkout with another name or place.
    Unlikely,
    /// A URL that ends in the source's path.
    Address,
}
