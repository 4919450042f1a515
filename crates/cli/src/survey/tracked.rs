//! The files that git tracks. A walk misses those that .gitignore matches, though git ignores only untracked files.

use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::version_control::git_folder;

/// Relative to `root`. There are none without git's index, and an error means that git could not list it.
pub(super) fn files(root: &Path) -> io::Result<Vec<PathBuf>> {
    if !git_folder(root).is_some_and(|git| git.join("index").is_file()) {
        return Ok(Vec::new());
    }
    let mut git = Command::new("git");
    // A checkout's settings can name a program for git to run, and a hook's variables another checkout.
    git.arg("-C").arg(root).args(["-c", "core.fsmonitor=false", "ls-files", "-z"]).stdin(Stdio::null());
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
