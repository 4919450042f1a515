//! Which file a path means where no reader knows what it starts from.

use std::cell::OnceCell;

use super::occurrence::{Occurrence, Spelling};
use super::page::{Meant, Page};
use crate::claim::Scene;
use crate::origin::Origin;
use crate::role::Role;
use crate::{path, role, text};

/// `None` if it is another file. `names_folder` keeps whether the text has the path of the source's folder.
pub(super) fn meant(page: &Page, found: &Occurrence, names_folder: &OnceCell<bool>) -> Option<Meant> {
    let Scene { repository, migration } = page.scene;
    let (own, mut folders) = (migration.folder(), found.folders(page.text).to_owned());
    if matches!(found.spelling, Spelling::Escaped(_)) {
        folders = folders.replace(".*", "**").replace('\\', "");
    }
    let folders = folders.replace('\\', "/");
    let ends_in_source = || own.is_empty() || format!("/{folders}").ends_with(&format!("/{own}/"));
    if folders.contains("://") {
        return ends_in_source().then_some(Meant::Address);
    }
    let has_namesake = |folder: &str| {
        repository.is_project(folder) || path::join(folder, migration.name()).is_some_and(|file| repository.has(&file))
    };
    let is_only = || repository.has_only(own) && Origin::of_project(own).is_none();
    let names_folder = || *names_folder.get_or_init(|| has_path(page.text, own));

    // What follows the last variable or wildcard, or all of a path that starts outside the repository.
    let unknown = folders.rfind(['$', '%', '{', '}', '(', ')', '*']).or(folders.starts_with(['/', '~']).then_some(0));
    if let Some(at) = unknown {
        let known = folders[at..].split_once('/').map_or("", |(_, known)| known).trim_end_matches('/');
        let start = folders.find(['$', '%', '{', '*']).map_or("", |at| path::folder(&folders[..at]));
        let mut endings = std::iter::successors(Some(known), |rest| rest.split_once('/').map(|(_, rest)| rest));
        return match endings.find(|folder| !folder.is_empty() && (*folder == own || has_namesake(folder))) {
            Some(folder) => (folder == own).then_some(Meant::Maybe),
            // As in `packages/*/tox.ini`.
            None if repository.has_folder(start) && path::below(start, migration.source).is_none() => None,
            None if folders.starts_with(['$', '%', '{', '*']) && !known.is_empty() && !known.starts_with("..") => {
                ends_in_source().then_some(if own.is_empty() { Meant::Unlikely } else { Meant::Maybe })
            }
            None if known.is_empty() && page.role == Role::Build && !folders.starts_with(['/', '~']) => {
                Some(Meant::Maybe)
            }
            None => (ends_in_source() || path::below(own, page.file).is_some() || is_only()).then_some(Meant::Maybe),
        };
    }

    let mut reached = path::upwards(path::folder(page.file)).filter_map(|base| path::join(base, &folders));
    match reached.find(|folder| folder == own || has_namesake(folder)) {
        Some(folder) => (folder == own).then_some(Meant::Source),
        None if !matches!(&*folders, "" | "./") => ends_in_source().then_some(Meant::Unlikely),
        // A job or a script at the root may work in the project's folder.
        None if page.role == Role::Build && !role::is_test(page.file) => {
            (is_only() || names_folder()).then_some(Meant::Maybe)
        }
        // Elsewhere outside that folder, a bare name is not this file's unless its line leads there.
        None => text::has_word(found.before(page.text), &[path::name(own)]).then_some(Meant::Maybe),
    }
}

/// Whether `text` has `folder` as a path of its own, and not as the start of a longer name.
fn has_path(text: &str, folder: &str) -> bool {
    let is_whole = |(at, _): (usize, &str)| {
        !text[..at].ends_with(text::is_word_character)
            && !text[at + folder.len()..].starts_with(text::is_word_character)
    };
    text.match_indices(folder).any(is_whole)
}
