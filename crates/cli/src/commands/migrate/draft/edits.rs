//! Turns the edits that a search of the repository proposes into new texts of files.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::Serialize;
use similar::DiffOp;
use toxfmt_convert::{Action, Plan};
use toxfmt_repository::{Edit, edited};

use crate::commands::migrate::project::Project;
use crate::diff;
use crate::message::{Position, display_path};
use crate::source::Source;
use crate::survey::{Checkout, Form, Location};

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

/// One edited place, as the JSON output has it.
#[derive(Serialize)]
pub(crate) struct Mention {
    pub(crate) file: String,
    start: Position,
    end: Position,
    old: String,
    new: String,
}

#[derive(Default)]
pub(super) struct Edited {
    pub(super) files: Vec<FileEdit>,
    pub(super) mentions: Vec<Mention>,
    /// Those in lines that the plan changes too.
    pub(super) not_made: BTreeMap<String, Vec<Edit>>,
}

/// A file that the plan changes gets its edits in the plan's text, so that it is written once.
pub(super) fn make(
    project: &Project,
    location: &Location,
    checkout: &Checkout,
    plan: &mut Plan,
    edits: BTreeMap<String, Vec<Edit>>,
) -> Edited {
    let mut result = Edited::default();
    for (file, mut edits) in edits {
        let (path, old) = (location.path(&file), checkout.repository.text(&file).unwrap_or_default());
        let source = Source::new(display_path(&path), old);
        match plan.changes.iter_mut().find(|change| location.file(&change.file) == file) {
            Some(change) => {
                let Action::Replace(planned) = &mut change.action else { continue };
                let (carried, lost) = carry_over(old, planned, &mut edits);
                *planned = edited(planned, &carried);
                if change.file == plan.target {
                    plan.toml.clone_from(planned);
                }
                change.purpose += &format!(", mentions of {}", project.input().name);
                result.not_made.insert(file, lost);
            }
            None => {
                let (name, form, new) = (source.name.clone(), checkout.form(&file), edited(old, &edits));
                result.files.push(FileEdit { file, path, name, form, old: old.to_owned(), new, places: edits.len() });
            }
        }
        result.mentions.extend(edits.into_iter().map(|edit| Mention {
            file: source.name.clone(),
            start: source.position(edit.span.start),
            end: source.position(edit.span.end),
            old: old[edit.span].to_owned(),
            new: edit.text,
        }));
    }
    result
}

/// Moves `edits` from their places in `old` to those in `new`, and takes out those whose lines `new` lacks.
fn carry_over(old: &str, new: &str, edits: &mut Vec<Edit>) -> (Vec<Edit>, Vec<Edit>) {
    fn split(text: &str) -> (Vec<&str>, Vec<usize>) {
        let starts = [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1)).chain([text.len()]);
        (text.split('\n').collect(), starts.collect())
    }
    let ((old_lines, old_starts), (new_lines, new_starts)) = (split(old), split(new));
    let operations = diff::operations(&old_lines, &new_lines);
    let shifted = |edit: &Edit| {
        let start = operations.iter().find_map(|operation| {
            let DiffOp::Equal { old_index, new_index, len } = *operation else { return None };
            let same = old_starts[old_index]..old_starts[old_index + len];
            (same.start <= edit.span.start && edit.span.end <= same.end)
                .then(|| edit.span.start - same.start + new_starts[new_index])
        })?;
        let span = start..start + edit.span.len();
        (new.get(span.clone()) == old.get(edit.span.clone())).then(|| Edit { span, ..edit.clone() })
    };
    let lost = edits.extract_if(.., |edit| shifted(edit).is_none()).collect();
    (edits.iter().filter_map(shifted).collect(), lost)
}
