//! The files beside a source, as the caller found them.

use std::collections::{BTreeMap, BTreeSet};
use std::io;

use super::{names, tools};

/// What copier and its like take off the name of a file that they render.
pub(super) const TEMPLATE_SUFFIXES: [&str; 4] = [".jinja", ".jinja2", ".j2", ".tmpl"];

/// The names of a folder's files, and the text of those that tox or another tool might read.
#[derive(Debug, Clone, Default)]
pub struct Folder {
    /// In lower case, because two names that differ only in case are one file on macOS and Windows.
    names: BTreeSet<String>,
    /// The text, or why it cannot be read.
    texts: BTreeMap<String, Result<String, String>>,
    /// Files that are not there, and that version control would ignore.
    ignored: Vec<&'static str>,
    is_template: bool,
}

impl Folder {
    /// Takes the names of all entries of a folder, and calls `read` with the relative path of the few that matter.
    ///
    /// `read` returns UTF-8 text without its byte order mark.
    pub fn new(
        names: impl IntoIterator<Item = impl AsRef<str>>,
        mut read: impl FnMut(&str) -> io::Result<String>,
    ) -> Self {
        let names: BTreeSet<_> = names.into_iter().map(|name| name.as_ref().to_ascii_lowercase()).collect();
        let mut texts = BTreeMap::new();
        // A template has such files under longer names.
        let suffixes = TEMPLATE_SUFFIXES.into_iter().filter(|suffix| names.iter().any(|name| name.ends_with(suffix)));
        for suffix in std::iter::once("").chain(suffixes) {
            for path in names::ORDER.into_iter().chain(tools::files()).map(|file| [file, suffix].concat()) {
                let entry = path.split('/').next().unwrap_or(&path);
                if names.contains(entry) && !texts.contains_key(&path) {
                    match read(&path) {
                        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
                        text => texts.insert(path, text.map_err(|error| error.to_string())),
                    };
                }
            }
        }
        Self { names, texts, ignored: Vec::new(), is_template: false }
    }

    /// Says whether every file of the folder is a Jinja template, as in the project folder of a cookiecutter.
    #[must_use]
    pub fn of_template(self, is_template: bool) -> Self {
        Self { is_template, ..self }
    }

    pub(super) fn is_template(&self) -> bool {
        self.is_template
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.names.iter().map(String::as_str)
    }

    /// Asks `is_ignored` about each file that could be made for another tool, so that a plan can avoid those that
    /// version control would leave out of a commit.
    #[must_use]
    pub fn ignoring(mut self, mut is_ignored: impl FnMut(&str) -> bool) -> Self {
        self.ignored = tools::homes().into_iter().filter(|file| !self.has(file) && is_ignored(file)).collect();
        self
    }

    pub(super) fn would_ignore(&self, name: &str) -> bool {
        self.ignored.contains(&name)
    }

    /// Whether a file of this name cannot be made without overwriting one.
    pub(super) fn has(&self, name: &str) -> bool {
        self.texts.contains_key(name) || self.names.contains(&name.to_ascii_lowercase())
    }

    /// `None` if a tool that opens `name` finds no such file.
    pub(super) fn text(&self, name: &str) -> Option<Result<&str, &str>> {
        self.texts.get(name).map(|text| text.as_deref().map_err(String::as_str))
    }

    /// The first of `name.bak`, `name.1.bak`, `name.2.bak`... that is free.
    pub(super) fn backup_name(&self, name: &str) -> String {
        let mut backup = format!("{name}.bak");
        let mut number = 0;
        while self.has(&backup) {
            number += 1;
            backup = format!("{name}.{number}.bak");
        }
        backup
    }
}

#[cfg(test)]
impl Folder {
    /// A folder with these names and texts.
    pub(super) fn of(files: &[(&str, &str)]) -> Self {
        Self::new(files.iter().map(|(name, _)| name), |name| {
            let file = files.iter().find(|file| file.0 == name).ok_or(io::ErrorKind::NotFound)?;
            Ok(file.1.to_owned())
        })
    }
}
