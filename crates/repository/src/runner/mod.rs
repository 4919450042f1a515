//! The tox that a project really runs, and whether it can run the result of a migration.

mod calls;
mod ci;
mod limit;

mod pins;
mod requirement;
mod script;
#[cfg(test)]
mod tests;
mod verdict;

use std::ops::RangeInclusive;

use toxfmt_tox::release::Release;

use self::calls::Calls;
use self::limit::Limit;
pub use self::verdict::Verdict;
use crate::finding::Report;
use crate::migration::Migration;
use crate::origin::Origin;
use crate::path;
use crate::repository::{Repository, is_foreign};

/// How a repository runs tox.
#[derive(Debug, Default)]
pub struct Runners {
    /// Everything that keeps tox from being the newest.
    limits: Vec<Limit>,
    calls: Vec<Calls>,
}

impl Runners {
    pub fn find(repository: &Repository) -> Self {
        let files = || repository.files().filter(|(_, text)| text.contains("tox"));
        let pins = files().flat_map(|(file, text)| pins::find(file, text));
        let limits = pins.chain(files().flat_map(|(file, text)| ci::find(repository, file, text))).collect();
        Self { limits, calls: calls::find(repository) }
    }

    /// Whether the project of `source` is run with `tox -e ALL` or `tox -f`, which follow the order of its tables.
    pub fn rely_on_order(&self, repository: &Repository, source: &str) -> bool {
        self.calls.iter().any(|calls| calls.rely_on_order && can_serve(repository, path::folder(source), &calls.file))
    }

    /// For a result that is exact only for the names that it lists: the calls of any other name.
    pub fn unlisted_calls(&self, repository: &Repository, migration: &Migration) -> Vec<Report> {
        let own = self.calls.iter().filter(|calls| can_serve(repository, migration.folder(), &calls.file));
        own.flat_map(|calls| calls.unlisted(migration)).collect()
    }

    /// `floor` is the lowest tox that reads the result, and `gap` the later ones that would not find it.
    pub fn verdict(
        &self,
        repository: &Repository,
        migration: &Migration,
        floor: Release,
        gap: Option<&RangeInclusive<Release>>,
    ) -> Verdict {
        let limits: Vec<_> =
            self.limits.iter().filter(|limit| applies(repository, migration.folder(), limit)).collect();
        verdict::judge(&limits, migration, floor, gap)
    }
}

/// Whether `file` belongs to the project in `folder`, or to the repository around it.
fn can_serve(repository: &Repository, folder: &str, file: &str) -> bool {
    let project = repository.project_at(path::folder(file), folder);
    project.is_none_or(|project| path::upwards(folder).any(|above| above == project)) && !is_foreign(file, folder)
}

fn applies(repository: &Repository, folder: &str, limit: &Limit) -> bool {
    let project = repository.project_at(path::folder(&limit.file), folder);
    if !can_serve(repository, folder, &limit.file) {
        return false;
    }
    let works_in = |folder: &str| limit.working_folders.iter().any(|working| working == folder);
    let is_named = || repository.text(&limit.file).is_some_and(|text| text.contains(path::name(folder)));
    let is_another = |working: &String| repository.is_project(working) || Origin::of_file(working).is_some();
    match &limit.working_folders[..] {
        _ if works_in(folder) => true,
        folders if !folders.is_empty() && folders.iter().all(is_another) => false,
        _ if project == Some(folder) => true,
        // The pins at the root of a monorepo serve its packages, but a job serves those that it names.
        _ => is_named() || Origin::of_project(folder).is_none() && (limit.is_pin() || repository.has_only(folder)),
    }
}
