//! The rewrites, one file each.

mod conditions;
mod families;
mod lookups;
mod placeholders;
mod products;

use toxfmt_tox::release::Release;

pub(crate) use self::placeholders::unescaped;
use crate::file::File;
use crate::trial::{Candidate, Trial};

pub struct Rewrite {
    pub name: &'static str,
    /// What was done, as a summary says it.
    pub summary: &'static str,
    /// The first tox that reads some of what it writes.
    pub since: Release,
    /// Whether a name that is not declared may get another value afterwards.
    pub reaches_other_names: bool,
    /// A tox.toml to which it applies, and what an upgrade makes of that.
    pub example: (&'static str, &'static str),
    pub(crate) propose: for<'a> fn(&'a File<'a>, &Trial<'_>) -> Option<Candidate>,
}

/// In the order in which they are tried. Those that undo a spelling for an old tox come first, so that the others see
/// plain values.
pub static REWRITES: &[Rewrite] =
    &[placeholders::REWRITE, lookups::REWRITE, conditions::REWRITE, families::REWRITE, products::REWRITE];
