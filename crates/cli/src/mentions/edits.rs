//! Turns the edits that a search of the repository proposes into new texts of files.

use std::collections::BTreeMap;

use similar::DiffOp;
use toxfmt_repository::{Edit, edited};

use super::followed::{FileEdit, Followed, Mention};
use super::search::{Search, name};
use crate::diff;
use crate::source::Source;

impl Search<'_> {
    /// Makes the edits to one file, and gives back those in lines that the move itself changes.
    pub(super) fn make(
        &self,
        file: &str,
        mut edits: Vec<Edit>,
        planned: Option<&String>,
        followed: &mut Followed,
    ) -> Vec<Edit> {
        let (name, old) = (name(self.location, file), self.checkout.repository.text(file).unwrap_or_default());
        let mut lost = Vec::new();
        if let Some(planned) = planned {
            let carried;
            (carried, lost) = carry_over(old, planned, &mut edits);
            followed.replanned.extend((!carried.is_empty()).then(|| (file.to_owned(), edited(planned, &carried))));
        } else {
            let (path, form, new) = (self.location.path(file), self.checkout.form(file), edited(old, &edits));
            let (file, name, old) = (file.to_owned(), name.clone(), old.to_owned());
            followed.files.push(FileEdit { file, path, name, form, old, new, places: edits.len() });
        }
        followed.mentions.extend(mentions(&Source::new(name, old), edits));
        lost
    }

    /// A section that moves out of the source may list that file itself, as check-manifest's often does.
    pub(super) fn edit_moved_sections(&self, planned: &BTreeMap<String, String>, followed: &mut Followed) {
        for (file, text) in planned {
            let text = followed.replanned.get(file).unwrap_or(text);
            let edits = toxfmt_repository::edits_in_moved(&self.checkout.repository, self.migration, file, text);
            if !edits.is_empty() {
                let new = edited(text, &edits);
                followed.mentions.extend(mentions(&Source::new(name(self.location, file), text), edits));
                followed.replanned.insert(file.clone(), new);
            }
        }
    }
}

fn mentions(source: &Source, edits: Vec<Edit>) -> impl Iterator<Item = Mention> {
    edits.into_iter().map(|edit| Mention {
        file: source.name.clone(),
        start: source.position(edit.span.start),
        end: source.position(edit.span.end),
        old: source.text()[edit.span].to_owned(),
        new: edit.text,
    })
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
