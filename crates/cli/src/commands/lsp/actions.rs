//! The fixes of findings and warnings, as code actions.

use serde_json::{Value, json};
use toxfmt_check::Options;

use super::diagnostics::{self, Problem};
use super::document::Document;
use super::edits;
use super::protocol::TextEdit;
use crate::message::Span;

pub(super) const QUICK_FIX: &str = "quickfix";
pub(super) const FIX_ALL: &str = "source.fixAll.toxfmt";

/// The fixes for the lines that `selection` touches.
pub(super) fn quick_fixes(document: &Document, options: &Options, selection: &Span) -> Vec<Value> {
    let lines = document.lines_of(selection);
    let action = |Problem { message, fix }| {
        message.region().filter(|region| region.span.start <= lines.end && lines.start <= region.span.end)?;
        let (title, edits) = fix?;
        let edits: Vec<_> =
            edits.into_iter().map(|(span, new_text)| TextEdit { range: document.range(&span), new_text }).collect();
        Some(json!({
            "title": title,
            "kind": QUICK_FIX,
            "isPreferred": true,
            "diagnostics": [diagnostics::diagnostic(document, &message)],
            "edit": { "changes": { &document.uri: edits } },
        }))
    };
    diagnostics::problems(document, options).unwrap_or_default().into_iter().filter_map(action).collect()
}

/// What `toxfmt check --fix` does.
pub(super) fn fix_all(document: &Document, options: &Options) -> Option<Value> {
    let fixed =
        toxfmt_check::fix(document.text(), document.tox_kind()?, options).ok().filter(|fixed| fixed.count > 0)?;
    let edits = edits::between(document, &fixed.text);
    Some(
        json!({ "title": "Fix all that toxfmt can", "kind": FIX_ALL, "edit": { "changes": { &document.uri: edits } } }),
    )
}
