//! The commonest note of a plan.

use crate::{Note, NoteLevel, Remedy};

pub(super) fn warning(code: &'static str, message: impl Into<String>, remedy: impl Into<Remedy>) -> Note {
    Note::new(NoteLevel::Warning, code, message).with_remedy(remedy)
}
