//! Finds files below a folder.

use std::io;
use std::path::{Path, PathBuf};

use ignore::WalkBuilder;

use crate::failure::Failure;

/// Folders that hold other people's files, whether or not a .gitignore says so.
const NEVER_ENTERED: [&str; 9] =
    [".git", ".hg", ".svn", ".tox", ".nox", ".venv", ".eggs", "node_modules", "site-packages"];

/// The files below `folder` that are `wanted` and that git does not ignore, in order of path, then a failure for each
/// folder that could not be read. Links to files count; links to folders are not followed.
pub(crate) fn files(folder: &Path, wanted: impl Fn(&Path) -> bool) -> Vec<Result<PathBuf, Failure>> {
    // Inside a repository, a .gitignore above its root does not count. Outside one, every .gitignore does.
    let in_repository = folder.canonicalize().is_ok_and(|folder| folder.ancestors().any(|up| up.join(".git").exists()));
    let walk = WalkBuilder::new(folder)
        .hidden(false)
        .ignore(false)
        .git_global(has_home())
        .require_git(in_repository)
        .filter_entry(|entry| !NEVER_ENTERED.iter().any(|name| entry.file_name() == *name))
        .build();

    let (mut paths, mut failures) = (Vec::new(), Vec::new());
    for entry in walk {
        match entry {
            Ok(entry) => {
                let is_file = |kind: std::fs::FileType| kind.is_file() || kind.is_symlink() && entry.path().is_file();
                if entry.file_type().is_some_and(is_file) && wanted(entry.path()) {
                    paths.push(entry.into_path());
                }
            }
            Err(error) => failures.extend(unreadable(folder, &error)),
        }
    }
    paths.sort_unstable();
    paths.into_iter().map(Ok).chain(failures.into_iter().map(Err)).collect()
}

/// Whether to look for the user's own list of ignored files. Without `HOME`, the `ignore` crate would ask the system's
/// database of users, which git does not, and for which a static glibc would load libraries of another release.
pub(crate) fn has_home() -> bool {
    cfg!(windows) || std::env::var_os("HOME").is_some_and(|home| !home.is_empty())
}

/// Nothing for a faulty line of a .gitignore, which git passes over too.
fn unreadable(path: &Path, error: &ignore::Error) -> Option<Failure> {
    match error {
        ignore::Error::WithPath { path, err } => unreadable(path, err),
        ignore::Error::WithDepth { err, .. } => unreadable(path, err),
        ignore::Error::Io(error) => Some(Failure::io("read", path, &io::Error::from(error.kind()))),
        _ => None,
    }
}
