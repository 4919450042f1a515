//! The steps of a finished migration, kept in git's own folder so that it can be taken back.
//!
//! Outside git there is none: it would have to lie among the project's files.

use std::collections::BTreeSet;
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::step::{Content, Progress, Step};
use super::{Disk, commit, journal};
use crate::failure::{Failure, FailureKind};
use crate::message::{Place, display_path};
use crate::paths;
use crate::version_control::{git_folder, repository_root};

const FOLDER: &str = "toxfmt-undo";

/// On disk its paths are relative to the checkout's root, so that the checkout can be moved.
#[derive(Serialize, Deserialize)]
pub(crate) struct Receipt {
    /// The file that was migrated.
    pub(crate) source: PathBuf,
    /// Those that shaped the result.
    pub(crate) flags: Vec<String>,
    steps: Vec<Step>,
    #[serde(skip)]
    file: PathBuf,
}

impl Receipt {
    /// The step that keeps a receipt for `steps`, in the place of an earlier one for the same source. `None` if there
    /// is no place for it.
    pub(crate) fn step(source: &Path, flags: Vec<String>, steps: &[Step]) -> Option<Step> {
        let source = paths::located(source)?;
        let root = repository_root(&source)?;
        let mut steps = steps.to_vec();
        // git's list of what to ignore is shared by every migration, and a line too many there does no harm.
        steps.retain(|step| !step.path().ends_with("info/exclude"));
        for path in steps.iter_mut().flat_map(Step::paths_mut) {
            *path = paths::located(path)?.strip_prefix(root).ok()?.to_owned();
        }
        let source = source.strip_prefix(root).ok()?.to_owned();
        let mut name = DefaultHasher::new();
        source.hash(&mut name);
        let file = private_folder(&git_folder(root)?.join(FOLDER))?.join(format!("{:016x}", name.finish()));
        let receipt = Self { source, flags, steps, file };
        Step::swap(receipt.file.clone(), Content::File(serde_json::to_vec(&receipt).ok()?)).ok()
    }

    /// Those for the files at `paths`, or below them.
    pub(crate) fn below(paths: &[PathBuf]) -> Vec<Self> {
        let locate = |path: &PathBuf| if path.is_dir() { paths::real(path).ok() } else { paths::located(path) };
        let paths: Vec<_> = paths.iter().filter_map(locate).collect();
        let roots: BTreeSet<_> = paths.iter().filter_map(|path| repository_root(path)).collect();
        let mut receipts: Vec<_> = roots.into_iter().flat_map(Self::of_checkout).collect();
        receipts.retain(|receipt| paths.iter().any(|path| receipt.source.starts_with(path)));
        receipts.sort_by(|a, b| a.source.cmp(&b.source));
        receipts
    }

    fn of_checkout(root: &Path) -> impl Iterator<Item = Self> {
        let files = git_folder(root).and_then(|git| fs::read_dir(git.join(FOLDER)).ok());
        files.into_iter().flatten().filter_map(move |entry| {
            let file = entry.ok()?.path();
            let mut receipt: Self = serde_json::from_slice(&fs::read(&file).ok()?).ok()?;
            for path in receipt.steps.iter_mut().flat_map(Step::paths_mut).chain([&mut receipt.source]) {
                // An archive can hold a `.git` that someone else made, so no path may lead out of the project.
                *path = journal::is_project_file(root, path).then(|| root.join(&path))?;
            }
            Some(Self { file, ..receipt })
        })
    }

    /// Whether every file is still as the migration left it.
    pub(crate) fn is_intact(&self) -> bool {
        first_changed(&self.steps).is_none()
    }

    /// Whether the migration was taken back in another way, as with git.
    pub(crate) fn is_spent(&self) -> bool {
        self.steps.last().is_none_or(|last| last.progress() == Progress::NotMade)
    }

    /// Takes back as many as it can, and gives those in that order, and the failures of the rest. Where two edited one
    /// file, the earlier becomes intact when the later is gone.
    pub(crate) fn take_back_all(mut receipts: Vec<Self>) -> (Vec<Self>, Vec<Failure>) {
        let (mut done, mut failures) = (Vec::new(), Vec::new());
        while !receipts.is_empty() {
            let next = receipts.remove(receipts.iter().rposition(Self::is_intact).unwrap_or(0));
            match next.take_back() {
                Ok(()) => done.push(next),
                Err(failure) => failures.push(failure),
            }
        }
        (done, failures)
    }

    fn take_back(&self) -> Result<(), Failure> {
        self.make(&self.steps.iter().rev().map(Step::reversed).collect::<Vec<_>>())
    }

    /// After [`Self::take_back_all`], makes the same changes again.
    pub(crate) fn restore(&self) -> Result<(), Failure> {
        self.make(&self.steps)
    }

    pub(crate) fn discard(self) {
        // One that stays is spent, and is passed over.
        let _ = fs::remove_file(self.file);
    }

    /// Nobody's later work is overwritten: each file must be as `steps` expect it.
    fn make(&self, steps: &[Step]) -> Result<(), Failure> {
        if let Some(path) = first_changed(&steps.iter().map(Step::reversed).collect::<Vec<_>>()) {
            let name = display_path(paths::from_here(path));
            let text = format!("{name} has changed since the migration, and that change would be lost");
            let remedy =
                "no file was changed; use git: `git stash --include-untracked`, or `git revert` after a commit";
            return Err(Failure::new(FailureKind::Io, text, remedy).at(Place::file(name)));
        }
        commit(self.source.parent().unwrap_or(&self.source), steps, &mut Disk).map_err(|aborted| aborted.failure)
    }
}

/// A receipt holds the text of files that others may not be allowed to read. `None` if none can be written there.
fn private_folder(path: &Path) -> Option<&Path> {
    let mut builder = fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(path).ok()?;
    tempfile::tempfile_in(path).ok().map(|_| path)
}

fn first_changed(steps: &[Step]) -> Option<&Path> {
    steps.iter().find(|step| step.progress() != Progress::Made).map(Step::path)
}
