//! The translation's check of its own work, and the hand-over to the formatter.

use std::collections::BTreeSet;

use toxfmt_format::{FileKind, Settings};

use super::builder::Builder;
use crate::ini::config::Slot;
use crate::ini::lines;
use crate::output::{UNTRANSLATED, Written};
use crate::{Error, ErrorKind, limits};

pub(super) fn bug(what: &str) -> Error {
    Error::new(
        ErrorKind::Bug,
        format!("toxfmt's check of its own migration failed: {what}"),
        "please report this, with the file",
    )
}

pub(super) fn formatted(text: &str, kind: FileKind, settings: &Settings) -> Result<String, Error> {
    match toxfmt_format::format(text, kind, settings) {
        Ok(formatted) if formatted.warnings.iter().any(|warning| warning.code == "use-develop") => {
            Err(bug("formatting the result would change how the project is installed"))
        }
        Ok(formatted) => Ok(formatted.text),
        Err(error) if error.kind == toxfmt_format::ErrorKind::Limit && text.len() > limits::MOST_BYTES => {
            Err(limits::too_large())
        }
        Err(error) if error.kind == toxfmt_format::ErrorKind::Limit => Err(limits::too_deep()),
        Err(error) => Err(bug(&format!("the result cannot be formatted ({})", error.message))),
    }
}

impl Builder<'_> {
    /// Each key is in the TOML or has a note that says why not, and each comment is there.
    pub(super) fn check(&self, written: &Written) -> Result<(), Error> {
        let config = self.translator.config;
        if written.text.contains(UNTRANSLATED) && !config.ini.text.contains(UNTRANSLATED) {
            return Err(bug("a substitution was left untranslated"));
        }
        let placed = self.document.origins();
        let noted: BTreeSet<usize> =
            self.translator.trace.notes.iter().filter_map(|note| Some(note.span.as_ref()?.start)).collect();
        for index in self.translated_sections() {
            let section = &config.ini.sections[index];
            let around = section.leading.iter().chain(&section.after_header).chain(&section.trailing);
            let inside = section
                .entries
                .iter()
                .flat_map(lines::comments)
                .map(|comment| comment.at..comment.at + comment.text.len());
            if let Some(span) = around
                .map(|comment| comment.span.clone())
                .chain(inside)
                .find(|span| !written.comments.contains(&span.start))
            {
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
}
