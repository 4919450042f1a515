//! Which projects a file can concern. Each project of a monorepo asks this of each file, so the answer is kept: reading
//! every workflow again for every package would take time with the square of their number.

use crate::migration::Migration;
use crate::path;

#[derive(Debug)]
pub(crate) struct Reach {
    /// The name of the source for which `served` was worked out.
    pub(super) name: String,
    /// The project whose folder the file lies in.
    pub(super) home: Option<String>,
    /// For a workflow that certainly works only in some projects, those.
    pub(super) served: Option<Vec<String>>,
}

impl Reach {
    /// A file of another project, and a workflow for others, has to name the way to the source.
    pub(super) fn may_concern(&self, migration: &Migration, file: &str, text: &str) -> bool {
        let folder = migration.folder();
        let is_around = |project: &String| project == folder || path::below(project, folder).is_some();
        let served = self.served.as_ref().filter(|_| self.name == migration.name());
        folder.is_empty()
            || self.home.as_ref().is_none_or(is_around) && served.is_none_or(|projects| projects.iter().any(is_around))
            || text.contains(path::name(folder))
            || path::below(folder, file).is_some() && text.contains("..")
    }
}
