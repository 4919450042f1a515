//! What the tests share: scratch projects, finished runs, and real Python tools.

mod project;
mod python;
mod run;

use std::path::{Path, PathBuf};

pub(crate) use project::Project;
#[cfg(unix)]
pub(crate) use python::real_python;
pub(crate) use python::{PythonTools, TOX, ToxRelease};
pub(crate) use run::Run;

/// The binary under test.
pub(crate) const TOXFMT: &str = env!("CARGO_BIN_EXE_toxfmt");

/// A path below the root of the repository.
pub(crate) fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap().join(path)
}

/// A file or folder below `tests/fixtures`.
pub(crate) fn fixture(path: &str) -> PathBuf {
    let path = repository("tests/fixtures").join(path);
    assert!(path.exists(), "no fixture at {}", path.display());
    path
}
