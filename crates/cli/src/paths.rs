//! Paths as each platform's users type and read them.

use std::io;
use std::path::{Path, PathBuf};

/// The absolute path without links. An empty path is the working folder.
pub(crate) fn real(path: &Path) -> io::Result<PathBuf> {
    // On Windows the standard library's answer starts with `\\?\`, which neither people nor most programs take.
    dunce::canonicalize(if path.as_os_str().is_empty() { Path::new(".") } else { path })
}

/// As [`real`], for a file that need not exist, or is itself a link.
pub(crate) fn located(path: &Path) -> Option<PathBuf> {
    Some(real(path.parent()?).ok()?.join(path.file_name()?))
}

/// A real path without the working folder, if it lies below that.
pub(crate) fn from_here(path: &Path) -> &Path {
    real(Path::new(".")).ok().and_then(|here| path.strip_prefix(here).ok()).unwrap_or(path)
}
