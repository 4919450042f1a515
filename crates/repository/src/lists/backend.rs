//! What a build back end ships without being told.

use super::goal;
use super::list::{Base, Clause, List, Purpose, Shipping};
use super::pattern::{Dialect, Pattern};
use crate::claim::Scene;
use crate::migration::is_metadata;
use crate::notice::{Notice, Problem};
use crate::repository::Repository;
use crate::{path, text};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Backend {
    Setuptools,
    /// With a plugin that starts from every file that git tracks.
    SetuptoolsWithGit,
    /// Ships only the package and the files of its own list, as flit and Poetry do.
    ListsFiles,
    /// Ships what git does not ignore, as hatchling does; or there is no package.
    Other,
}

impl Backend {
    fn of(repository: &Repository, folder: &str) -> Self {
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

/// The clauses that come before the entries of `list`.
pub(super) fn implied(repository: &Repository, list: &List) -> Vec<Clause> {
    let shipped: &[&str] = match (list.shipping, &list.base) {
        (Some(Shipping::Setuptools), Base::Folder(folder)) => match Backend::of(repository, folder) {
            Backend::Setuptools => &["/pyproject.toml", "/setup.cfg"],
            Backend::SetuptoolsWithGit => &["**"],
            Backend::ListsFiles | Backend::Other => &[],
        },
        (Some(Shipping::Sdist), _) if list.purpose == Purpose::Takes => &["/pyproject.toml"],
        _ => &[],
    };
    shipped.iter().map(|glob| Clause::selecting(Pattern::new(Dialect::Rooted, *glob), true)).collect()
}

/// pyproject.toml and setup.cfg are shipped without being listed, and there may be no list to add the target to.
pub(crate) fn unshipped(scene: &Scene) -> Option<Notice> {
    let Scene { repository, migration } = scene;
    let has_list = |name: &&str| {
        let lists = repository.lists(&path::join(migration.folder(), name).unwrap_or_default()).unwrap_or_default();
        let takes_target = |list: &List| !implied(repository, list).is_empty() || goal::carries(list, migration.target);
        lists.iter().any(|list| list.shipping.is_some() && list.purpose == Purpose::Takes && takes_target(list))
    };
    if !is_metadata(migration.name())
        || is_metadata(migration.target)
        || ["MANIFEST.in", "pyproject.toml"].iter().any(has_list)
    {
        return None;
    }
    let has_manifest = match Backend::of(repository, migration.folder()) {
        Backend::Setuptools => true,
        Backend::ListsFiles => false,
        Backend::SetuptoolsWithGit | Backend::Other => return None,
    };
    Some(Notice::new(migration.source, text::line(migration.source_text, 0), Problem::Unshipped { has_manifest }))
}
