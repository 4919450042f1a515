//! What builds a package's sdist.

use crate::path;
use crate::repository::Repository;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Backend {
    Setuptools,
    /// With a plugin that starts from every file that git tracks.
    SetuptoolsWithGit,
    /// Ships only the package and the files of its own list, as flit and Poetry do.
    ListsFiles,
    /// Ships what git does not ignore, as hatchling does; or there is no package.
    Other,
}

impl Backend {
    pub(super) fn of(repository: &Repository, folder: &str) -> Self {
        let texts = ["pyproject.toml", "setup.py", "setup.cfg"].map(|name| repository.text(&path::join(folder, name)?));
        let has = |parts: &[&str]| texts.iter().flatten().any(|text| parts.iter().any(|part| text.contains(part)));
        let named = texts[0].and_then(|text| text.lines().find(|line| line.trim_start().starts_with("build-backend")));
        match named {
            Some(line) if ["flit", "poetry", "pdm", "uv_build"].iter().any(|name| line.contains(name)) => {
                Self::ListsFiles
            }
            Some(line) if !line.contains("setuptools") && !line.contains("pbr") && !has(&["backend-path"]) => {
                Self::Other
            }
            _ if has(&["setuptools_scm", "setuptools-scm", "pbr"]) => Self::SetuptoolsWithGit,
            _ if has(&["setuptools", "[project]", "[metadata]"]) => Self::Setuptools,
            _ => Self::Other,
        }
    }
}
