//! Works out a file's reach: the project that it lies in, and the projects that a workflow serves.

use super::reach::Reach;
use crate::path;
use crate::repository::Repository;

pub(super) fn reach_of(repository: &Repository, file: &str, text: &str, name: &str) -> Reach {
    let home = project_of(repository, path::folder(file)).map(str::to_owned);
    let served = file.starts_with(".github/workflows/").then(|| served(repository, file, text, name)).flatten();
    Reach { home, served }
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
