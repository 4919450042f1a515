//! Where a command runs, and which files of the repository its paths lead to.

use std::sync::Arc;

use super::word::{Part, Word};
use crate::files::Files;
use crate::origin::Origin;
use crate::path;

/// Paths of the machine have no leading slash. This one stands for the folder in which a job or a person starts.
pub(super) const WORKSPACE: &str = "<host>/<parent>/<workspace>";

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Site {
    /// The working folder, as a path of the machine.
    pub(super) folder: Option<String>,
    /// Whether it rests on the custom that a script is started in its project's folder.
    pub(crate) is_assumed: bool,
    pub(super) mounts: Mounts,
}

/// What lies at a path.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Target {
    /// A path of the repository, which need not exist.
    Own(String),
    /// A part of another repository or revision.
    Other,
    Unknown,
}

/// The checkouts and copies on a machine, each at its path.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Mounts(Arc<Vec<(String, Target)>>);

impl Mounts {
    pub(super) fn of_checkout() -> Self {
        Self(Arc::new(vec![(WORKSPACE.to_owned(), Target::Own(String::new()))]))
    }

    pub(super) fn add(&mut self, at: String, target: Target) {
        /// Each path is compared with all of them. No real job comes near it.
        const MOST: usize = 200;
        let mounts = Arc::make_mut(&mut self.0);
        mounts.retain(|(other, _)| *other != at);
        if mounts.len() < MOST {
            mounts.push((at, target));
        }
    }

    /// The innermost mount that holds `full`, and the rest of the path.
    pub(super) fn around<'a>(&self, full: &'a str) -> Option<(&(String, Target), &'a str)> {
        let rest = |at: &str| if at == full { Some("") } else { path::below(at, full) };
        self.0.iter().filter_map(|mount| Some((mount, rest(&mount.0)?))).min_by_key(|(_, rest)| rest.len())
    }

    fn target(&self, full: &str) -> Target {
        match self.around(full) {
            Some(((_, Target::Own(base)), rest)) => path::join(base, rest).map_or(Target::Unknown, Target::Own),
            Some(((_, target), _)) => target.clone(),
            None => Target::Unknown,
        }
    }
}

/// The path of the machine that `word` means in `folder`.
pub(super) fn locate(folder: Option<&str>, word: &Word) -> Option<String> {
    if word.parts.iter().skip(1).any(|part| *part == Part::Root) {
        return None;
    }
    let written = word.text_in(&format!("/{WORKSPACE}"))?;
    match () {
        // A home folder, a drive, a URL or a pattern.
        () if written.starts_with('~') || written.contains([':', '*', '?', '{', '$']) => None,
        () if written.starts_with('/') => path::join("", &written),
        () => path::join(folder?, &written),
    }
}

/// An absolute path for a path of the machine.
pub(super) fn absolute(full: &str) -> Word {
    match full.strip_prefix(WORKSPACE) {
        Some(below) => Word::rooted(below.trim_start_matches('/')),
        None => Word::plain(format!("/{full}")),
    }
}

impl Site {
    /// The empty word stands for the working folder.
    pub(crate) fn resolve(&self, word: &Word) -> Target {
        locate(self.folder.as_deref(), word).map_or(Target::Unknown, |full| self.mounts.target(&full))
    }

    /// Whether `reached`, a path of the repository with the same name as `source`, is that file. `None` if it may be.
    pub(crate) fn leads_to(&self, repository: &Files, reached: &str, source: &str) -> Option<bool> {
        let folder = path::folder(reached);
        if reached == source {
            return Some(true);
        }
        let exists = repository.has(reached) || repository.is_project(folder);
        if exists || Origin::of_file(folder).is_some() {
            return Some(false);
        }
        // What the repository lacks may be a copy that the job makes, or lie below another folder than was assumed.
        let may_be_copy = reached.ends_with(&format!("/{source}"))
            || !folder.is_empty() && !repository.has_folder(folder) && repository.has_only(path::folder(source));
        let may_start_elsewhere = self.is_assumed && source.ends_with(&format!("/{reached}"));
        (!may_be_copy && !may_start_elsewhere).then_some(false)
    }
}
