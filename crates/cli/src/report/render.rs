//! A message as text for people.

use std::borrow::Cow;

use annotate_snippets::{AnnotationKind, Group, Origin, Renderer, Snippet};
use anstyle::Style;

use super::paint;
use crate::message::{Level, Message, Region};

const LONGEST_SUGGESTION: usize = 1000;

pub(super) fn render(message: &Message, color: bool) -> String {
    let level = match message.level {
        Level::Error => annotate_snippets::Level::ERROR,
        Level::Review => annotate_snippets::Level::WARNING.with_name("review"),
        Level::Warning => annotate_snippets::Level::WARNING,
        Level::Info => annotate_snippets::Level::NOTE,
        Level::Verbose | Level::Debug => return trace_line(message, color),
    };
    let mut group = Group::with_title(level.primary_title(escape(&message.text)).id(message.code));
    if let Some(place) = &message.place {
        let file = escape(&place.file);
        match &place.region {
            Some(region) => group = group.element(snippet(region).path(file)),
            None if message.text.contains(&place.file) => {}
            None => group = group.element(Origin::path(file)),
        }
    }
    if let Some(remedy) = &message.remedy {
        group = group.element(annotate_snippets::Level::HELP.message(escape(remedy)));
    }
    if let Some(suggestion) = &message.suggestion {
        let lines: Vec<_> =
            suggestion.after.trim_end().lines().map(|line| escape(line.trim_start()).into_owned()).collect();
        let shown = if lines.is_empty() { "remove the line".to_owned() } else { lines.join("\n") };
        // A line of minified data would fill the screen. The JSON output has it.
        if shown.len() <= LONGEST_SUGGESTION {
            group = group.element(annotate_snippets::Level::HELP.with_name("suggestion").message(shown));
        }
    }
    let renderer = if color { Renderer::styled() } else { Renderer::plain() };
    let mut text = renderer.render(&[group]);
    if let Some(region) = message.region() {
        correct_column(&mut text, region);
    }
    text + "\n\n"
}

fn trace_line(message: &Message, color: bool) -> String {
    let file = message.place.as_ref().map(|place| format!("{}: ", place.file)).unwrap_or_default();
    paint(&escape(&(file + &message.text)), Style::new().dimmed(), color) + "\n"
}

fn snippet(region: &Region) -> Snippet<'_, annotate_snippets::Annotation<'_>> {
    // The renderer draws ASCII's control characters itself. Each other one becomes one character, to keep columns.
    let visible = |text: &str| text.replace(|c: char| !c.is_ascii() && is_invisible(c), "\u{fffd}");
    let Region { excerpt, highlight, .. } = region;
    let (before, marked) = (visible(&excerpt[..highlight.start]), visible(&excerpt[highlight.clone()]));
    let highlight = before.len()..before.len() + marked.len();
    Snippet::source(before + &marked + &visible(&excerpt[region.highlight.end..]))
        .line_start(region.start.line)
        .fold(false)
        .annotation(AnnotationKind::Primary.span(highlight))
}

/// The renderer counts the column in the excerpt, which lacks the start of a very long line.
fn correct_column(rendered: &mut String, region: &Region) {
    let (line, column) = (region.start.line, region.start.column);
    let counted = region.excerpt[..region.highlight.start].chars().count() + 1;
    if counted != column {
        *rendered = rendered.replacen(&format!(":{line}:{counted}\n"), &format!(":{line}:{column}\n"), 1);
    }
}

/// Users' text with whatever a terminal would obey, or hide, spelt out.
pub(crate) fn escape(text: &str) -> Cow<'_, str> {
    if !text.contains(is_invisible) {
        return text.into();
    }
    let spelt = |c: char| if is_invisible(c) { c.escape_default().to_string() } else { c.to_string() };
    text.chars().map(spelt).collect()
}

/// Control characters, line separators, the byte-order mark, and the marks that reverse the direction of text.
fn is_invisible(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}')
}
