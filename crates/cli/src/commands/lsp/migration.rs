//! The code action that migrates a configuration, as one workspace edit.

use std::collections::BTreeMap;

use serde_json::{Value, json};
use toxfmt_convert::{Action, Change, NoteLevel, Options, Plan};

use super::document::Document;
use super::protocol::Client;
use super::{diagnostics, edits};
use crate::failure::{Failure, FailureKind};
use crate::neighbours::Neighbours;
use crate::report::count;
use crate::settings::Resolver;
use crate::source::Source;

pub(super) const MIGRATE: &str = "refactor.rewrite";
/// Shows its argument. An action has no other way to say something once it is chosen.
pub(super) const SHOW_MESSAGE: &str = "toxfmt.showMessage";

pub(super) struct Migration<'a> {
    pub(super) document: &'a Document,
    pub(super) open: &'a BTreeMap<String, Document>,
}

impl Migration<'_> {
    /// `None` for a document that holds no INI of tox's.
    pub(super) fn action(&self, resolver: Result<Resolver, Failure>, client: Client) -> Option<Value> {
        let (name, text) = (self.document.name().to_ascii_lowercase(), self.document.text());
        let holds_ini = match name.as_str() {
            "setup.cfg" => text.contains("[tox:tox]"),
            "pyproject.toml" | "tox.toml" => text.contains("legacy_tox_ini"),
            name => name.starts_with("tox") && name.ends_with(".ini"),
        };
        (holds_ini && client.moves_files && self.document.path.has_root()).then(|| {
            resolver.and_then(|resolver| self.offer(&resolver)).unwrap_or_else(|why| self.refusal(&why, client))
        })
    }

    fn offer(&self, resolver: &Resolver) -> Result<Value, Failure> {
        let plan = self.plan(resolver)?;
        let changes = plan.changes.iter().map(|change| self.operations(change)).collect::<Result<Vec<_>, _>>()?;
        let reviews = plan.notes.iter().filter(|note| note.level == NoteLevel::Review).count();
        let reviews = if reviews == 0 { String::new() } else { format!(" ({} to review)", count(reviews, "place")) };
        let notes = plan.notes.iter().filter(|note| note.level > NoteLevel::Info);
        let notes = notes.map(|note| diagnostics::in_words(self.document, &self.document.source.note(note)));
        let save = format!("Save all files to finish the migration to {}.", plan.target);
        Ok(json!({
            "title": format!("Migrate to {}{reviews}", plan.target),
            "kind": MIGRATE,
            "edit": { "documentChanges": changes.concat() },
            "command": show(&[save].into_iter().chain(notes).collect::<Vec<_>>().join("\n")),
        }))
    }

    fn refusal(&self, failure: &Failure, client: Client) -> Value {
        let reason = diagnostics::in_words(self.document, &failure.message);
        if client.shows_disabled_actions {
            return json!({ "title": "Migrate to TOML", "kind": MIGRATE, "disabled": { "reason": reason } });
        }
        json!({ "title": "Show why this cannot be migrated", "kind": MIGRATE, "command": show(&reason) })
    }

    fn plan(&self, resolver: &Resolver) -> Result<Plan, Failure> {
        let Document { path, source, .. } = self.document;
        let parent = path.parent().unwrap_or(path);
        let input = toxfmt_convert::Source { name: self.document.name(), text: source.text() };
        let folder = Neighbours::read(parent, Some((input.name, input.text)))?.folder;
        let options = Options::default();
        let settings = resolver.for_file(&parent.join(options.target_file(input, &folder)), None)?.settings;
        toxfmt_convert::plan(input, &folder, &options, &settings).map_err(|error| Failure::from_convert(&error, source))
    }

    fn operations(&self, change: &Change) -> Result<Vec<Value>, Failure> {
        let file = self.file(&change.file)?;
        let write = |text: &str| json!({ "textDocument": { "uri": file.uri, "version": file.version }, "edits": edits::between(&file, text) });
        let create = json!({ "kind": "create", "uri": file.uri });
        Ok(match &change.action {
            Action::Create(text) => vec![create, write(text)],
            Action::CopyOf(original) => vec![create, write(self.file(original)?.text())],
            Action::Replace(text) => vec![write(text)],
            Action::RenameTo(name) => {
                vec![json!({ "kind": "rename", "oldUri": file.uri, "newUri": self.file(name)?.uri })]
            }
            Action::Delete => vec![json!({ "kind": "delete", "uri": file.uri })],
        })
    }

    /// A file of the folder as the plan saw it: the source as the editor has it, and any other as it is on disk.
    fn file(&self, name: &str) -> Result<Document, Failure> {
        if name == self.document.name() {
            return Ok(self.document.clone());
        }
        let path = self.document.path.with_file_name(name);
        let saved = Source::read_if_exists(&path)?.map(|source| source.text().to_owned()).unwrap_or_default();
        match self.open.values().find(|open| open.path == path) {
            None => Ok(self.document.sibling(name, saved)),
            Some(open) if open.text().trim_end().lines().eq(saved.trim_end().lines()) => Ok(open.clone()),
            Some(_) => Err(Failure::new(FailureKind::Io, format!("{name} has unsaved changes"), "save it first")),
        }
    }
}

fn show(text: &str) -> Value {
    json!({ "title": "Show the message", "command": SHOW_MESSAGE, "arguments": [text] })
}
