//! What merging and pasting do to files. A multi-line string may hold any of it by right, so it is looked for only
//! once a parser has stopped.

use std::path::Path;

use super::{Source, is_ini};
use crate::failure::{Failure, FailureKind};
use crate::message::{Level, Message, Span};

pub(super) fn explain(source: &Source, error: &Span) -> Option<Failure> {
    let text = source.text();
    let line = source.lines().span(text, source.lines().index_of(error.start));
    let found = |span: Span, cause: &str, remedy: &str| {
        Some(Failure::new(FailureKind::Invalid, cause, remedy).at(source.place(Some(&span))))
    };

    let first_line_with = |start: &str| source.line_spans().find(|line| text[line.clone()].starts_with(start));
    let content = text[line.clone()].trim_start();

    // Both sides of a conflict set the same keys, so a parser may stop at one of those.
    let is_marker = ["<<<<<<<", "|||||||", "=======", ">>>>>>>"].iter().any(|marker| content.starts_with(marker));
    let conflict = first_line_with(">>>>>>>").and(first_line_with("<<<<<<<")).filter(|start| start.start <= error.end);
    if let Some(marker) = conflict.or(is_marker.then(|| line.clone())) {
        return found(marker, "the file has the markers of a merge conflict", "resolve the conflict first");
    }
    let is_fence = content.starts_with("```") || content.starts_with("~~~");
    let fence_after_prose = first_line_with("```").filter(|_| text[..line.start].trim().is_empty());
    if let Some(fence) = is_fence.then(|| line.clone()).or(fence_after_prose) {
        return found(
            fence,
            "this is the fence of a Markdown code block",
            "remove both fences and any text around them",
        );
    }
    if !text.contains('\n') && text.contains('\r') && !is_ini(Path::new(&source.name)) {
        return found(line, "lines end with a bare CR, which TOML does not allow", "save the file with LF or CRLF");
    }
    // A parser may stop just before or after the character at fault, but one in a string or a comment is innocent.
    let is_near = |span: &Span| span.start <= error.end && error.start <= span.end;
    let (span, name) = odd_characters(text, line).find(|(span, _)| is_near(span))?;
    found(span, &format!("{name} stands here"), "retype it with plain ASCII characters, or remove it")
}

/// Python strips such spaces from the ends of a line, but tox does not split words at them.
pub(super) fn odd_spaces_in_ini(source: &Source) -> Vec<Message> {
    let text = source.text();
    if text.is_ascii() {
        return Vec::new();
    }
    let warning = |line: Span| {
        let content = text[line.clone()].trim();
        if content.starts_with(['#', ';']) || content.starts_with("description") {
            return None;
        }
        let is_inside = |span: &Span| {
            let before = text[line.start..span.start].trim();
            !before.is_empty() && !before.ends_with('=') && !text[span.end..line.end].trim().is_empty()
        };
        let is_space = |span: &Span| text[span.clone()].trim().is_empty();
        let (span, name) = odd_characters(text, line.clone()).find(|(span, _)| is_space(span) && is_inside(span))?;
        let message = Message::new(Level::Warning, "odd-space", format!("{name} stands here, and does not part words"));
        Some(message.with_remedy("if it should, replace it with a plain space").at(source.place(Some(&span))))
    };
    source.line_spans().filter_map(warning).collect()
}

/// Characters that look like ASCII, or like nothing, with their names.
fn odd_characters(text: &str, line: Span) -> impl Iterator<Item = (Span, String)> {
    text[line.clone()].char_indices().filter_map(move |(at, c)| {
        let is_quote = matches!(c, '\u{2018}' | '\u{2019}' | '\u{201c}' | '\u{201d}' | '\u{201e}');
        let quote = || is_quote.then(|| format!("a typographic quote (U+{:04X})", u32::from(c)));
        let start = line.start + at;
        Some((start..start + c.len_utf8(), toxfmt_syntax::invisible_name(c).or_else(quote)?))
    })
}
