//! Walks of folders, kept so that the search for configurations and the search for mentions share one.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::failure::Failure;
use crate::walk;

#[derive(Default)]
pub(crate) struct Listings(BTreeMap<PathBuf, Rc<[PathBuf]>>);

impl Listings {
    /// The files that git does not ignore, relative to `folder`. Only the first walk gives its failures.
    pub(crate) fn below(&mut self, folder: &Path) -> (Rc<[PathBuf]>, Vec<Failure>) {
        let mut failures = Vec::new();
        let files = self.0.entry(folder.canonicalize().unwrap_or_else(|_| folder.to_owned())).or_insert_with(|| {
            let paths = walk::files(folder, |_| true)
                .into_iter()
                .filter_map(|found| found.map_err(|failure| failures.push(failure)).ok());
            paths.filter_map(|path| Some(path.strip_prefix(folder).ok()?.to_owned())).collect()
        });
        (Rc::clone(files), failures)
    }
}

/// A relative path as the repository crate takes it.
pub(crate) fn slashed(path: &Path) -> String {
    path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}
