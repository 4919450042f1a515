//! Formats a document, or a part of one.

use toxfmt_format::{FileKind, Settings};

use super::document::Document;
use super::protocol::Position;
use crate::failure::Failure;
use crate::message::Span;

/// What the editor asked for.
pub(super) enum Extent {
    Document,
    Selection(Span),
    /// A closing bracket was typed, and the cursor is here.
    Bracket(Position),
    /// A line break was typed, and the cursor is here.
    NewLine(Position),
}

/// A table's header or an entry, as whole lines.
struct Statement {
    lines: Span,
    is_header: bool,
}

/// The document's new text, if there is one.
pub(super) fn format(
    document: &Document,
    kind: FileKind,
    settings: &Settings,
    extent: &Extent,
) -> Result<Option<String>, Failure> {
    let canonical = toxfmt_format::format(document.text(), kind, settings)
        .map_err(|error| Failure::from_format(&error, &document.source))?
        .text;
    let statements = statements(document);
    let ending_on = |line: usize| {
        let end = document.offset(Position { line, character: usize::MAX });
        statements.iter().find(|statement| statement.lines.end == end).map(|statement| statement.lines.clone())
    };
    // Nothing is sorted or renamed under a typist's hands: those edits get the layout rules only.
    let (part, kinds) = match extent {
        Extent::Document => return Ok(Some(canonical)),
        Extent::Selection(span) => (selected(document, &statements, span), &[kind, FileKind::Other][..]),
        Extent::Bracket(cursor) if is_at_end_of_code(document, *cursor) => {
            (ending_on(cursor.line), &[FileKind::Other][..])
        }
        Extent::Bracket(_) => return Ok(None),
        Extent::NewLine(cursor) => (cursor.line.checked_sub(1).and_then(ending_on), &[FileKind::Other][..]),
    };
    let Some(part) = part else { return Ok(None) };

    // A part can mean something else on its own than in its place, so a result counts only if it formats as the
    // document does.
    let is_same =
        |text: &String| toxfmt_format::format(text, kind, settings).is_ok_and(|again| again.text == canonical);
    Ok(kinds.iter().filter_map(|kind| with_part_formatted(document, &statements, &part, *kind, settings)).find(is_same))
}

/// Formats `part` as a file of its own, below the header of the table that it starts in.
fn with_part_formatted(
    document: &Document,
    statements: &[Statement],
    part: &Span,
    kind: FileKind,
    settings: &Settings,
) -> Option<String> {
    let text = document.text();
    let first = statements.iter().position(|statement| statement.lines.start >= part.start)?;
    let header = statements[..=first].iter().rfind(|statement| statement.is_header);
    let header = header.filter(|header| header.lines.start < part.start).map(|header| &text[header.lines.clone()]);
    let line_end = if text.contains("\r\n") { "\r\n" } else { "\n" };
    let alone = header.into_iter().chain([&text[part.clone()], ""]).collect::<Vec<_>>().join(line_end);

    let formatted = toxfmt_format::format(&alone, kind, settings).ok()?.text;
    let body = if header.is_some() { formatted.split_once('\n')?.1 } else { &formatted };
    Some([&text[..part.start], body.trim_matches(['\r', '\n']), &text[part.end..]].concat())
}

/// The selection without its outer white space, grown to whole statements. `None` if it touches none.
fn selected(document: &Document, statements: &[Statement], selection: &Span) -> Option<Span> {
    let text = &document.text()[selection.clone()];
    let start = if text.trim().is_empty() { selection.start } else { selection.end - text.trim_start().len() };
    let lines = document.lines_of(&(start..start + text.trim().len()));
    let mut touched = statements.iter().filter(|each| each.lines.start <= lines.end && lines.start <= each.lines.end);
    let first = touched.next()?;
    let last = touched.next_back().unwrap_or(first);
    Some(lines.start.min(first.lines.start)..lines.end.max(last.lines.end))
}

/// With an editor that closes brackets itself, an inner `]` is typed while the entry is still being written.
fn is_at_end_of_code(document: &Document, cursor: Position) -> bool {
    let offset = document.offset(cursor);
    let rest = document.text()[offset..document.lines_of(&(offset..offset)).end].trim_start();
    rest.is_empty() || rest.starts_with('#')
}

/// In the order of the text.
fn statements(document: &Document) -> Vec<Statement> {
    let top = toxfmt_format::syntax_tree(document.text()).map(|root| root.children).unwrap_or_default();
    let tables = top.iter().filter(|node| node.kind != "entry").flat_map(|table| &table.children);
    let statement = |node: &toxfmt_format::SyntaxNode| match node.kind {
        "entry" => Some(Statement { lines: document.lines_of(&node.span), is_header: false }),
        "table" | "array-of-tables" => {
            Some(Statement { lines: document.lines_of(&(node.span.start..node.span.start)), is_header: true })
        }
        _ => None,
    };
    let mut statements: Vec<_> = top.iter().chain(tables).filter_map(statement).collect();
    statements.sort_by_key(|statement| statement.lines.start);
    statements
}
