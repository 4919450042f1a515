//! The files that a walk misses because .gitignore matches them. git itself ignores only those that it does not track.

use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::version_control::git_folder;

/// Relative to `root`. There are none without git's index, and an error means that git could not list it.
pub(super) fn files(root: &Path) -> io::Result<Vec<PathBuf>> {
    let has_index = git_folder(root).is_some_and(|git| git.join("index").is_file());
    if has_index { list(root, &[]) } else { Ok(Vec::new()) }
}

/// The untracked files that git ignores, but for those in an ignored folder, which no exception can let in.
pub(super) fn ignored(root: &Path) -> Vec<PathBuf> {
    let options = ["--others", "--ignored", "--exclude-standard", "--directory"];
    git_folder(root).and_then(|_| list(root, &options).ok()).unwrap_or_default()
}

fn list(root: &Path, options: &[&str]) -> io::Result<Vec<PathBuf>> {
    let mut git = Command::new("git");
    // A checkout's settings can name a program for git to run, and a hook's variables another checkout.
    git.arg("-C").arg(root).args(["-c", "core.fsmonitor=false", "ls-files", "-z"]).args(options).stdin(Stdio::null());
    let output = git.env_remove("GIT_DIR").env_remove("GIT_WORK_TREE").env_remove("GIT_INDEX_FILE").output()?;
    if !output.status.success() {
        return Err(io::Error::other(
            String::from_utf8_lossy(&output.stderr).lines().next().unwrap_or_default().to_owned(),
        ));
    }
    Ok(output.stdout.split(|byte| *byte == 0).filter(|path| !path.is_empty()).map(path_of).collect())
}

#[cfg(unix)]
fn path_of(bytes: &[u8]) -> PathBuf {
    <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into()
}

#[cfg(not(unix))]
fn path_of(bytes: &[u8]) -> PathBuf {
    String::from_utf8_lossy(bytes).into_owned().into()
}
