//! The file changes of a migration, and the order that keeps a project working between any two of them.

use super::folder::Folder;
use super::names::SourceName;

/// One change to one file of the source's folder.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    pub file: String,
    pub action: Action,
    /// What it is for, in a few words.
    pub purpose: String,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Action {
    /// Make the file, which does not exist, with this text.
    Create(String),
    /// Give the file this text.
    Replace(String),
    /// Make the file, which does not exist, with the bytes of this other one.
    CopyOf(String),
    /// Give the file this name, which is free.
    RenameTo(String),
    Delete,
}

/// The folder with the edits made so far, so that several steps can edit one file.
pub(super) struct EditedFolder<'a> {
    pub(super) folder: &'a Folder,
    pub(super) source: SourceName<'a>,
    edits: Vec<NewText>,
    /// Files that lose some of their text.
    to_back_up: Vec<String>,
}

struct NewText {
    file: String,
    text: String,
    purposes: Vec<String>,
}

impl<'a> EditedFolder<'a> {
    pub(super) fn new(folder: &'a Folder, source: SourceName<'a>) -> Self {
        Self { folder, source, edits: Vec::new(), to_back_up: Vec::new() }
    }

    /// As [`Folder::text`], after the edits.
    pub(super) fn text(&self, file: &str) -> Option<Result<&str, &str>> {
        let edit = self.edits.iter().find(|edit| edit.file == file);
        edit.map(|edit| Ok(edit.text.as_str())).or_else(|| self.folder.text(file))
    }

    pub(super) fn edit(&mut self, file: &str, text: String, purpose: String) {
        let earlier = self.edits.iter().position(|edit| edit.file == file).map(|index| self.edits.remove(index));
        let mut purposes = earlier.map(|edit| edit.purposes).unwrap_or_default();
        purposes.push(purpose);
        self.edits.push(NewText { file: file.to_owned(), text, purposes });
    }

    pub(super) fn back_up(&mut self, file: &str) {
        self.to_back_up.push(file.to_owned());
    }

    /// Backups come first, then the other tools' files and the target. The source, which hides the target from tox
    /// until then, changes last. `remainder` is what stays in the source, if anything does.
    pub(super) fn finish(mut self, target: &str, toml: String, remainder: Option<String>, backup: bool) -> Vec<Change> {
        let source = self.source.0;
        self.edit(target, toml, "tox's configuration".to_owned());
        let retirement = match remainder {
            _ if self.source.is_backup() || source.eq_ignore_ascii_case(target) => None,
            Some(text) => Some((Action::Replace(text), "tox's part removed")),
            None if backup => Some((Action::RenameTo(self.folder.backup_name(source)), "the original")),
            None => Some((Action::Delete, "the original")),
        };
        // A source that is renamed is its own backup. One that is overwritten needs a copy.
        if backup && !self.source.is_backup() && matches!(retirement, None | Some((Action::Replace(_), _))) {
            self.back_up(source);
        }

        let folder = self.folder;
        let backups = self.to_back_up.into_iter().map(|file| Change {
            file: folder.backup_name(&file),
            purpose: format!("{file} as it was"),
            action: Action::CopyOf(file),
        });
        let edits = self.edits.into_iter().map(|NewText { file, text, purposes }| {
            let exists = folder.has(&file) || file == source;
            let action = if exists { Action::Replace(text) } else { Action::Create(text) };
            Change { file, action, purpose: purposes.join(", ") }
        });
        let retirement =
            retirement.map(|(action, purpose)| Change { file: source.to_owned(), action, purpose: purpose.to_owned() });
        backups.chain(edits).chain(retirement).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn changes(source: &str, remainder: Option<&str>, backup: bool) -> Vec<(String, Action)> {
        let folder = Folder::of(&[(source, ""), ("tox.ini.bak", "")]);
        let mut edited = EditedFolder::new(&folder, SourceName(source));
        edited.edit(".flake8", "f".to_owned(), String::new());
        let changes = edited.finish("tox.toml", "t".to_owned(), remainder.map(str::to_owned), backup);
        changes.into_iter().map(|change| (change.file, change.action)).collect()
    }

    #[test]
    fn the_source_goes_last_and_overwrites_no_backup() {
        let expected = [
            (".flake8".to_owned(), Action::Create("f".to_owned())),
            ("tox.toml".to_owned(), Action::Create("t".to_owned())),
            ("tox.ini".to_owned(), Action::RenameTo("tox.ini.1.bak".to_owned())),
        ];
        assert_eq!(changes("tox.ini", None, true), expected);
        assert_eq!(changes("tox.ini", None, false)[2].1, Action::Delete);
    }

    #[test]
    fn a_source_that_stays_is_copied_first() {
        let changes = changes("setup.cfg", Some("rest"), true);
        assert_eq!(changes[0], ("setup.cfg.bak".to_owned(), Action::CopyOf("setup.cfg".to_owned())));
        assert_eq!(changes[3], ("setup.cfg".to_owned(), Action::Replace("rest".to_owned())));
    }
}
