//! What `read` has to say, beside its review marks.

use crate::note::{NoteKind, Wording};

pub(super) enum ReadNote {
    RestatedInterpreter,
}

impl NoteKind for ReadNote {
    fn wording(self) -> Wording {
        match self {
            Self::RestatedInterpreter => Wording::info(
                "restated-interpreter",
                "tox reads the interpreter from a factor such as py312, so the lines that only repeat it are dropped",
            ),
        }
    }
}
