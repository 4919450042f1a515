//! Where a project lies in its repository, and what git ignores there.

use std::fs;
use std::path::{Component, Path, PathBuf};

use ignore::Match;
use ignore::gitignore::{Gitignore, GitignoreBuilder, Glob, gitconfig_excludes_path};

use super::listing::slashed;
use crate::failure::Failure;
use crate::version_control::{git_folder, repository_root};
use crate::{paths, walk};

pub(crate) struct Location {
    /// That of the repository, without links.
    pub(crate) root: PathBuf,
    folder: PathBuf,
    /// The working folder, if files are to be named from there.
    shown_from: Option<PathBuf>,
    /// Strongest first.
    ignores: Vec<Gitignore>,
}

/// Lines to add to git's list of what this checkout alone ignores.
pub(crate) struct Exclusion {
    pub(crate) file: PathBuf,
    pub(crate) patterns: Vec<String>,
}

impl Location {
    /// Without version control, the repository is the folder that was `searched`, or else the project's own.
    pub(crate) fn of(typed: &Path, searched: Option<&Path>) -> Result<Self, Failure> {
        let real = |path: &Path| paths::real(path).map_err(|error| Failure::io("read", path, &error));
        let folder = real(typed)?;
        let searched = searched.map(real).transpose()?.filter(|searched| folder.starts_with(searched));
        let root = repository_root(&folder).map(Path::to_owned).or(searched).unwrap_or_else(|| folder.clone());
        let shown_from = typed.is_relative().then(|| paths::real(Path::new(".")).ok()).flatten();
        let location = Self { ignores: ignores(&root, &folder), root, folder, shown_from };
        // A project in an ignored folder is no part of the repository around it.
        if location.folder != location.root && location.rule_for(&location.folder, true).is_some() {
            return Ok(Self { root: location.folder.clone(), ignores: Vec::new(), ..location });
        }
        Ok(location)
    }

    /// The path in the repository of a file of the project's folder.
    pub(crate) fn file(&self, name: &str) -> String {
        slashed(&self.folder.strip_prefix(&self.root).unwrap_or(&self.folder).join(name))
    }

    /// The path by which to open and to name a file of the repository.
    pub(crate) fn path(&self, file: impl AsRef<Path>) -> PathBuf {
        let path = self.root.join(file);
        let Some(from) = &self.shown_from else { return path };
        let mut above = from.ancestors().enumerate();
        match above.find_map(|(levels, shared)| Some((levels, path.strip_prefix(shared).ok()?))) {
            Some((levels, rest)) => {
                std::iter::repeat_n(Component::ParentDir, levels).chain(rest.components()).collect()
            }
            None => path,
        }
    }

    /// The line that would keep a file of the project's folder out of a commit.
    pub(crate) fn ignoring_rule(&self, name: &str) -> Option<&Glob> {
        self.rule_for(&self.folder.join(name), false)
    }

    fn rule_for(&self, path: &Path, is_folder: bool) -> Option<&Glob> {
        let mut paths = path.ancestors().take_while(|above| *above != self.root).enumerate();
        paths.find_map(|(levels, path)| {
            let above = self.ignores.iter().filter(|ignore| path.starts_with(ignore.path()) && path != ignore.path());
            match above.map(|ignore| ignore.matched(path, is_folder || levels > 0)).find(|found| !found.is_none())? {
                Match::Ignore(rule) => Some(rule),
                Match::Whitelist(_) | Match::None => None,
            }
        })
    }

    /// What keeps `backups` out of a commit; `None` if they are ignored already, or if there is no such list to write.
    pub(crate) fn exclusion<'a>(&self, backups: impl Iterator<Item = &'a str>) -> Option<Exclusion> {
        let literal = |file: String| {
            file.chars().flat_map(|it| "\\*?[".contains(it).then_some('\\').into_iter().chain([it])).collect::<String>()
        };
        let shown = backups.filter(|name| self.ignoring_rule(name).is_none()).map(|name| self.file(name));
        let patterns: Vec<_> =
            shown.filter(|file| !file.contains(['\n', '\r'])).map(|file| format!("/{}", literal(file))).collect();
        let file = exclude_file(&self.root).filter(|_| !patterns.is_empty())?;
        let is_writable = file.symlink_metadata().is_ok_and(|file| file.is_file())
            && fs::File::options().append(true).open(&file).is_ok();
        is_writable.then_some(Exclusion { file, patterns })
    }
}

/// A linked work tree shares the list of the checkout that it came from.
fn exclude_file(root: &Path) -> Option<PathBuf> {
    let git = git_folder(root)?;
    let common =
        fs::read_to_string(git.join("commondir")).map_or_else(|_| git.clone(), |common| git.join(common.trim()));
    Some(common.join("info").join("exclude"))
}

fn ignores(root: &Path, folder: &Path) -> Vec<Gitignore> {
    let own =
        folder.ancestors().take_while(|above| above.starts_with(root)).map(|above| (above, above.join(".gitignore")));
    let global = (walk::has_home() && root.join(".git").exists()).then(gitconfig_excludes_path).flatten();
    let read = |(base, file): (&Path, PathBuf)| {
        let mut builder = GitignoreBuilder::new(base);
        // git too passes over a faulty line.
        file.is_file().then(|| builder.add(file))?;
        builder.build().ok()
    };
    own.chain(exclude_file(root).into_iter().chain(global).map(|file| (root, file))).filter_map(read).collect()
}
