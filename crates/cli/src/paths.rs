//! Paths as each platform's users type and read them.

use std::io;
use std::path::{Path, PathBuf};

/// The absolute path without links. An empty path is the working folder.
pub(crate) fn real(path: &Path) -> io::Result<PathBuf> {
    // On Windows the standard library's answer starts with `\\?\`, which neither people nor most programs take.
    dunce::canonicalize(if path.as_os_str().is_empty() { Path::new(".") } else { path })
}
