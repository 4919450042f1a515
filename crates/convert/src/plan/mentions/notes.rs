//! What is said about the places in the configuration that name the source, beside their review marks.

use crate::NoteLevel;
use crate::note::{NoteKind, Wording};

pub(super) enum MentionNote<'a> {
    Updated { written: &'a str, file: &'a str, reader: &'a str },
    IgnoreListUpdated { files: &'a str },
    IgnoreListOutdated { files: &'a str },
}

impl NoteKind for MentionNote<'_> {
    fn wording(self) -> Wording {
        match self {
            Self::Updated { written, file, reader } => Wording::info(
                "mention-updated",
                format!("{written} becomes {file}, which has the settings of {reader}"),
            ),
            Self::IgnoreListUpdated { files } => Wording::info(
                "mention-updated",
                format!("check-manifest now ignores {files}, as it did the file that they come from"),
            ),
            Self::IgnoreListOutdated { files } => {
                Wording::new(NoteLevel::Review, "mention", "check-manifest ignores a file that will be gone")
                    .with_remedy(format!("have it ignore {files}"))
            }
        }
    }
}
