//! Symbolic links to and from the source. None is left dangling, and whatever read the source through one still has
//! its settings.

use std::collections::BTreeMap;
use std::fs;

use super::followed::{Followed, LinkEdit};
use super::search::{Search, file_name, name};
use crate::message::{Level, Message, Place};
use crate::transaction::Content;

const CODE: &str = "linked-file";

impl Search<'_> {
    pub(super) fn mend_links(&self, planned: &BTreeMap<String, String>, followed: &mut Followed) {
        let (migration, source) = (self.migration, self.source_name());
        followed.messages.extend(self.about_linked_source());
        // The move itself puts a real file in the place of a link that it writes to.
        let links = self
            .checkout
            .links
            .iter()
            .filter(|(link, target)| *target == migration.source && !planned.contains_key(*link));
        for (link, _) in links {
            let (name, path) = (name(self.location, link), self.location.path(link));
            let review = |text: String, remedy: String| {
                Message::new(Level::Review, CODE, text).with_remedy(remedy).at(Place::file(&name))
            };
            if migration.source_stays {
                let has_lost = file_name(link) == source && migration.target != source;
                let text = format!("{name} is a link to {source}, which no longer holds tox's settings");
                followed.messages.extend(
                    has_lost.then(|| review(text, format!("if tox runs there, link to {} too", migration.target))),
                );
                continue;
            }
            // As for `sub/.flake8 -> ../tox.ini`, once flake8's settings are in `../.flake8`.
            let is_namesake = |file: &str| file == file_name(link) && self.location.file(file) != *link;
            let namesake = migration.moved.iter().find(|moved| is_namesake(moved.file));
            let new = match namesake.and_then(|moved| Some(fs::read_link(&path).ok()?.with_file_name(moved.file))) {
                Some(target) => Content::Link(target),
                None => Content::File(migration.source_text.into()),
            };
            // The backup of a link that this run has migrated needs no word.
            if matches!(new, Content::File(_)) && !link.ends_with(".bak") {
                let text =
                    format!("{name} is a link to {source}, which will be gone, so it becomes a copy of that file");
                followed.messages.push(review(
                    text,
                    "keep what its reader needs, and delete the rest; or migrate it too".to_owned(),
                ));
            }
            followed.links.push(LinkEdit { file: link.clone(), path, name, new });
        }
    }

    /// The new files are real ones, so they no longer follow what the source led to.
    fn about_linked_source(&self) -> Option<Message> {
        let (source, migration) = (name(self.location, self.migration.source), self.migration);
        let target = fs::read_link(self.location.path(migration.source)).ok().filter(|_| !migration.source_stays)?;
        let is_migrated_too = self
            .checkout
            .links
            .get(migration.source)
            .is_some_and(|it| self.surveys.is_source(&name(self.location, it)));
        let (target, new) = (target.display(), migration.target);
        let text = format!("{source} is a link to {target}, but {new} is a file of its own");
        let remedy = match is_migrated_too {
            true => format!("to share the settings again, make {new} a link too"),
            false => {
                format!("{target} stays as it is, and tox no longer reads it here; delete it if nothing else does")
            }
        };
        Some(Message::new(Level::Warning, CODE, text).with_remedy(remedy).at(Place::file(source)))
    }
}
