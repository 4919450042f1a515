//! `include` and `exclude`: patterns of files, read as the lines of a .gitignore are.

use std::path::{Component, Path, PathBuf};

use ignore::gitignore::{Gitignore, GitignoreBuilder};

#[derive(Debug, Clone)]
pub(crate) struct Patterns {
    pub(crate) globs: Vec<String>,
    pub(crate) origin: String,
    /// A path is taken relative to the first of these that holds it.
    bases: Vec<PathBuf>,
    matcher: Gitignore,
}

impl Patterns {
    pub(super) fn new(globs: Vec<String>, origin: String, bases: &[PathBuf]) -> Result<Self, ignore::Error> {
        let mut builder = GitignoreBuilder::new(".");
        builder.allow_unclosed_class(false);
        for glob in &globs {
            // To git, `./a` is no pattern at all.
            builder.add_line(None, glob.strip_prefix('.').filter(|rest| rest.starts_with('/')).unwrap_or(glob))?;
        }
        Ok(Self { globs, origin, bases: bases.to_vec(), matcher: builder.build()? })
    }

    /// Whether a pattern matches this absolute path, or a folder above it.
    pub(super) fn covers(&self, file: &Path) -> bool {
        self.matcher.matched_path_or_any_parents(self.relative(file), false).is_ignore()
    }

    /// As `covers`, but `docs/**` means only the TOML files there: others must be named, as in `**/Pipfile`.
    pub(super) fn includes(&self, file: &Path) -> bool {
        if file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml")) {
            return self.covers(file);
        }
        let found = self.matcher.matched(self.relative(file), false);
        found.is_ignore() && found.inner().is_some_and(|glob| !glob.original().ends_with('*'))
    }

    fn relative(&self, file: &Path) -> PathBuf {
        let path = self.bases.iter().find_map(|base| file.strip_prefix(base).ok()).unwrap_or(file);
        path.components().filter(|part| matches!(part, Component::Normal(_))).collect()
    }
}
