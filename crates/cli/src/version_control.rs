//! Where a checkout begins, and where git keeps its own files.

use std::fs;
use std::path::{Path, PathBuf};

/// The nearest folder, from `folder` upwards, that is under version control.
pub(crate) fn repository_root(folder: &Path) -> Option<&Path> {
    folder.ancestors().find(|above| above.join(".git").exists() || above.join(".hg").is_dir())
}

/// git's folder for the checkout at `root`. In a linked work tree or a submodule, `.git` is a file that names it.
pub(crate) fn git_folder(root: &Path) -> Option<PathBuf> {
    let mut git = root.join(".git");
    if git.is_file() {
        git = root.join(fs::read_to_string(&git).ok()?.strip_prefix("gitdir:")?.trim());
    }
    git.join("HEAD").is_file().then_some(git)
}
