//! The few types of the protocol that the server reads. A URI stays the client's own string: editors escape too
//! little for a strict parser, and compare URIs as text.

use serde::{Deserialize, Serialize};
use serde_json::Value;

/// Both count from 0; `character` counts the negotiated units.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub(super) struct Position {
    pub(super) line: usize,
    pub(super) character: usize,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub(super) struct Range {
    pub(super) start: Position,
    pub(super) end: Position,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct TextEdit {
    pub(super) range: Range,
    pub(super) new_text: String,
}

/// The parameters of any request or notification about one document.
#[derive(Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Params {
    pub(super) text_document: TextDocument,
    #[serde(default)]
    pub(super) content_changes: Vec<ContentChange>,
    pub(super) range: Option<Range>,
    pub(super) position: Option<Position>,
    /// The character that was typed.
    pub(super) ch: Option<String>,
    #[serde(default)]
    pub(super) context: ActionContext,
}

#[derive(Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct TextDocument {
    pub(super) language_id: Option<String>,
    pub(super) uri: String,
    pub(super) version: Option<i64>,
    pub(super) text: Option<String>,
}

#[derive(Debug, Deserialize)]
pub(super) struct ContentChange {
    /// `None` replaces the whole text.
    pub(super) range: Option<Range>,
    pub(super) text: String,
}

#[derive(Debug, Default, Deserialize)]
pub(super) struct ActionContext {
    only: Option<Vec<String>>,
}

impl ActionContext {
    /// Whether the editor names this kind, as it does for an action that runs on saving.
    pub(super) fn asks_for(&self, kind: &str) -> bool {
        self.only.is_some() && self.wants(kind)
    }

    pub(super) fn wants(&self, kind: &str) -> bool {
        let covers = |only: &String| only.is_empty() || format!("{kind}.").starts_with(&format!("{only}."));
        self.only.as_ref().is_none_or(|only| only.iter().any(covers))
    }
}

/// What `Position::character` counts.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub(super) enum Units {
    #[serde(rename = "utf-8")]
    Utf8,
    #[default]
    #[serde(rename = "utf-16")]
    Utf16,
    #[serde(rename = "utf-32")]
    Utf32,
}

impl Units {
    pub(super) fn in_text(self, text: &str) -> usize {
        match self {
            Self::Utf16 if !text.is_ascii() => text.encode_utf16().count(),
            Self::Utf32 => text.chars().count(),
            Self::Utf8 | Self::Utf16 => text.len(),
        }
    }
}

/// What the editor says that it can do. It cannot do what it does not mention.
#[derive(Debug, Clone, Copy)]
pub(super) struct Client {
    pub(super) units: Units,
    pub(super) shows_disabled_actions: bool,
    pub(super) moves_files: bool,
    pub(super) watches_files: bool,
    pub(super) nests_symbols: bool,
    pub(super) has_markdown_in_hovers: bool,
    pub(super) has_markdown_in_completions: bool,
}

impl Client {
    pub(super) fn new(capabilities: &Value) -> Self {
        let mut encodings = capabilities["general"]["positionEncodings"].as_array().into_iter().flatten();
        let (workspace, document) = (&capabilities["workspace"], &capabilities["textDocument"]);
        let lists =
            |list: &Value, name: &str| list.as_array().is_some_and(|items| items.iter().any(|item| item == name));
        Self {
            units: encodings.find_map(|name| Units::deserialize(name).ok()).unwrap_or_default(),
            shows_disabled_actions: document["codeAction"]["disabledSupport"] == true,
            moves_files: ["create", "rename"]
                .iter()
                .all(|name| lists(&workspace["workspaceEdit"]["resourceOperations"], name)),
            watches_files: workspace["didChangeWatchedFiles"]["dynamicRegistration"] == true,
            nests_symbols: document["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
            has_markdown_in_hovers: lists(&document["hover"]["contentFormat"], "markdown"),
            has_markdown_in_completions: lists(
                &document["completion"]["completionItem"]["documentationFormat"],
                "markdown",
            ),
        }
    }
}
