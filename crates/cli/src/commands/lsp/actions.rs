//! Quick fixes for the formatter's warnings.

use serde_json::{Value, json};

use super::diagnostics;
use super::document::Document;
use super::protocol::TextEdit;
use crate::source::Span;

pub(super) const QUICK_FIX: &str = "quickfix";

/// The fixes for the lines that `selection` touches.
pub(super) fn quick_fixes(document: &Document, selection: &Span) -> Vec<Value> {
    let lines = document.lines_of(selection);
    let warnings = diagnostics::lint(document).unwrap_or_default();
    let nearby = warnings.iter().filter(|warning| warning.span.start <= lines.end && lines.start <= warning.span.end);
    let action = |warning: &toxfmt_format::Warning| {
        let fix = warning.fix.as_ref()?;
        let edit = TextEdit { range: document.range(&fix.span), new_text: fix.replacement.clone() };
        Some(json!({
            "title": format!("Change to `{}`", fix.replacement),
            "kind": QUICK_FIX,
            "isPreferred": true,
            "diagnostics": [diagnostics::diagnostic(document, &document.source.warning(warning))],
            "edit": { "changes": { &document.uri: [edit] } },
        }))
    };
    nearby.filter_map(action).collect()
}
