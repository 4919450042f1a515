//! Keeps two runs from writing in one checkout at once.
//!
//! The locks are the operating system's, on the folders themselves, so they end with the process however it ends. A run
//! has its own folder alone and shares each folder above it. That way a run in a folder and a run below it also wait
//! for each other, and since locks are taken from the top down, no two can wait for each other for ever.

use std::collections::BTreeSet;
use std::fs::{self, File, TryLockError};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::{env, io};

use crate::message::{Level, Message, display_path};
use crate::paths;
use crate::report::Reporter;
use crate::source::is_stdin;
use crate::version_control::repository_root;

/// Held from before the first read until after the last write.
pub(crate) struct Lock {
    folders: Vec<PathBuf>,
    _handles: Vec<File>,
}

impl Lock {
    /// Locks the checkouts around the paths of a command line, where no path means the working folder.
    pub(crate) fn on(paths: &[PathBuf], reporter: &Reporter) -> Self {
        let folders = common_ancestors(checkouts(paths));
        let mut handles = Vec::new();
        let mut has_waited = false;
        for folder in &folders {
            let above: Vec<_> = folder.ancestors().collect();
            for level in above.into_iter().rev() {
                let mut announce = || {
                    if !std::mem::replace(&mut has_waited, true) {
                        let text = format!("waiting for another toxfmt to finish in {}", display_path(level));
                        reporter.message(&Message::new(Level::Info, "waiting", text));
                    }
                };
                let is_own = level == folder;
                let held = take(File::open(level), is_own, &mut announce)
                    .or_else(|_| take(stand_in(level), is_own, &mut announce));
                match held {
                    Ok(handle) => handles.push(handle),
                    Err(error) if is_own => reporter.message(&cannot_lock(folder, &error)),
                    Err(_) => {}
                }
            }
        }
        Self { folders, _handles: handles }
    }

    /// Whether no other run can be at work in `folder`, which is without links.
    pub(super) fn covers(&self, folder: &Path) -> bool {
        self.folders.iter().any(|locked| folder.starts_with(locked))
    }
}

/// The real folder of each path. A file that is gone still has one, and a run that was killed may have left work there.
pub(super) fn folders_of(paths: &[PathBuf]) -> BTreeSet<PathBuf> {
    let here = [PathBuf::from(".")];
    let named = if paths.is_empty() { &here } else { paths }.iter().filter(|path| !is_stdin(path));
    let typed: BTreeSet<_> =
        named.filter_map(|path| if path.is_dir() { Some(&**path) } else { path.parent() }).collect();
    typed.into_iter().filter_map(|folder| paths::real(folder).ok()).collect()
}

fn checkouts(paths: &[PathBuf]) -> BTreeSet<PathBuf> {
    folders_of(paths).iter().map(|folder| repository_root(folder).unwrap_or(folder).to_owned()).collect()
}

/// One folder for each drive, since a lock for each of a thousand projects would use up the process's handles.
fn common_ancestors(folders: BTreeSet<PathBuf>) -> Vec<PathBuf> {
    let mut common: Vec<PathBuf> = Vec::new();
    for folder in folders {
        let shared = common.last().and_then(|last| folder.ancestors().find(|above| last.starts_with(above)));
        if shared.is_some() {
            common.pop();
        }
        common.push(shared.unwrap_or(&folder).to_owned());
    }
    common
}

fn take(handle: io::Result<File>, is_exclusive: bool, announce: &mut impl FnMut()) -> io::Result<File> {
    let handle = handle?;
    match if is_exclusive { handle.try_lock() } else { handle.try_lock_shared() } {
        Ok(()) => {}
        Err(TryLockError::Error(error)) => return Err(error),
        Err(TryLockError::WouldBlock) => {
            announce();
            if is_exclusive { handle.lock() } else { handle.lock_shared() }?;
        }
    }
    Ok(handle)
}

/// Windows and some network file systems cannot lock a folder, so an empty temporary file stands for it. The file is
/// no lock by itself, and it stays because deleting it would let two runs lock two different files.
fn stand_in(folder: &Path) -> io::Result<File> {
    let mut hasher = DefaultHasher::new();
    folder.hash(&mut hasher);
    let locks = env::temp_dir().join("toxfmt-locks");
    fs::create_dir_all(&locks)?;
    File::options().read(true).write(true).create(true).truncate(false).open(locks.join(hasher.finish().to_string()))
}

fn cannot_lock(folder: &Path, error: &io::Error) -> Message {
    let text = format!("cannot lock {}: {}", display_path(folder), error.kind());
    Message::new(Level::Warning, "no-lock", text).with_remedy("start no other toxfmt there until this one has ended")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn several_checkouts_take_one_lock_above_them_all() {
        let common = |folders: &[&str]| common_ancestors(folders.iter().map(PathBuf::from).collect());
        assert_eq!(common(&["/src/a"]), [Path::new("/src/a")]);
        assert_eq!(common(&["/src/a", "/src/a/b", "/src/c/d"]), [Path::new("/src")]);
        assert_eq!(common(&["/src/a", "/srv"]), [Path::new("/")]);
    }
}
