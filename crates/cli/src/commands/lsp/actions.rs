//! The fixes of findings, as code actions.

use serde_json::{Value, json};
use toxfmt_check::{Edit, Finding, Options, Safety};

use super::diagnostics;
use super::document::Document;
use super::edits;
use super::protocol::TextEdit;
use crate::message::Span;

pub(super) const QUICK_FIX: &str = "quickfix";
pub(super) const FIX_ALL: &str = "source.fixAll.toxfmt";

/// The fixes for the lines that `selection` touches.
pub(super) fn quick_fixes(document: &Document, options: &Options, selection: &Span) -> Vec<Value> {
    let lines = document.lines_of(selection);
    let action = |finding: &Finding| {
        let fix =
            finding.fix.as_ref().filter(|_| finding.span.start <= lines.end && lines.start <= finding.span.end)?;
        let edit = |edit: &Edit| TextEdit { range: document.range(&edit.span), new_text: edit.replacement.clone() };
        let is_safe = fix.safety == Safety::Safe;
        Some(json!({
            "title": format!("{}{}", fix.title, if is_safe { "" } else { " (unsafe)" }),
            "kind": QUICK_FIX,
            // An editor may apply a preferred fix without showing it.
            "isPreferred": is_safe,
            "diagnostics": [diagnostics::diagnostic(document, &diagnostics::warning(document, finding))],
            "edit": { "changes": { &document.uri: fix.edits.iter().map(edit).collect::<Vec<_>>() } },
        }))
    };
    diagnostics::findings(document, options).unwrap_or_default().iter().filter_map(action).collect()
}

/// What `toxfmt check --fix` does.
pub(super) fn fix_all(document: &Document, options: &Options) -> Option<Value> {
    let fixed = document.syntax()?.fix(document.text(), options).ok().filter(|fixed| fixed.count > 0)?;
    let edits = edits::between(document, &fixed.text);
    Some(
        json!({ "title": "Fix all that toxfmt can", "kind": FIX_ALL, "edit": { "changes": { &document.uri: edits } } }),
    )
}
