//! The translation's check of its own work.

use std::collections::BTreeSet;

use super::write::Written;
use crate::Error;
use crate::error::bug;
use crate::read::config::Config;
use crate::read::lines;
use crate::read::slot::Slot;
use crate::sink::Sink;
use crate::tree::document::Document;
use crate::tree::strings::UNTRANSLATED;

/// Each key of the sections is in the TOML or has a note that says why not, and each comment is there.
pub(super) fn check(
    document: &Document,
    written: &Written,
    config: &Config<'_>,
    sections: &[usize],
    sink: &Sink<'_>,
) -> Result<(), Error> {
    if written.text.contains(UNTRANSLATED) && !config.ini.text.contains(UNTRANSLATED) {
        return Err(bug("a substitution was left untranslated"));
    }
    let placed = document.origins();
    // A note anywhere inside an entry counts as saying what became of it.
    let noted: BTreeSet<usize> =
        sink.inspect(|trace| trace.notes.iter().filter_map(|note| Some(note.span.as_ref()?.start)).collect());
    for &index in sections {
        let section = &config.ini.sections[index];
        let around = section.leading.iter().chain(&section.after_header).chain(&section.trailing);
        let inside =
            section.entries.iter().flat_map(lines::comments).map(|comment| comment.at..comment.at + comment.text.len());
        let mut comments = around.map(|comment| comment.span.clone()).chain(inside);
        if let Some(span) = comments.find(|span| !written.comments.contains(&span.start)) {
            return Err(bug("this comment was lost").at(&span));
        }
        let is_lost =
            |slot: &Slot| !placed.contains(slot) && noted.range(config.entry(*slot).span.clone()).next().is_none();
        if let Some(slot) = config.own_slots(index).find(is_lost) {
            return Err(bug("this key was lost").at(&config.entry(slot).key_span));
        }
    }
    Ok(())
}
