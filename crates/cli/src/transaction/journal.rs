//! The steps of a transaction, kept on disk while they are made, so that the next run can undo those of a killed one.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};

use super::step::Step;
use crate::failure::{Failure, FailureKind};
use crate::message::{Place, display_path};
use crate::paths;
use crate::version_control::git_folder;

pub(super) struct Journal {
    pub(super) file: PathBuf,
    /// The steps' paths are stored relative to this folder, so that a checkout can be moved.
    root: PathBuf,
    /// Whether it lies among the project's files, where anyone who shared the project could have put it.
    is_in_project: bool,
}

impl Journal {
    /// The places for the journal of the checkout at `root`. git's own folder comes first: no commit takes it along.
    fn places(root: &Path) -> impl Iterator<Item = Self> {
        let in_git = git_folder(root).map(|git| (git.join("toxfmt-journal"), false));
        let files = in_git.into_iter().chain([(root.join(".toxfmt-journal"), true)]);
        files.map(|(file, is_in_project)| Self { file, root: root.to_owned(), is_in_project })
    }

    pub(super) fn left_in(root: &Path) -> impl Iterator<Item = Self> {
        Self::places(root).filter(|journal| journal.file.symlink_metadata().is_ok_and(|file| file.is_file()))
    }

    /// `fallback` is a folder that the steps write to anyway, for a root that cannot be written to.
    pub(super) fn begin(root: &Path, fallback: &Path, steps: &[Step]) -> Result<Self, Failure> {
        let mut last_error = io::Error::from(io::ErrorKind::NotFound);
        for journal in Self::places(root).chain(Self::places(fallback)) {
            match journal.write(steps) {
                Ok(()) => return Ok(journal),
                Err(error) => last_error = error,
            }
        }
        Err(Failure::io("write in", fallback, &last_error))
    }

    fn write(&self, steps: &[Step]) -> io::Result<()> {
        let mut steps = steps.to_vec();
        for path in steps.iter_mut().flat_map(Step::paths_mut) {
            let absolute = paths::real(path.parent().unwrap_or(path))?.join(path.file_name().unwrap_or_default());
            *path = absolute.strip_prefix(&self.root).unwrap_or(&absolute).to_owned();
        }
        let mut options = File::options();
        // It holds the text of files that others may not be allowed to read.
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        let mut file = options.write(true).create_new(true).open(&self.file)?;
        file.write_all(&serde_json::to_vec(&steps)?).and_then(|()| file.sync_all()).inspect_err(|_| {
            // A journal that is cut short counts as empty, so it does no harm if this fails too.
            let _ = fs::remove_file(&self.file);
        })
    }

    /// There are none if the run was killed while it wrote the journal, which is before its first step.
    pub(super) fn steps(&self) -> Result<Vec<Step>, Failure> {
        let bytes = fs::read(&self.file).map_err(|error| Failure::io("read", &self.file, &error))?;
        let mut steps: Vec<Step> = match serde_json::from_slice(&bytes) {
            Err(error) if error.is_eof() => return Ok(Vec::new()),
            read => read.map_err(|_| self.refusal("it is not a journal of this version of toxfmt"))?,
        };
        for path in steps.iter_mut().flat_map(Step::paths_mut) {
            if self.is_in_project && !is_project_file(&self.root, path) {
                return Err(self.refusal(&format!("{} is outside the project", display_path(path))));
            }
            *path = self.root.join(&path);
        }
        Ok(steps)
    }

    pub(super) fn end(&self) -> Result<(), Failure> {
        fs::remove_file(&self.file).map_err(|error| Failure::io("delete", &self.file, &error))
    }

    pub(super) fn refusal(&self, reason: &str) -> Failure {
        let name = display_path(&self.file);
        let text = format!("an earlier run was interrupted, and cannot be taken back: {reason}");
        let remedy = format!("bring the project's files into the state that you want, then delete {name}");
        Failure::new(FailureKind::Io, text, remedy).at(Place::file(name))
    }
}

pub(super) fn is_project_file(root: &Path, path: &Path) -> bool {
    let is_plain = |part| matches!(part, Component::Normal(name) if !name.eq_ignore_ascii_case(".git"));
    let folder = root.join(path.parent().unwrap_or(path));
    // The folder must be the one that the path spells, with no link on the way.
    path.components().all(is_plain) && paths::real(&folder).map_or(true, |real| real == folder)
}
