//! The steps of a finished migration, kept in git's own folder so that it can be taken back.
//!
//! Outside git there is none: it would have to lie among the project's files.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use serde::{Deserialize, Serialize};

use super::step::{Progress, Step};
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
    made: SystemTime,
    steps: Vec<Step>,
    #[serde(skip)]
    file: PathBuf,
}

impl Receipt {
    /// Replaces an earlier one for the same source. `None` if there is no place for it.
    pub(crate) fn keep(source: &Path, flags: Vec<String>, steps: &[Step]) -> Option<()> {
        let source = paths::located(source)?;
        let root = repository_root(&source)?;
        let git = paths::real(&git_folder(root)?).ok()?;
        let mut steps = steps.to_vec();
        // git's list of what to ignore is shared by every migration, and a line too many there does no harm.
        steps.retain(|step| !step.path().ends_with("info/exclude"));
        for path in steps.iter_mut().flat_map(Step::paths_mut) {
            *path = paths::located(path)?.strip_prefix(root).ok()?.to_owned();
        }
        let source = source.strip_prefix(root).ok()?.to_owned();
        let mut name = DefaultHasher::new();
        source.hash(&mut name);
        let file = git.join(FOLDER).join(format!("{:016x}", name.finish()));
        fs::create_dir_all(git.join(FOLDER)).ok()?;
        let _ = fs::remove_file(&file);
        let receipt = Self { source, flags, made: SystemTime::now(), steps, file };
        journal::write_private(&receipt.file, &serde_json::to_vec(&receipt).ok()?).ok()
    }

    /// Those for the files at `paths`, or below them. The latest comes first, as it may build on the others.
    pub(crate) fn below(paths: &[PathBuf]) -> Vec<Self> {
        let locate = |path: &PathBuf| if path.is_dir() { paths::real(path).ok() } else { paths::located(path) };
        let paths: Vec<_> = paths.iter().filter_map(locate).collect();
        let roots: BTreeSet<_> = paths.iter().filter_map(|path| repository_root(path)).collect();
        let mut receipts: Vec<_> = roots.into_iter().flat_map(Self::of_checkout).collect();
        receipts.retain(|receipt| paths.iter().any(|path| receipt.source.starts_with(path)));
        receipts.sort_by_key(|receipt| Reverse(receipt.made));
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

    pub(crate) fn take_back(&self) -> Result<(), Failure> {
        self.make(&self.steps.iter().rev().map(Step::reversed).collect::<Vec<_>>())
    }

    /// After [`Self::take_back`], makes the same changes again.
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

fn first_changed(steps: &[Step]) -> Option<&Path> {
    steps.iter().find(|step| step.progress() != Progress::Made).map(Step::path)
}
