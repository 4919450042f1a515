//! The open documents, and the answer to each message.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};

use super::actions::{QUICK_FIX, quick_fixes};
use super::document::Document;
use super::formatting::{self, Extent};
use super::migration::{MIGRATE, Migration, SHOW_MESSAGE};
use super::protocol::{Client, Params};
use super::{diagnostics, edits};
use crate::failure::{Failure, contain};
use crate::global::Global;
use crate::settings::{Flags, Resolver};
use crate::source::check_size;

pub(super) struct Server<'a> {
    global: &'a Global,
    flags: &'a Flags,
    client: Client,
    documents: BTreeMap<String, Document>,
    /// The URIs whose diagnostics are out of date.
    stale: BTreeSet<String>,
    is_shut_down: bool,
}

type Answer = Result<Value, (ErrorCode, String)>;

impl<'a> Server<'a> {
    pub(super) fn new(global: &'a Global, flags: &'a Flags, capabilities: &Value) -> Self {
        let client = Client::new(capabilities);
        Self { global, flags, client, documents: BTreeMap::new(), stale: BTreeSet::new(), is_shut_down: false }
    }

    /// The result of `initialize`.
    pub(super) fn introduction(&self) -> Value {
        const INCREMENTAL: u8 = 2;
        json!({
            "serverInfo": { "name": "toxfmt", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "positionEncoding": self.client.units,
                "textDocumentSync": { "openClose": true, "change": INCREMENTAL, "save": true },
                "documentFormattingProvider": true,
                "documentRangeFormattingProvider": true,
                "documentOnTypeFormattingProvider": { "firstTriggerCharacter": "]", "moreTriggerCharacter": ["}", "\n"] },
                "codeActionProvider": { "codeActionKinds": [QUICK_FIX, MIGRATE] },
                "executeCommandProvider": { "commands": [SHOW_MESSAGE] },
            },
        })
    }

    pub(super) fn is_shut_down(&self) -> bool {
        self.is_shut_down
    }

    pub(super) fn take_note(&mut self, notification: Notification) {
        let Ok(params) = serde_json::from_value::<Params>(notification.params) else { return };
        let Params { text_document: about, content_changes, .. } = params;
        match (notification.method.as_str(), self.documents.get_mut(&about.uri), about.text) {
            ("textDocument/didOpen", _, Some(text)) => {
                let document = Document::new(about.uri.clone(), about.version, text, self.client.units);
                self.documents.insert(about.uri.clone(), document);
            }
            ("textDocument/didChange", Some(document), _) => {
                content_changes.iter().for_each(|change| document.apply(change));
                document.version = about.version;
            }
            ("textDocument/didClose", ..) => drop(self.documents.remove(&about.uri)),
            // What was saved may be the settings of the others.
            ("textDocument/didSave", ..) => self.stale.extend(self.documents.keys().cloned()),
            _ => return,
        }
        self.stale.insert(about.uri);
    }

    pub(super) fn fresh_diagnostics(&mut self) -> Vec<Message> {
        let publish = |uri: String| {
            let params = match self.documents.get(&uri) {
                Some(open) => json!({ "uri": uri, "version": open.version, "diagnostics": self.diagnose(open) }),
                None => json!({ "uri": uri, "diagnostics": [] }),
            };
            Notification::new("textDocument/publishDiagnostics".to_owned(), params).into()
        };
        let messages = self.stale.iter().cloned().map(publish).collect();
        self.stale.clear();
        messages
    }

