//! What `polish` has to say, beside its review marks.

use crate::note::{NoteKind, Wording};

pub(super) enum PolishNote<'a> {
    ListingOrder { name: &'a str, other: &'a str },
}

impl NoteKind for PolishNote<'_> {
    fn wording(self) -> Wording {
        match self {
            Self::ListingOrder { name, other } => Wording::info(
                "listing-order",
                format!(
                    "`tox -e ALL` and `tox -f` now run {name} after {other}; labels and `env_list` keep their order"
                ),
            ),
        }
    }
}
