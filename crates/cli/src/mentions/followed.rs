//! The changes that a move brings to the rest of its repository.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::Serialize;

use super::messages::LeftAlone;
use crate::failure::Failure;
use crate::message::{Message, Position};
use crate::survey::Form;
use crate::transaction::{Content, Step};

#[derive(Default)]
pub(crate) struct Followed {
    /// The files that change only because they name the source.
    pub(crate) files: Vec<FileEdit>,
    /// The planned files that got edits too, with their whole new text.
    pub(crate) replanned: BTreeMap<String, String>,
    pub(crate) links: Vec<LinkEdit>,
    /// Each place that is edited.
    pub(crate) mentions: Vec<Mention>,
    pub(crate) left_alone: Vec<LeftAlone>,
    pub(crate) messages: Vec<Message>,
}

pub(crate) struct FileEdit {
    /// Its path in the repository.
    pub(crate) file: String,
    pub(crate) path: PathBuf,
    /// What messages call it.
    pub(crate) name: String,
    pub(crate) form: Form,
    pub(crate) old: String,
    pub(crate) new: String,
    pub(crate) places: usize,
}

impl FileEdit {
    pub(crate) fn step(&self) -> Result<Step, Failure> {
        let old = std::fs::read(&self.path).map_err(|error| Failure::io("read", &self.path, &error))?;
        if old != self.form.encode(&self.old) {
            return Err(Failure::has_changed(&self.name));
        }
        Ok(Step::replace(self.path.clone(), old, self.form.encode(&self.new)))
    }
}

/// One edited place, as the JSON output has it.
#[derive(Serialize)]
pub(crate) struct Mention {
    pub(crate) file: String,
    pub(crate) start: Position,
    pub(super) end: Position,
    pub(crate) old: String,
    pub(super) new: String,
}

/// What takes the place of a link to the source.
pub(crate) struct LinkEdit {
    /// Its path in the repository.
    pub(crate) file: String,
    pub(crate) path: PathBuf,
    /// What messages call it.
    pub(crate) name: String,
    pub(crate) new: Content,
}

impl LinkEdit {
    /// What it becomes, in a few words.
    pub(crate) fn description(&self) -> String {
        match &self.new {
            Content::Link(target) => format!("a link to {}", target.display()),
            Content::File(_) | Content::Absent => "a copy in place of the link".to_owned(),
        }
    }
}
