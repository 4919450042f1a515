//! The files of a repository that may bear on tox.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use memchr::memmem::Finder;

use crate::facts::{Facts, Obstacle};
use crate::files::Files;
use crate::lists::list::List;
use crate::lists::read::{is_owned, read as read_lists};
use crate::mentions::occurrence::{Occurrence, occurrences};
use crate::mentions::reach::Reaches;
use crate::migration::is_metadata;
use crate::role::Role;
use crate::{path, role};

/// Larger files are data, but for lock files.
const MOST_BYTES: u64 = 1 << 20;
const MOST_BYTES_OF_A_LOCK: u64 = 16 << 20;
/// They matter even if they never name tox.
const ALWAYS: [&str; 7] =
    ["MANIFEST.in", "pyproject.toml", "setup.cfg", "setup.py", "Cargo.toml", ".python-version", ".dockerignore"];

/// Picks the few files whose text a [`Repository`] needs.
pub struct Sieve {
    needles: Vec<Finder<'static>>,
    names: Vec<Finder<'static>>,
}

impl Sieve {
    /// `names` are those of the files to be migrated.
    pub fn new<'a>(names: impl IntoIterator<Item = &'a str>) -> Self {
        let names: BTreeSet<_> = names.into_iter().collect();
        let others = names.iter().copied().filter(|name| !name.contains("tox") && *name != "pyproject.toml");
        let finder = |needle| Finder::new(needle).into_owned();
        let needles = ["tox", "TOX", "Tox", "*.ini", "testenv"].into_iter().chain(others).map(finder).collect();
        // The other two stay, and large files such as locks name them for other reasons.
        Self { needles, names: names.into_iter().filter(|name| !is_metadata(name)).map(finder).collect() }
    }

    /// Whether a file can need an edit without having the name of the one that is migrated.
    pub fn is_configuration(file: &str) -> bool {
        is_owned(file)
    }

    /// Whether a text has the name of a file that is migrated.
    pub fn finds_name(&self, text: &[u8]) -> bool {
        self.names.iter().any(|name| name.find(text).is_some())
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
            || is_owned(file)
            // These lead to other files, or pin what tox needs.
            || name == "Makefile" || name.ends_with(".mk") || name.contains("gitlab-ci") || role::is_requirements(file)
            || role::is_yaml(file) && (file.starts_with(".github/") || name.starts_with(".pre-commit"))
            || self.needles.iter().any(|needle| needle.find(text).is_some())
    }
}

#[derive(Debug, Default)]
pub struct Repository {
    files: Files,
    /// One for each of the texts.
    digests: BTreeMap<String, Digest>,
    reaches: Mutex<Reaches>,
    facts: OnceLock<Facts>,
}

/// What has been read from a text, kept because each project of a monorepo asks for it.
#[derive(Debug, Default)]
struct Digest {
    role: OnceLock<Role>,
    lists: OnceLock<Result<Vec<List>, Obstacle>>,
    /// Those of the first name that was asked for. Most runs migrate files of one name.
    occurrences: OnceLock<(String, Vec<Occurrence>)>,
}

/// A repository is its files, and what has been read from them.
impl std::ops::Deref for Repository {
    type Target = Files;

    fn deref(&self) -> &Files {
        &self.files
    }
}

impl Repository {
    /// Takes the path of every file that version control does not ignore, and the texts that a [`Sieve`] keeps.
    pub fn new<'a>(files: impl IntoIterator<Item = &'a str>, texts: BTreeMap<String, String>) -> Self {
        let digests = texts.keys().map(|file| (file.clone(), Digest::default())).collect();
        Self { files: Files::new(files, texts), digests, ..Self::default() }
    }

    pub fn text(&self, file: &str) -> Option<&str> {
        self.files.text(file)
    }

    /// What it runs. The files are read when this is first asked.
    pub fn facts(&self) -> &Facts {
        self.facts.get_or_init(|| Facts::read(self))
    }

    /// Records an edit, so that the next migration builds on it.
    pub fn set_text(&mut self, file: &str, text: String) {
        self.files.texts.insert(file.to_owned(), text);
        self.digests.insert(file.to_owned(), Digest::default());
        self.add(file);
        self.reaches().forget(file);
        self.refresh_facts(file);
    }

    fn refresh_facts(&mut self, file: &str) {
        if let Some(facts) = self.facts.get_mut() {
            facts.refresh(&self.files, file);
        }
    }

    /// A copy in which some files have another text or, with `None`, are absent.
    pub fn with_changes(&self, changes: impl IntoIterator<Item = (String, Option<String>)>) -> Self {
        let (mut texts, mut paths) = (self.files.texts.clone(), self.files.paths.clone());
        for (file, text) in changes {
            if text.is_some() {
                paths.insert(file.clone())
            } else {
                paths.remove(&file)
            };
            match text {
                Some(text) => texts.insert(file, text),
                None => texts.remove(&file),
            };
        }
        Self::new(paths.iter().map(String::as_str), texts)
    }

    /// Records that a migration has taken a file away.
    pub fn remove(&mut self, file: &str) {
        self.files.texts.remove(file);
        self.digests.remove(file);
        self.files.paths.remove(file);
        self.refresh_facts(file);
    }

    /// Records that a migration has made a file.
    pub fn add(&mut self, file: &str) {
        self.files.paths.insert(file.to_owned());
    }

    pub(crate) fn role(&self, file: &str) -> Role {
        let is_python =
            |text: &str| text.starts_with("#!") && text.lines().next().is_some_and(|line| line.contains("python"));
        let read = || if self.text(file).is_some_and(is_python) { Role::Code } else { Role::of(file) };
        self.digests.get(file).map_or_else(read, |digest| *digest.role.get_or_init(read))
    }

    pub(crate) fn reaches(&self) -> MutexGuard<'_, Reaches> {
        self.reaches.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn lists(&self, file: &str) -> Result<&[List], Obstacle> {
        let Some(digest) = self.digests.get(file) else { return Ok(&[]) };
        digest.lists.get_or_init(|| read_lists(file, self.text(file).unwrap_or_default())).as_deref().map_err(|it| *it)
    }

    /// The places in `file` that have the name `name`.
    pub(crate) fn occurrences(&self, file: &str, name: &str) -> Cow<'_, [Occurrence]> {
        let find = || occurrences(self.text(file).unwrap_or_default(), name);
        match self.digests.get(file).map(|digest| digest.occurrences.get_or_init(|| (name.to_owned(), find()))) {
            Some((kept_for, found)) if kept_for == name => Cow::Borrowed(found),
            _ => Cow::Owned(find()),
        }
    }
}
