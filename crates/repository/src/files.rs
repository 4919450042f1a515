//! The paths and texts of a repository, and the projects among them.

use std::collections::{BTreeMap, BTreeSet};

use crate::origin::Origin;
use crate::path;

#[derive(Debug, Default)]
pub struct Files {
    pub(crate) texts: BTreeMap<String, String>,
    /// Every file, but for those that are migrated by now.
    pub(crate) paths: BTreeSet<String>,
    /// The folders that have a tox configuration.
    projects: BTreeSet<String>,
}

impl Files {
    pub(crate) fn new<'a>(paths: impl IntoIterator<Item = &'a str>, texts: BTreeMap<String, String>) -> Self {
        let configures_tox = |(file, text): &(&String, &String)| match path::name(file) {
            "setup.cfg" => text.contains("[tox:tox]"),
            "pyproject.toml" => text.contains("[tool.tox"),
            name => name.eq_ignore_ascii_case("tox.ini") || name == "tox.toml",
        };
        let projects = texts.iter().filter(configures_tox).map(|(file, _)| path::folder(file).to_owned()).collect();
        Self { paths: paths.into_iter().map(str::to_owned).collect(), projects, texts }
    }

    pub(crate) fn text(&self, file: &str) -> Option<&str> {
        self.texts.get(file).map(String::as_str)
    }

    pub(crate) fn files(&self) -> impl Iterator<Item = (&str, &str)> {
        self.texts.iter().map(|(file, text)| (file.as_str(), text.as_str()))
    }

    /// As one of [`Self::files`].
    pub(crate) fn file(&self, file: &str) -> Option<(&str, &str)> {
        self.texts.get_key_value(file).map(|(file, text)| (file.as_str(), text.as_str()))
    }

    pub(crate) fn files_below(&self, folder: &str) -> impl Iterator<Item = (&str, &str)> {
        let from_there = self.texts.range(format!("{folder}/")..).map(|(file, text)| (file.as_str(), text.as_str()));
        from_there.take_while(move |(file, _)| path::below(folder, file).is_some())
    }

    pub(crate) fn paths(&self) -> impl Iterator<Item = &str> {
        self.paths.iter().map(String::as_str)
    }

    /// The paths that start with `start`.
    pub(crate) fn paths_from(&self, start: String) -> impl Iterator<Item = &str> {
        self.paths.range(start.clone()..).map(String::as_str).take_while(move |file| file.starts_with(&start))
    }

    pub(crate) fn has(&self, file: &str) -> bool {
        self.paths.contains(file)
    }

    /// False for the root.
    pub(crate) fn has_folder(&self, folder: &str) -> bool {
        self.paths_from(format!("{folder}/")).next().is_some()
    }

    pub(crate) fn projects(&self) -> impl Iterator<Item = &str> {
        self.projects.iter().map(String::as_str)
    }

    pub(crate) fn is_project(&self, folder: &str) -> bool {
        self.projects.contains(folder)
    }

    /// The folder whose configuration tox finds when it starts in `folder`. `own` counts as having one.
    pub(crate) fn project_at<'a>(&self, folder: &'a str, own: &str) -> Option<&'a str> {
        path::upwards(folder).find(|folder| *folder == own || self.is_project(folder))
    }

    /// Whether `own` is the only project, test data and the like aside.
    pub(crate) fn has_only(&self, own: &str) -> bool {
        self.projects.iter().all(|folder| folder == own || Origin::of_project(folder).is_some())
    }
}

/// Whether `file` lies in test data, a template or vendored code that the project in `folder` is no part of.
pub(crate) fn is_foreign(file: &str, folder: &str) -> bool {
    let from_shared = path::upwards(folder).find_map(|shared| path::below(shared, file)).unwrap_or(file);
    Origin::of_file(path::folder(from_shared)).is_some()
}
