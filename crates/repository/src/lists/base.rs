//! Which folder of the repository a list's paths start from.

use std::cell::OnceCell;

use super::list::{Base, Entry, List};
use crate::claim::Scene;
use crate::path;

/// The repository as a list sees it.
#[derive(Clone)]
pub(super) struct View {
    folder: String,
    /// What the list calls that folder, with a slash unless it is empty.
    prefix: String,
    pub(super) is_certain: bool,
}

impl View {
    fn of(folder: &str, is_certain: bool) -> Self {
        Self { folder: folder.to_owned(), prefix: String::new(), is_certain }
    }

    /// What the list calls a file of the repository; `None` if it is out of its reach.
    pub(super) fn path(&self, file: &str) -> Option<String> {
        Some([&self.prefix, path::below(&self.folder, file)?].concat())
    }
}

/// Each view that `list`, one of the `lists` of `file`, may have. `contexts` keeps what all of them share.
pub(super) fn views(
    scene: &Scene,
    file: &str,
    lists: &[List],
    list: &List,
    contexts: &OnceCell<Vec<View>>,
) -> Vec<View> {
    match &list.base {
        Base::Folder(folder) => vec![View::of(folder, true)],
        Base::Workspace { folder, path, is_callers } => {
            // A workflow that others call checks out their repository, unless it is called from this one.
            let is_called_here = || {
                let call = format!("./{}", path::below(folder, file).unwrap_or(file));
                scene.repository.files().any(|(_, text)| text.contains(&call))
            };
            let prefix = if path.is_empty() { String::new() } else { format!("{path}/") };
            vec![View { prefix, ..View::of(folder, !is_callers || is_called_here()) }]
        }
        Base::Context => contexts.get_or_init(|| likely_contexts(scene, file, lists)).clone(),
        Base::Foreign => Vec::new(),
    }
}

/// The folders that have the most of the files that `file` names.
fn likely_contexts(scene: &Scene, file: &str, lists: &[List]) -> Vec<View> {
    let repository = scene.repository;
    let entries = || lists.iter().flat_map(|list| &list.entries);
    let score = |folder: &str| {
        // A project that this run has migrated already still counts as having its file.
        let is_there = |file: &String| {
            repository.has(file)
                || repository.has_folder(file)
                || path::name(file) == scene.migration.name() && repository.is_project(path::folder(file))
        };
        let source = path::below(folder, scene.migration.source);
        let is_found = |entry: &&Entry| match path::is_glob(&entry.written) {
            true => source.is_some_and(|source| entry.clause.pattern.matches_file(source)),
            // Every folder has `.`, so that says nothing.
            false => path::join(folder, &entry.written).is_some_and(|file| file != folder && is_there(&file)),
        };
        entries().filter(is_found).count()
    };
    let scores: Vec<_> = path::upwards(path::folder(file)).map(|folder| (folder, score(folder))).collect();
    let best = scores.iter().map(|(_, score)| *score).max().unwrap_or_default();
    let likely: Vec<_> = scores.iter().filter(|(_, score)| *score == best).collect();
    likely.iter().map(|(folder, _)| View::of(folder, likely.len() == 1)).collect()
}
