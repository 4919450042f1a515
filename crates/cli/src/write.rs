//! Atomic writes: whatever goes wrong, a file holds either all of its old bytes or all of its new ones.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::Path;

use tempfile::NamedTempFile;

use crate::failure::{Failure, FailureKind};
use crate::message::{Place, display_path};

/// A file is staged under this prefix and six random letters or digits.
const STAGED_PREFIX: &str = ".toxfmt-";
const STAGED_RANDOM_BYTES: usize = 6;

/// Replaces the content of the file at `path`, or of the file that it links to, and keeps its permissions.
/// A file that has these bytes already is not touched.
pub(crate) fn replace(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    try_replace(path, bytes).map_err(|error| Failure::io("write", path, &error))
}

/// Makes a new file, and never overwrites one. It gets the permissions of the file `like`, or the usual ones.
pub(crate) fn create(path: &Path, bytes: &[u8], like: Option<&Path>) -> Result<(), Failure> {
    try_create(path, bytes, like).map_err(|error| {
        if error.kind() != io::ErrorKind::AlreadyExists {
            return Failure::io("write", path, &error);
        }
        let name = display_path(path);
        Failure::new(FailureKind::TargetExists, format!("{name} exists"), "move it away").at(Place::file(name))
    })
}

/// Puts a real file in the place of the link at `path`.
pub(crate) fn replace_link(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    let replaced = stage(path, bytes, fs::metadata(path).ok().as_ref()).and_then(|staged| Ok(staged.persist(path)?));
    replaced.map(drop).map_err(|error| Failure::io("write", path, &error))
}

/// Makes `path` a symbolic link to `target`, whatever it was.
pub(crate) fn link(path: &Path, target: &Path) -> Result<(), Failure> {
    #[cfg(unix)]
    use std::os::unix::fs::symlink;
    #[cfg(windows)]
    use std::os::windows::fs::symlink_file as symlink;
    let linked = staged_beside(path, |staged| symlink(target, staged)).and_then(|staged| Ok(staged.persist(path)?));
    linked.map_err(|error| Failure::io("write", path, &error))
}

/// Deletes what a killed process had staged for `path`. The caller holds the lock, so no live run is staging there.
pub(crate) fn remove_leftovers(path: &Path) {
    let is_staged = |name: &str| {
        let random = name.strip_prefix(STAGED_PREFIX).unwrap_or_default();
        random.len() == STAGED_RANDOM_BYTES && random.bytes().all(|byte| byte.is_ascii_alphanumeric())
    };
    // A write through a link is staged beside the link's target.
    for file in [path.to_owned()].into_iter().chain(fs::canonicalize(path)) {
        let entries = file.parent().and_then(|folder| fs::read_dir(folder).ok()).into_iter().flatten().flatten();
        for entry in entries.filter(|entry| entry.file_name().to_str().is_some_and(is_staged)) {
            // It is only litter, so a failure is no reason to stop.
            let _ = fs::remove_file(entry.path());
        }
    }
}

fn try_replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let target = fs::canonicalize(path)?;
    let old = fs::metadata(&target)?;
    if !old.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    if old.len() == bytes.len() as u64 && fs::read(&target)? == bytes {
        return Ok(());
    }
    // Renaming needs only the folder's permission, and would override the file's.
    File::options().write(true).open(&target)?;
    stage(&target, bytes, Some(&old))?.persist(&target)?;
    Ok(())
}

fn try_create(path: &Path, bytes: &[u8], like: Option<&Path>) -> io::Result<()> {
    let model = like.map(fs::metadata).transpose()?;
    stage(path, bytes, model.as_ref())?.persist_noclobber(path)?;
    Ok(())
}

/// A complete copy of the new file, on disk beside `target`. It is removed when it is dropped.
fn stage(target: &Path, bytes: &[u8], model: Option<&Metadata>) -> io::Result<NamedTempFile> {
    let mut staged = staged_beside(target, |path| File::create_new(path))?;
    if let Some(model) = model {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only root may give a file away, and only a member may give it to a group.
            let _ = fchown(staged.as_file(), Some(model.uid()), None);
            let _ = fchown(staged.as_file(), None, Some(model.gid()));
        }
        staged.as_file().set_permissions(model.permissions())?;
    }
    staged.as_file_mut().write_all(bytes)?;
    staged.as_file().sync_all()?;
    Ok(staged)
}

fn staged_beside<T>(target: &Path, make: impl FnMut(&Path) -> io::Result<T>) -> io::Result<NamedTempFile<T>> {
    let folder = target.parent().unwrap_or(Path::new("."));
    tempfile::Builder::new().prefix(STAGED_PREFIX).rand_bytes(STAGED_RANDOM_BYTES).make_in(folder, make)
}