    /// The response, after anything that is to be shown.
    pub(super) fn answer(&mut self, request: Request) -> Vec<Message> {
        const INFO: u8 = 3;
        let Request { id, method, params } = request;
        let mut messages = Vec::new();
        let answer = match method.as_str() {
            _ if self.is_shut_down => Err((ErrorCode::InvalidRequest, "the server is shut down".to_owned())),
            "shutdown" => {
                self.is_shut_down = true;
                Ok(Value::Null)
            }
            "workspace/executeCommand" if params["command"] == SHOW_MESSAGE => {
                let shown = json!({ "type": INFO, "message": params["arguments"][0] });
                messages.push(Notification::new("window/showMessage".to_owned(), shown).into());
                Ok(Value::Null)
            }
            "textDocument/formatting" | "textDocument/rangeFormatting" | "textDocument/onTypeFormatting" => {
                self.about_document(params, Self::format)
            }
            "textDocument/codeAction" => self.about_document(params, Self::code_actions),
            _ => Err((ErrorCode::MethodNotFound, format!("toxfmt does not offer {method}"))),
        };
        messages.push(Message::Response(match answer {
            Ok(result) => Response::new_ok(id, result),
            Err((code, text)) => Response::new_err(id, code as i32, text),
        }));
        messages
    }

    fn about_document(&self, params: Value, work: fn(&Self, &Document, &Params) -> Result<Value, Failure>) -> Answer {
        let params: Params =
            serde_json::from_value(params).map_err(|error| (ErrorCode::InvalidParams, error.to_string()))?;
        let uri = &params.text_document.uri;
        let document =
            self.documents.get(uri).ok_or_else(|| (ErrorCode::InvalidParams, format!("{uri} is not open")))?;
        check_size(document.name(), document.text().len() as u64)
            .and_then(|()| contain(document.name(), || work(self, document, &params)))
            .map_err(|failure| (ErrorCode::RequestFailed, diagnostics::in_words(document, &failure.message)))
    }

    /// A new one each time, so that a change to a settings file counts at once.
    fn resolver(&self) -> Result<Resolver, Failure> {
        Resolver::new(self.global, self.flags)
    }

    fn format(&self, document: &Document, params: &Params) -> Result<Value, Failure> {
        // Diagnostics show a syntax error; an error in answer to each key press would be a nuisance.
        let (Some(kind), Ok(_)) = (document.toml_kind(), diagnostics::lint(document)) else { return Ok(Value::Null) };
        let extent = match (params.range, params.position) {
            (Some(range), _) => Extent::Selection(document.span(range)),
            (_, Some(cursor)) if params.ch.as_deref() == Some("\n") => Extent::NewLine(cursor),
            (_, Some(cursor)) => Extent::Bracket(cursor),
            (None, None) => Extent::Document,
        };
        let formatted = self.resolver().and_then(|resolver| {
            if resolver.excluded_by(&document.path, Path::new("."))?.is_some() {
                return Ok(None);
            }
            let settings = resolver.for_file(&document.path, Some(&document.source))?.settings;
            formatting::format(document, kind, &settings, &extent)
        });
        let text = if params.position.is_some() { formatted.unwrap_or_default() } else { formatted? };
        Ok(json!(text.map(|text| edits::between(document, &text))))
    }

    fn code_actions(&self, document: &Document, params: &Params) -> Result<Value, Failure> {
        let mut actions = Vec::new();
        if let Some(range) = params.range.filter(|_| params.context.wants(QUICK_FIX)) {
            actions.extend(quick_fixes(document, &document.span(range)));
        }
        if params.context.wants(MIGRATE) {
            actions.extend(Migration { document, open: &self.documents }.action(self.resolver(), self.client));
        }
        Ok(actions.into())
    }

    fn diagnose(&self, document: &Document) -> Vec<Value> {
        let find = || {
            let mut found: Vec<_> = diagnostics::lint(document)?.iter().map(|w| document.source.warning(w)).collect();
            if document.toml_kind().is_none() {
                return Ok(document.source.ini_warnings());
            }
            let settings =
                self.resolver().and_then(|resolver| resolver.for_file(&document.path, Some(&document.source)));
            found.extend(settings.err().map(|failure| *failure.message));
            Ok(found)
        };
        let messages = contain(document.name(), find).unwrap_or_else(|failure| vec![*failure.message]);
        messages.iter().map(|message| diagnostics::diagnostic(document, message)).collect()
    }
}
