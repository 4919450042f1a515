//! Carries out a plan: all of its changes, or none.
//!
//! Each step is atomic, and the plan's order leaves a working configuration between any two. So a killed process
//! needs no journal, and a failed step only needs the earlier ones undone.

#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};
use std::{fs, io};

use toxfmt_convert::{Action, Change};

use super::draft::{self, Draft, FileEdit};
use super::project::Project;
use super::survey::Exclusion;
use crate::failure::{Failure, FailureKind};
use crate::message::{Place, display_path};
use crate::source::{Encoding, Source};
use crate::write;

/// One atomic change to the disk.
#[derive(Debug)]
pub(super) enum Step {
    /// The new file gets the permissions of `like`.
    Create {
        path: PathBuf,
        bytes: Vec<u8>,
        like: PathBuf,
    },
    Replace {
        path: PathBuf,
        bytes: Vec<u8>,
    },
    Rename {
        from: PathBuf,
        to: PathBuf,
    },
    Remove {
        path: PathBuf,
    },
}

/// What performs steps. Tests put one that fails in the place of [`Disk`].
pub(super) trait FileSystem {
    fn perform(&mut self, step: &Step) -> Result<(), Failure>;
}

pub(super) struct Disk;

impl FileSystem for Disk {
    fn perform(&mut self, step: &Step) -> Result<(), Failure> {
        match step {
            Step::Create { path, bytes, like } => write::create(path, bytes, Some(like)),
            Step::Replace { path, bytes } => write::replace(path, bytes),
            Step::Rename { to, .. } if to.symlink_metadata().is_ok() => {
                Err(Failure::io("write", to, &io::Error::new(io::ErrorKind::AlreadyExists, "it exists")))
            }
            Step::Rename { from, to } => fs::rename(from, to).map_err(|error| Failure::io("rename", from, &error)),
            Step::Remove { path } => fs::remove_file(path).map_err(|error| Failure::io("delete", path, &error)),
        }
    }
}

pub(super) fn apply(project: &Project, draft: &Draft, disk: &mut impl FileSystem) -> Result<(), Failure> {
    let named = |step| match step {
        draft::Step::Planned(change) => Ok((project.name(&change.file), prepare(project, change)?)),
        draft::Step::Edit(edit) => Ok((edit.name.clone(), prepare_edit(edit)?)),
    };
    let mut steps = Vec::from_iter(draft.hidden_backups.as_ref().map(prepare_exclusion).transpose()?);
    steps.extend(draft.steps(project).into_iter().map(named).collect::<Result<Vec<_>, Failure>>()?);
    for (done, (name, (step, _))) in steps.iter().enumerate() {
        let Err(mut failure) = disk.perform(step) else { continue };
        // Undoing stops at its first failure, because only a beginning of the plan is sure to be a working state.
        let stuck = steps[..done].iter().rposition(|(_, (_, undo))| disk.perform(undo).is_err());
        let state = match stuck {
            None => "no file was changed".to_owned(),
            Some(last) => {
                let files: Vec<_> = steps[..=last].iter().map(|(name, _)| name.as_str()).collect();
                format!("tox still reads {}, but {} could not be put back", project.source.name, files.join(", "))
            }
        };
        let is_mention = draft.edits.iter().any(|edit| edit.name == *name);
        let or_else = if is_mention { ", or pass --answer mentions=report to leave it as it is" } else { "" };
        failure.message.remedy =
            Some(format!("{state}; {}{or_else}", failure.message.remedy.take().unwrap_or_default()));
        return Err(failure);
    }
    Ok(())
}

fn prepare_edit(edit: &FileEdit) -> Result<(Step, Step), Failure> {
    let path = edit.path.clone();
    let old = fs::read(&path).map_err(|error| Failure::io("read", &path, &error))?;
    if old != edit.form.encode(&edit.old) {
        return Err(has_changed(&edit.name));
    }
    Ok((Step::Replace { path: path.clone(), bytes: edit.form.encode(&edit.new) }, Step::Replace { path, bytes: old }))
}

/// The file is read only now, since each project of a run adds to it.
fn prepare_exclusion(Exclusion { file, patterns }: &Exclusion) -> Result<(String, (Step, Step)), Failure> {
    let old = fs::read(file).map_err(|error| Failure::io("read", file, &error))?;
    let gap = if old.is_empty() || old.ends_with(b"\n") { "" } else { "\n" };
    let bytes = [&old, gap.as_bytes(), patterns.join("\n").as_bytes(), b"\n"].concat();
    Ok((
        display_path(file),
        (Step::Replace { path: file.clone(), bytes }, Step::Replace { path: file.clone(), bytes: old }),
    ))
}

/// The step for a change, and the step that undoes it.
fn prepare(project: &Project, change: &Change) -> Result<(Step, Step), Failure> {
    let path = project.path(&change.file);
    let source = project.source_path();
    Ok(match &change.action {
        Action::Create(text) => {
            (Step::Create { path: path.clone(), bytes: text.clone().into_bytes(), like: source }, Step::Remove { path })
        }
        Action::CopyOf(original) => {
            let (bytes, like) = (current_bytes(project, original)?, project.path(original));
            (Step::Create { path: path.clone(), bytes, like }, Step::Remove { path })
        }
        Action::Replace(text) => {
            // A byte-order mark is one of the bytes to leave alone, but tox cannot read UTF-16.
            let encoding = project.original(&change.file).map(|source| source.encoding);
            let bytes =
                encoding.filter(|encoding| *encoding == Encoding::Utf8WithMark).unwrap_or(Encoding::Utf8).encode(text);
            let old = current_bytes(project, &change.file)?;
            (Step::Replace { path: path.clone(), bytes }, Step::Replace { path, bytes: old })
        }
        Action::RenameTo(backup) => {
            current_bytes(project, &change.file)?;
            let backup = project.path(backup);
            (Step::Rename { from: path.clone(), to: backup.clone() }, Step::Rename { from: backup, to: path })
        }
        Action::Delete => {
            let bytes = current_bytes(project, &change.file)?;
            (Step::Remove { path: path.clone() }, Step::Create { path, bytes, like: source })
        }
    })
}

/// Fails if the file is no longer what the plan was made from, as when it is saved while a prompt waits.
fn current_bytes(project: &Project, file: &str) -> Result<Vec<u8>, Failure> {
    let path: &Path = &project.path(file);
    let bytes = fs::read(path).map_err(|error| Failure::io("read", path, &error))?;
    let differs = |source: &&Source| source.encoding.encode(source.text()) != bytes;
    project.original(file).filter(differs).map(|source| has_changed(&source.name)).map_or(Ok(bytes), Err)
}

fn has_changed(name: &str) -> Failure {
    let text = format!("{name} has changed since it was read");
    Failure::new(FailureKind::Io, text, "no file was changed; try again").at(Place::file(name))
}
