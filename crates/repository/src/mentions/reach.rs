//! Which projects a file can concern. Each project of a monorepo asks this of each file, so the answer is kept: reading
//! every workflow again for every package would take time with the square of their number.

use crate::migration::Migration;
use crate::path;
use crate::repository::Repository;

#[derive(Debug)]
pub(crate) struct Reach {
    /// The name of the source for which `served` was worked out.
    name: String,
    /// The project whose folder the file lies in.
    home: Option<String>,
    /// For a workflow that certainly works only in some projects, those.
    served: Option<Vec<String>>,
}

impl Reach {
    pub(crate) fn of(repository: &Repository, file: &str, text: &str, name: &str) -> Self {
        let home = project_of(repository, path::folder(file)).map(str::to_owned);
        let served = file.starts_with(".github/workflows/").then(|| served(repository, file, text, name)).flatten();
        Self { name: name.to_owned(), home, served }
    }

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

fn project_of<'a>(repository: &Repository, folder: &'a str) -> Option<&'a str> {
    path::upwards(folder).find(|folder| repository.is_project(folder))
}

/// `None` if anything in the workflow could reach a project that it does not name: a wildcard, a variable, an override,
/// a call in an unknown folder, or a caller of its own.
fn served(repository: &Repository, file: &str, text: &str, name: &str) -> Option<Vec<String>> {
    let is_computed = |path: &str| path.contains(['*', '?', '$', '%', '{']);
    let names_any = repository.occurrences(file, name).iter().any(|found| is_computed(found.folders(text)));
    if names_any || text.contains("testenv") || text.contains("TOX_") {
        return None;
    }
    let (mut folders, mut calls_tox) = (Vec::new(), false);
    for (entry, reading) in repository.facts().readings_of(file) {
        if entry != file || !reading.unread.is_empty() || !reading.definitions.is_empty() {
            return None;
        }
        calls_tox |= !reading.tox_calls.is_empty();
        for call in &reading.tox_calls {
            folders.push(call.known_start()?.to_owned());
        }
        for call in &reading.calls {
            folders.push(call.folder.clone().filter(|_| !call.site.is_assumed)?);
        }
    }
    for list in repository.lists(file).ok()? {
        for (place, has_wildcard) in list.places()? {
            // A pattern that starts above the packages can cover any of them.
            let is_broad = has_wildcard || place.is_empty() || repository.has_folder(&place);
            if is_broad && project_of(repository, &place).is_none_or(str::is_empty) {
                return None;
            }
            folders.push(place);
        }
    }
    let projects = folders.iter().filter_map(|folder| project_of(repository, folder)).filter(|it| !it.is_empty());
    calls_tox.then(|| projects.map(str::to_owned).collect())
}
