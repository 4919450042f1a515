//! Completion, hover, definitions and the outline, in the protocol's terms.

use serde_json::{Value, json};
use toxfmt_check::FileKind;
use toxfmt_check::editor::{self, Completion, CompletionKind, Symbol, SymbolKind};

use super::document::Document;
use super::protocol::{Client, Params, TextEdit};

pub(super) fn completion(document: &Document, params: &Params, client: Client) -> Value {
    let Some((kind, offset)) = place(document, params) else { return json!([]) };
    let item = |(rank, Completion { label, kind, documentation, span, text, .. }): (usize, Completion)| {
        let kind = match kind {
            CompletionKind::Substitution => 6,
            CompletionKind::Environment | CompletionKind::Table => 9,
            CompletionKind::Key => 10,
            CompletionKind::Value => 12,
        };
        let edit = TextEdit { range: document.range(&span), new_text: text };
        let mut item = json!({ "label": label, "kind": kind, "sortText": format!("{rank:04}"), "textEdit": edit });
        if !documentation.is_empty() {
            item["documentation"] = markup(documentation, client.has_markdown_in_completions);
        }
        item
    };
    editor::complete(document.text(), kind, offset).into_iter().enumerate().map(item).collect()
}

pub(super) fn hover(document: &Document, params: &Params, client: Client) -> Value {
    let found = place(document, params).and_then(|(kind, offset)| editor::hover(document.text(), kind, offset));
    let Some(hover) = found else { return Value::Null };
    json!({ "range": document.range(&hover.span), "contents": markup(hover.markdown, client.has_markdown_in_hovers) })
}

pub(super) fn definition(document: &Document, params: &Params) -> Value {
    let found = place(document, params).and_then(|(kind, offset)| editor::definition(document.text(), kind, offset));
    json!(found.map(|span| json!({ "uri": document.uri, "range": document.range(&span) })))
}

pub(super) fn symbols(document: &Document, client: Client) -> Value {
    let outline = document.tox_kind().map(|kind| editor::outline(document.text(), kind)).unwrap_or_default();
    if client.nests_symbols {
        return outline.iter().map(|symbol| nested(document, symbol)).collect();
    }
    let flat = |symbol: &Symbol, container: &str| {
        let location = json!({ "uri": document.uri, "range": document.range(&symbol.span) });
        json!({ "name": symbol.name, "kind": number(symbol.kind), "location": location, "containerName": container })
    };
    let with_children = |symbol: &Symbol| {
        [vec![flat(symbol, "")], symbol.children.iter().map(|child| flat(child, &symbol.name)).collect()].concat()
    };
    outline.iter().flat_map(with_children).collect()
}

fn nested(document: &Document, symbol: &Symbol) -> Value {
    json!({
        "name": symbol.name,
        "detail": symbol.detail.as_deref().unwrap_or_default(),
        "kind": number(symbol.kind),
        "range": document.range(&symbol.span),
        "selectionRange": document.range(&symbol.name_span),
        "children": symbol.children.iter().map(|child| nested(document, child)).collect::<Value>(),
    })
}

fn number(kind: SymbolKind) -> u8 {
    match kind {
        SymbolKind::Table => 3,
        SymbolKind::Environment => 5,
        SymbolKind::Key => 7,
    }
}

fn place(document: &Document, params: &Params) -> Option<(FileKind, usize)> {
    Some((document.tox_kind()?, document.offset(params.position?)))
}

/// Our Markdown is plain enough to read as text.
fn markup(value: String, is_markdown: bool) -> Value {
    json!({ "kind": if is_markdown { "markdown" } else { "plaintext" }, "value": value })
}
