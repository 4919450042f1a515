//! The files of one repository that bear on tox, read so that they can be written back byte for byte.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use toxfmt_repository::{Notice, Obstacle, Repository, Sieve};

use super::content::{self, Content, Form};
use super::listing::slashed;
use super::tracked;
use crate::failure::Failure;
use crate::{parallel, paths};

/// Below this, starting threads costs more than it saves.
const FILES_FOR_THREADS: usize = 500;

pub(crate) struct Checkout {
    pub(crate) repository: Repository,
    /// Of the files that are not plain UTF-8.
    forms: BTreeMap<String, Form>,
    /// Each symbolic link that leads to a path of the repository, and that path.
    pub(crate) links: BTreeMap<String, String>,
    pub(crate) not_searched: Vec<Notice>,
}

impl Checkout {
    /// `walked` are the files that a walk found, and `failures` the folders that it could not read. `sources` are the
    /// names of the files to be migrated.
    pub(super) fn read<'a>(
        root: &Path,
        walked: &[PathBuf],
        failures: &[Failure],
        sources: impl Iterator<Item = &'a str>,
    ) -> Self {
        let unreadable = |file: &str, why: String| Notice::not_searched(file, Obstacle::Unreadable(why));
        let folder = |failure: &Failure| {
            let folder = Path::new(&failure.message.place.as_ref()?.file);
            let folder = slashed(paths::located(folder)?.strip_prefix(root).ok()?);
            Some(unreadable(&folder, "the folder cannot be read".to_owned()))
        };
        let mut not_searched: Vec<_> = failures.iter().filter_map(folder).collect();
        let tracked = tracked::files(root).unwrap_or_else(|error| {
            not_searched.push(Notice::not_searched(".gitignore", Obstacle::NoIndex(error.to_string())));
            Vec::new()
        });
        let all: BTreeSet<_> = walked
            .iter()
            .chain(&tracked)
            .map(|path| (slashed(path), path.to_str().is_none().then_some(path)))
            .collect();
        let all: Vec<_> = all.into_iter().collect();

        let sieve = Sieve::new(sources);
        let read = |(file, path): &(String, Option<&PathBuf>)| {
            content::read(root, path.map_or(Path::new(file), PathBuf::as_path), file, &sieve)
        };
        let contents: Vec<_> =
            if all.len() < FILES_FOR_THREADS { all.iter().map(read).collect() } else { parallel::map(&all, read) };

        let (mut texts, mut forms, mut links, mut files) =
            (BTreeMap::new(), BTreeMap::new(), BTreeMap::new(), Vec::new());
        for ((file, _), content) in all.iter().zip(contents) {
            match content {
                Content::Missing => continue,
                Content::Other => {}
                Content::NotSearched(obstacle) => not_searched.push(Notice::not_searched(file, obstacle)),
                Content::Text(text, form) => {
                    texts.insert(file.clone(), text);
                    forms.extend((form != Form::PLAIN).then(|| (file.clone(), form)));
                }
                Content::Link(target) => {
                    // A link called tox.ini makes its folder a project.
                    texts.extend(
                        file.rsplit('/')
                            .next()
                            .is_some_and(|name| name.starts_with("tox."))
                            .then(|| (file.clone(), String::new())),
                    );
                    links.extend(leads_to(root, file, &target).map(|target| (file.clone(), target)));
                }
            }
            files.push(file.as_str());
        }
        // An exception that is copied for a new file must not let in an ignored one of the same name.
        let is_exception = |line: &str| line.starts_with('!') && (line.contains("tox") || line.contains("ini"));
        let has_exception =
            texts.iter().any(|(file, text)| file.ends_with(".gitignore") && text.lines().any(is_exception));
        let ignored = if has_exception { tracked::ignored(root) } else { Vec::new() };
        let ignored: Vec<_> = ignored.iter().map(|path| slashed(path)).collect();
        files.extend(ignored.iter().map(String::as_str));
        Self { repository: Repository::new(files, texts), forms, links, not_searched }
    }

    pub(crate) fn form(&self, file: &str) -> Form {
        self.forms.get(file).copied().unwrap_or(Form::PLAIN)
    }
}

/// The path in the repository that the link `file` leads to in one step.
fn leads_to(root: &Path, file: &str, target: &Path) -> Option<String> {
    Some(slashed(paths::located(&root.join(file).parent()?.join(target))?.strip_prefix(root).ok()?))
}
