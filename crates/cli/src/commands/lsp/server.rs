//! The life of a session, and which function answers which message.

use std::collections::{BTreeMap, BTreeSet};

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};

use super::actions::{FIX_ALL, QUICK_FIX};
use super::document::Document;
use super::migration::{MIGRATE, SHOW_MESSAGE};
use super::protocol::{Client, Params};
use super::workspace::Workspace;
use super::{diagnostics, language};
use crate::failure::{Failure, contain};
use crate::global::Global;
use crate::settings::Flags;
use crate::source::check_size;

/// The files that hold settings, or that can hide a tox.toml.
const WATCHED: [&str; 8] = [
    "toxfmt.toml",
    ".toxfmt.toml",
    "pyproject.toml",
    "tox-toml-fmt.toml",
    "taplo.toml",
    ".taplo.toml",
    "tox.ini",
    "setup.cfg",
];

#[derive(PartialEq, Eq)]
enum Phase {
    New,
    Running,
    ShutDown,
}

pub(super) struct Server<'a> {
    workspace: Workspace<'a>,
    phase: Phase,
    /// The URIs whose diagnostics are out of date.
    stale: BTreeSet<String>,
    /// The diagnostics last sent for each document that shows a fault of another file.
    depending_on_disk: BTreeMap<String, Vec<Value>>,
}

type Answer = Result<Value, (ErrorCode, String)>;

impl<'a> Server<'a> {
    pub(super) fn new(global: &'a Global, flags: &'a Flags) -> Self {
        Self {
            workspace: Workspace::new(global, flags),
            phase: Phase::New,
            stale: BTreeSet::new(),
            depending_on_disk: BTreeMap::new(),
        }
    }

    pub(super) fn is_shut_down(&self) -> bool {
        self.phase == Phase::ShutDown
    }

    pub(super) fn distrust_replacement_characters(&mut self) {
        self.workspace.has_lost_text = true;
    }

    /// What to send in reply.
    pub(super) fn take(&mut self, message: Message) -> Vec<Message> {
        match message {
            Message::Request(request) => self.answer(request),
            Message::Notification(note) if self.phase == Phase::Running => self.take_note(note).into_iter().collect(),
            _ => Vec::new(),
        }
    }

    fn take_note(&mut self, notification: Notification) -> Option<Message> {
        let (documents, client) = (&mut self.workspace.documents, self.workspace.client);
        match notification.method.as_str() {
            "initialized" => return client.watches_files.then(watch_request),
            // What was saved may be the settings of the others.
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => self.stale.extend(documents.keys().cloned()),
            method => {
                let Params { text_document: about, content_changes, .. } =
                    serde_json::from_value(notification.params).ok()?;
                match (method, documents.get_mut(&about.uri), about.text) {
                    ("textDocument/didOpen", _, Some(text)) => {
                        let document = Document::new(
                            about.uri.clone(),
                            about.language_id.as_deref(),
                            about.version,
                            text,
                            client.units,
                        );
                        documents.insert(about.uri.clone(), document);
                    }
                    ("textDocument/didChange", Some(document), _) => {
                        content_changes.iter().for_each(|change| document.apply(change));
                        document.version = about.version;
                    }
                    ("textDocument/didClose", ..) => drop(documents.remove(&about.uri)),
                    _ => return None,
                }
                self.stale.insert(about.uri);
            }
        }
        None
    }

    /// Whether a diagnostic may go stale without a word from the editor.
    pub(super) fn must_poll(&self) -> bool {
        self.phase == Phase::Running && !self.workspace.client.watches_files && !self.depending_on_disk.is_empty()
    }

    pub(super) fn poll(&mut self) {
        let has_changed = |(uri, sent): &(&String, &Vec<Value>)| {
            self.workspace.documents.get(*uri).is_some_and(|document| self.workspace.diagnose(document) != **sent)
        };
        self.stale.extend(self.depending_on_disk.iter().filter(has_changed).map(|(uri, _)| uri.clone()));
    }

    pub(super) fn fresh_diagnostics(&mut self) -> Vec<Message> {
        let publish = |uri: String| {
            let open = self.workspace.documents.get(&uri);
            let found = open.map(|document| self.workspace.diagnose(document)).unwrap_or_default();
            let mut params = json!({ "uri": uri, "diagnostics": found });
            if let Some(version) = open.and_then(|document| document.version) {
                params["version"] = version.into();
            }
            self.depending_on_disk.remove(&uri);
            if found.iter().any(|diagnostic| diagnostic["code"] == "settings" || diagnostic["code"] == "hidden-file") {
                self.depending_on_disk.insert(uri, found);
            }
            Notification::new("textDocument/publishDiagnostics".to_owned(), params).into()
        };
        std::mem::take(&mut self.stale).into_iter().map(publish).collect()
    }

