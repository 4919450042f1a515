//! What merging and pasting do to files. A multi-line string may hold any of it by right, so it is looked for only
//! once a parser has stopped.

use super::{Source, Span};
use crate::failure::{Failure, FailureKind};
use crate::report::{Level, Message};

pub(super) fn explain(source: &Source, error: &Span) -> Option<Failure> {
    let text = source.text();
    let line = source.lines().span(text, source.lines().index_of(error.start));
    let found = |span: Span, cause: &str, remedy: &str| {
        Some(Failure::new(FailureKind::Invalid, cause, remedy).at(source.place(Some(&span))))
    };

    let content = text[line.clone()].trim_start();
    if ["<<<<<<<", "|||||||", "=======", ">>>>>>>"].iter().any(|marker| content.starts_with(marker)) {
        return found(line, "the file has the markers of a merge conflict", "resolve the conflict first");
    }
    if content.starts_with("```") || content.starts_with("~~~") {
        return found(
            line,
            "this is the fence of a Markdown code block",
            "remove both fences, and any text around them",
        );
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
    let lines = (0..=source.lines().index_of(text.len())).map(|index| source.lines().span(text, index));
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
    lines.filter_map(warning).collect()
}

/// Characters that look like ASCII, or like nothing, with their names.
fn odd_characters(text: &str, line: Span) -> impl Iterator<Item = (Span, String)> {
    text[line.clone()].char_indices().filter_map(move |(at, c)| {
        let name = match c {
            '\u{a0}' | '\u{202f}' | '\u{2007}' => "a no-break space",
            '\u{200b}' | '\u{2060}' => "a zero-width space",
            '\u{feff}' => "a stray byte-order mark",
            '\u{2018}' | '\u{2019}' | '\u{201c}' | '\u{201d}' | '\u{201e}' => "a typographic quote",
            _ if c.is_whitespace() && !c.is_ascii() => "an unusual space",
            _ => return None,
        };
        let start = line.start + at;
        Some((start..start + c.len_utf8(), format!("{name} (U+{:04X})", u32::from(c))))
    })
}
