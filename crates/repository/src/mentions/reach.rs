//! Which files can concern a project. Each project of a monorepo asks this, so the answers are kept and indexed: to look
//! at every workflow for every package would take time with the square of their number.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use aho_corasick::AhoCorasick;

use crate::files::Files;
use crate::migration::Migration;
use crate::path;

/// The projects that one file can concern without naming them.
#[derive(Debug)]
pub(crate) struct Reach {
    /// The project whose folder the file lies in.
    pub(super) home: Option<String>,
    /// For a workflow that certainly works only in some projects, those.
    pub(super) served: Option<Vec<String>>,
}

impl Reach {
    /// A file of another project, and a workflow for others, has to name the way to the source.
    fn may_concern(&self, folder: &str, file: &str, text: &str) -> bool {
        let is_around = |project: &String| project == folder || path::below(project, folder).is_some();
        self.home.as_ref().is_none_or(is_around)
            && self.served.as_ref().is_none_or(|projects| projects.iter().any(is_around))
            || text.contains(path::name(folder))
            || path::below(folder, file).is_some() && text.contains("..")
    }
}

/// The reach of each file, for sources of one name.
#[derive(Debug)]
struct Index {
    reaches: HashMap<String, Reach>,
    /// The files that may concern the project in a folder, and those below it. A file that has changed may still stand
    /// at its old places, here and in `by_name`.
    by_folder: HashMap<String, BTreeSet<String>>,
    /// The files that have the name of a project's folder.
    by_name: HashMap<String, BTreeSet<String>>,
    /// Those names, and what finds them all in one pass. `None` if they are too many for that.
    names: Option<(Vec<String>, AhoCorasick)>,
    /// The files that are yet to be indexed as they are now.
    changed: BTreeSet<String>,
}

/// By the name of the source.
#[derive(Debug, Default)]
pub(crate) struct Reaches(HashMap<String, Index>);

impl Reaches {
    pub(crate) fn forget(&mut self, file: &str) {
        self.0.values_mut().for_each(|index| _ = index.changed.insert(file.to_owned()));
    }

    /// In order of path. `find` is asked once for each file and its text.
    pub(crate) fn concerning<'a>(
        &mut self,
        files: &'a Files,
        migration: &Migration,
        find: impl Fn(&str, &str) -> Reach,
    ) -> Vec<(&'a str, &'a str)> {
        let folder = migration.folder();
        if folder.is_empty() {
            return files.files().collect();
        }
        let index = self.0.entry(migration.name().to_owned()).or_insert_with(|| Index::new(files));
        for file in std::mem::take(&mut index.changed) {
            if let Some(text) = files.text(&file) {
                index.add(&file, text, find(&file, text));
            }
        }
        let candidates = index.candidates(files, folder).unwrap_or_else(|| files.files().collect());
        let concerns = |&(file, text): &(&str, &str)| {
            index.reaches.get(file).is_none_or(|reach| reach.may_concern(folder, file, text))
        };
        candidates.into_iter().filter(concerns).collect()
    }
}

impl Index {
    fn new(files: &Files) -> Self {
        let names: BTreeSet<_> = files.projects().map(path::name).filter(|name| !name.is_empty()).collect();
        let names: Vec<_> = names.into_iter().map(str::to_owned).collect();
        Self {
            reaches: HashMap::new(),
            by_folder: HashMap::new(),
            by_name: HashMap::new(),
            names: AhoCorasick::new(&names).ok().map(|finder| (names, finder)),
            changed: files.files().map(|(file, _)| file.to_owned()).collect(),
        }
    }

    fn add(&mut self, file: &str, text: &str, reach: Reach) {
        let home = [reach.home.clone().unwrap_or_default()];
        for folder in reach.served.as_deref().unwrap_or(&home) {
            self.by_folder.entry(folder.clone()).or_default().insert(file.to_owned());
        }
        if let Some((names, finder)) = &self.names {
            let found: BTreeSet<_> = finder.find_overlapping_iter(text).map(|it| it.pattern().as_usize()).collect();
            for at in found {
                self.by_name.entry(names[at].clone()).or_default().insert(file.to_owned());
            }
        }
        self.reaches.insert(file.to_owned(), reach);
    }

    /// At least the files that concern `folder`. `None` if the index does not know its name.
    fn candidates<'a>(&self, files: &'a Files, folder: &str) -> Option<BTreeMap<&'a str, &'a str>> {
        if self.names.is_none() || !files.is_project(folder) {
            return None;
        }
        let around = path::upwards(folder).filter_map(|above| self.by_folder.get(above));
        let indexed = around.chain(self.by_name.get(path::name(folder))).flatten().map(String::as_str);
        Some(indexed.filter_map(|file| files.file(file)).chain(files.files_below(folder)).collect())
    }
}
