//! Other tools' sections: each goes to one of the files that `toxfmt_tools` finds for it, or becomes comments.

mod notes;
mod place;

pub(super) use self::place::{Placement, place};

/// The answer that keeps a section as comments.
pub(super) const COMMENT_OUT: &str = "comment-out";
