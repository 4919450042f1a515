//! The files of a repository that may bear on tox.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::OnceLock;

use memchr::memmem::Finder;

use crate::facts::Facts;
use crate::origin::Origin;
use crate::{path, role};

/// Larger files are data, but for lock files.
const MOST_BYTES: u64 = 1 << 20;
const MOST_BYTES_OF_A_LOCK: u64 = 16 << 20;
/// They matter even if they never name tox.
const ALWAYS: [&str; 7] =
    ["MANIFEST.in", "pyproject.toml", "setup.cfg", "setup.py", "Cargo.toml", ".python-version", ".dockerignore"];

/// Picks the few files whose text a [`Repository`] needs.
pub struct Sieve(Vec<Finder<'static>>);

impl Sieve {
    /// `names` are those of the files to be migrated.
    pub fn new<'a>(names: impl IntoIterator<Item = &'a str>) -> Self {
        let others = names.into_iter().filter(|name| !name.contains("tox") && *name != "pyproject.toml");
        let needles: BTreeSet<_> = ["tox", "TOX", "Tox", "*.ini", "testenv"].into_iter().chain(others).collect();
        Self(needles.into_iter().map(|needle| Finder::new(needle).into_owned()).collect())
    }

    /// The size up to which a file is worth reading; `None` if it is not worth opening.
    pub fn most_bytes(file: &str) -> Option<u64> {
        let is_lock = path::name(file).contains("lock");
        (!role::is_binary(file)).then_some(if is_lock { MOST_BYTES_OF_A_LOCK } else { MOST_BYTES })
    }

    pub fn keeps(&self, file: &str, text: &[u8]) -> bool {
        let name = path::name(file);
        ALWAYS.contains(&name)
            || name.starts_with("tox")
            || role::is_yaml(file) && (file.starts_with(".github/") || name.starts_with(".pre-commit"))
            || self.0.iter().any(|needle| needle.find(text).is_some())
    }
}

#[derive(Debug, Default)]
pub struct Repository {
    texts: BTreeMap<String, String>,
    /// Every INI file, but for those that are migrated by now.
    ini_files: BTreeSet<String>,
    /// The folders that have a tox configuration.
    projects: BTreeSet<String>,
    facts: OnceLock<Facts>,
}

impl Repository {
    /// Takes the path of every file that version control does not ignore, and the texts that a [`Sieve`] keeps.
    pub fn new<'a>(files: impl IntoIterator<Item = &'a str>, texts: BTreeMap<String, String>) -> Self {
        let is_ini = |file: &&str| role::extension(file).eq_ignore_ascii_case("ini");
        let configures_tox = |(file, text): &(&String, &String)| match path::name(file) {
            "setup.cfg" => text.contains("[tox:tox]"),
            "pyproject.toml" => text.contains("[tool.tox"),
            name => name.eq_ignore_ascii_case("tox.ini") || name == "tox.toml",
        };
        let projects = texts.iter().filter(configures_tox).map(|(file, _)| path::folder(file).to_owned()).collect();
        Self {
            ini_files: files.into_iter().filter(is_ini).map(str::to_owned).collect(),
            projects,
            texts,
            facts: OnceLock::new(),
        }
    }

    pub fn text(&self, file: &str) -> Option<&str> {
        self.texts.get(file).map(String::as_str)
    }

    /// What it runs. The files are read when this is first asked.
    pub fn facts(&self) -> &Facts {
        self.facts.get_or_init(|| Facts::read(self))
    }

    /// Records an edit, so that the next migration builds on it.
    pub fn set_text(&mut self, file: &str, text: String) {
        self.texts.insert(file.to_owned(), text);
        self.facts.take();
    }

    /// A copy in which some files have another text or, with `None`, are absent.
    pub fn with_changes(&self, changes: impl IntoIterator<Item = (String, Option<String>)>) -> Self {
        let mut texts = self.texts.clone();
        for (file, text) in changes {
            match text {
                Some(text) => texts.insert(file, text),
                None => texts.remove(&file),
            };
        }
        Self::new(self.ini_files(), texts)
    }

    /// Records that a migration has taken a file away.
    pub fn remove(&mut self, file: &str) {
        self.texts.remove(file);
        self.ini_files.remove(file);
    }

    pub(crate) fn files(&self) -> impl Iterator<Item = (&str, &str)> {
        self.texts.iter().map(|(file, text)| (file.as_str(), text.as_str()))
    }

    pub(crate) fn ini_files(&self) -> impl Iterator<Item = &str> {
        self.ini_files.iter().map(String::as_str)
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
