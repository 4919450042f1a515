//! Carries out a plan: all of its changes, or none.
//!
//! Each step is atomic, and the plan's order leaves a working configuration between any two. So a killed process
//! needs no journal, and a failed step only needs the earlier ones undone.

#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};
use std::{fs, io};

use toxfmt_convert::{Action, Change};

use super::project::Project;
use crate::failure::{Failure, FailureKind};
use crate::report::Place;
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

pub(super) fn apply(project: &Project, changes: &[Change], disk: &mut impl FileSystem) -> Result<(), Failure> {
    let steps = changes.iter().map(|change| prepare(project, change)).collect::<Result<Vec<_>, _>>()?;
    for (done, (step, _)) in steps.iter().enumerate() {
        let Err(mut failure) = disk.perform(step) else { continue };
        // Undoing stops at its first failure, because only a beginning of the plan is sure to be a working state.
        let stuck = (0..done).rev().find(|&index| disk.perform(&steps[index].1).is_err());
        let state = match stuck {
            None => "no file was changed".to_owned(),
            Some(last) => {
                let files: Vec<_> = changes[..=last].iter().map(|change| project.name(&change.file)).collect();
                format!("tox still reads {}, but {} could not be put back", project.source.name, files.join(", "))
            }
        };
        failure.message.remedy = Some(format!("{state}; {}", failure.message.remedy.take().unwrap_or_default()));
        return Err(failure);
    }
    Ok(())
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
    match project.original(file).filter(differs) {
        None => Ok(bytes),
        Some(source) => {
            let text = format!("{} has changed since it was read", source.name);
            Err(Failure::new(FailureKind::Io, text, "no file was changed; try again").at(Place::file(&source.name)))
        }
    }
}