    /// The response, after anything that is to be shown.
    fn answer(&mut self, Request { id, method, params }: Request) -> Vec<Message> {
        const INFO: u8 = 3;
        let mut messages = Vec::new();
        let answer = match (&self.phase, method.as_str()) {
            (Phase::New, "initialize") => {
                (self.phase, self.workspace.client) = (Phase::Running, Client::new(&params["capabilities"]));
                Ok(introduction(self.workspace.client))
            }
            (Phase::New, _) => Err((ErrorCode::ServerNotInitialized, "send `initialize` first".to_owned())),
            (Phase::ShutDown, _) => Err((ErrorCode::InvalidRequest, "the server is shut down".to_owned())),
            (_, "initialize") => Err((ErrorCode::InvalidRequest, "the server is running already".to_owned())),
            (_, "shutdown") => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (_, "workspace/executeCommand") if params["command"] == SHOW_MESSAGE => {
                let shown = json!({ "type": INFO, "message": params["arguments"][0] });
                messages.push(Notification::new("window/showMessage".to_owned(), shown).into());
                Ok(Value::Null)
            }
            (_, method) => self.about_document(method, params),
        };
        messages.push(Message::Response(match answer {
            Ok(result) => Response::new_ok(id, result),
            Err((code, text)) => Response::new_err(id, code as i32, text),
        }));
        messages
    }

    fn about_document(&self, method: &str, params: Value) -> Answer {
        let work: fn(&Workspace<'a>, &Document, &Params) -> Result<Value, Failure> =
            match method.strip_prefix("textDocument/") {
                Some("formatting" | "rangeFormatting" | "onTypeFormatting") => Workspace::format,
                Some("codeAction") => Workspace::code_actions,
                Some("completion") => {
                    |workspace, document, params| Ok(language::completion(document, params, workspace.client))
                }
                Some("hover") => |workspace, document, params| Ok(language::hover(document, params, workspace.client)),
                Some("definition") => |_, document, params| Ok(language::definition(document, params)),
                Some("documentSymbol") => |workspace, document, _| Ok(language::symbols(document, workspace.client)),
                _ => return Err((ErrorCode::MethodNotFound, format!("toxfmt does not offer {method}"))),
            };
        let params: Params =
            serde_json::from_value(params).map_err(|error| (ErrorCode::InvalidParams, error.to_string()))?;
        let uri = &params.text_document.uri;
        let document = self
            .workspace
            .documents
            .get(uri)
            .ok_or_else(|| (ErrorCode::InvalidParams, format!("{uri} is not open")))?;
        check_size(document.name(), document.text().len() as u64)
            .and_then(|()| contain(document.name(), || work(&self.workspace, document, &params)))
            .map_err(|failure| (ErrorCode::RequestFailed, diagnostics::in_words(document, &failure.message)))
    }
}

/// The result of `initialize`.
fn introduction(client: Client) -> Value {
    const INCREMENTAL: u8 = 2;
    json!({
        "serverInfo": { "name": "toxfmt", "version": env!("CARGO_PKG_VERSION") },
        "capabilities": {
            "positionEncoding": client.units,
            "textDocumentSync": { "openClose": true, "change": INCREMENTAL, "save": true },
            "documentFormattingProvider": true,
            "documentRangeFormattingProvider": true,
            "documentOnTypeFormattingProvider": { "firstTriggerCharacter": "]", "moreTriggerCharacter": ["}", "\n"] },
            "codeActionProvider": { "codeActionKinds": [QUICK_FIX, FIX_ALL, MIGRATE] },
            "executeCommandProvider": { "commands": [SHOW_MESSAGE] },
            "completionProvider": { "triggerCharacters": ["\"", "'", "{", "[", "]", ".", ":"] },
            "hoverProvider": true,
            "definitionProvider": true,
            "documentSymbolProvider": true,
        },
    })
}

fn watch_request() -> Message {
    let watchers = WATCHED.map(|name| json!({ "globPattern": format!("**/{name}") }));
    let registration = json!({
        "id": "settings",
        "method": "workspace/didChangeWatchedFiles",
        "registerOptions": { "watchers": watchers },
    });
    Request::new(
        "watch".to_owned().into(),
        "client/registerCapability".to_owned(),
        json!({ "registrations": [registration] }),
    )
    .into()
}
