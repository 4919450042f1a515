//! What `polish` has to say, beside its review marks.

use crate::note::{NoteKind, Wording};

pub(super) enum PolishNote<'a> {
    CommandsJoined,
    ListingOrder { name: &'a str, other: &'a str },
}

impl NoteKind for PolishNote<'_> {
    fn wording(self) -> Wording {
        match self {
            Self::CommandsJoined => Wording::info(
                "joined-commands",
                "equal commands are now one; a name that meets several of their conditions would run it only once",
            ),
            Self::ListingOrder { name, other } => Wording::info(
                "listing-order",
                format!(
                    "`tox -e ALL` and `tox -f` now run {name} after {other}; labels and `env_list` keep their order"
                ),
            ),
        }
    }
}
