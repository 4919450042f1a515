//! The `# toxfmt: review` comments above a key.

use super::document::Row;
use crate::sink::Trace;
use crate::{Note, NoteLevel};

pub(crate) fn add_marks(row: &mut Row, trace: &Trace) {
    let mut notes: Vec<&Note> = Vec::new();
    for note in trace.notes.iter().filter(|note| note.level == NoteLevel::Review) {
        notes.extend(notes.iter().all(|other| other.message != note.message).then_some(note));
    }
    // Several variables that share one fate share one mark.
    let (variables, others): (Vec<&Note>, Vec<&Note>) =
        notes.into_iter().partition(|note| note.code == "word-splitting");
    let mark = |note: &Note| format!("review: {}; {}", note.message, note.remedy.as_deref().unwrap_or_default());
    let names: Vec<&str> = variables.iter().filter_map(|note| note.message.split(' ').next()).collect();
    row.directives.extend(match (variables.as_slice(), names.split_last()) {
        ([only], _) => Some(mark(only)),
        (_, Some((last, rest))) => Some(format!(
            "review: {} and {last} are no longer split; if one can hold several words, write them out here",
            rest.join(", ")
        )),
        _ => None,
    });
    row.directives.extend(others.into_iter().map(mark));
}
