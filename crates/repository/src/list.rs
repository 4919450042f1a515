//! An item of a list in any syntax, and how to put several items in its place, or none.

use crate::Span;
use crate::text::{self, QUOTES};

#[derive(Debug, Clone)]
pub(crate) struct Item {
    /// With its quotes, or whatever else each item has.
    pub(crate) span: Span,
    /// Where its fellows are.
    pub(crate) list: Span,
    separator: String,
    /// What goes if the item does; `None` if the list cannot do without it.
    removal: Option<Span>,
}

impl Item {
    /// An item between commas or brackets. `span` is without quotes.
    pub(crate) fn between_commas(text: &str, span: &Span) -> Option<Self> {
        let span = with_quotes(text, span);
        let line = text::line(text, span.start);
        let (before, after) = (&text[line.start..span.start], text.get(span.end..line.end)?);
        let is_alone = before.trim().is_empty() && is_end_of_line(after.trim_start().trim_start_matches(','));
        let above =
            text::lines_above(text, span.start).map(|line| text[line].trim()).find(|line| !line.starts_with('#'));
        let opener = if before.trim().is_empty() { above? } else { before.trim_end() };
        let opener = opener.split(" #").next().unwrap_or(opener).trim_end();
        if !opener.ends_with(['[', '(', ',']) || !(is_alone || after.trim_start().starts_with([',', ']', ')'])) {
            return None;
        }
        if is_alone {
            let separator = format!(",{}{before}", text::line_end(text, span.start));
            return Some(Self { list: siblings(text, &span), separator, removal: Some(whole_line(text, &line)), span });
        }
        let is_tight = before.ends_with(',')
            || after.strip_prefix(',').is_some_and(|rest| !rest.is_empty() && !rest.starts_with(' '));
        let removal = match after.trim_start().strip_prefix(',') {
            Some(rest) => Some(span.start..line.end - rest.trim_start().len()),
            None => before.trim_end().strip_suffix(',').map(|rest| line.start + rest.len()..span.end),
        };
        let start = before.rfind(['[', '(']).map_or(line.start, |at| line.start + at);
        let end = after.find([']', ')']).map_or(line.end, |at| span.end + at);
        Some(Self { span, list: start..end, separator: if is_tight { "," } else { ", " }.to_owned(), removal })
    }

    /// What a parser has found to be an item of an array, however it is laid out.
    pub(crate) fn in_array(text: &str, span: &Span) -> Self {
        let plain = || Self { span: span.clone(), list: span.clone(), separator: ", ".to_owned(), removal: None };
        Self::between_commas(text, span).unwrap_or_else(plain)
    }

    /// The first line of an INI value, which shares its line with the key.
    pub(crate) fn after_a_key(text: &str, span: &Span) -> Self {
        let separator = format!("{}    ", text::line_end(text, span.start));
        Self { span: span.clone(), list: span.clone(), separator, removal: Some(span.clone()) }
    }

    /// An item that has a line to itself, with or without YAML's dash.
    pub(crate) fn on_its_own_line(text: &str, span: &Span) -> Option<Self> {
        let span = with_quotes(text, span);
        let line = text::line(text, span.start);
        let lead = &text[line.start..span.start];
        (matches!(lead.trim(), "" | "-") && is_end_of_line(text.get(span.end..line.end)?)).then(|| {
            let list = siblings(text, &span);
            let removal = (list != line).then(|| whole_line(text, &line));
            Self { separator: format!("{}{lead}", text::line_end(text, span.start)), span, list, removal }
        })
    }

    /// The whole line that holds `span`, in a file where each line stands alone.
    pub(crate) fn line(text: &str, span: &Span) -> Self {
        let line = text::line(text, span.start);
        let separator = text::line_end(text, span.start).to_owned();
        let start = text::lines_above(text, span.start).last().map_or(line.start, |line| line.start);
        let end = text::lines_below(text, span.start).last().map_or(line.end, |line| line.end);
        Self { list: start..end, separator, removal: Some(whole_line(text, &line)), span: line }
    }

    /// One word of a command. It is never taken away, since it may be the only one.
    pub(crate) fn word(text: &str, span: &Span) -> Self {
        let span = with_quotes(text, span);
        Self { list: text::logical_line(text, span.start), separator: " ".to_owned(), removal: None, span }
    }

    /// An alternative of a regular expression.
    pub(crate) fn alternative(text: &str, span: &Span) -> Option<Self> {
        let (before, after) = (&text[..span.start], &text[span.end..]);
        let is_whole = before.ends_with(['|', '(']) && after.starts_with(['|', ')']);
        let removal =
            if after.starts_with('|') { span.start..span.end + 1 } else { span.start.checked_sub(1)?..span.end };
        (is_whole && text[removal.clone()].contains('|')).then(|| Self {
            span: span.clone(),
            list: text::line(text, span.start),
            separator: "|".to_owned(),
            removal: Some(removal),
        })
    }

    /// The change that puts `items` in the place of this one; `None` if there are none and it has to stay.
    pub(crate) fn replaced_by(&self, items: &[String]) -> Option<(Span, String)> {
        if items.is_empty() {
            return Some((self.removal.clone()?, String::new()));
        }
        Some((self.span.clone(), items.join(&self.separator)))
    }

    /// The text of the item, with `new` in the place of the part at `old`.
    pub(crate) fn with(&self, text: &str, old: &Span, new: &str) -> String {
        [&text[self.span.start..old.start], new, &text[old.end..self.span.end]].concat()
    }
}

fn with_quotes(text: &str, span: &Span) -> Span {
    let is_quoted =
        QUOTES.iter().any(|quote| text[..span.start].ends_with(*quote) && text[span.end..].starts_with(*quote));
    if is_quoted { span.start - 1..span.end + 1 } else { span.clone() }
}

fn is_end_of_line(rest: &str) -> bool {
    rest.trim().is_empty() || rest.trim_start().starts_with('#')
}

fn whole_line(text: &str, line: &Span) -> Span {
    line.start..text::lines_below(text, line.start).next().map_or(line.end, |next| next.start)
}

/// The lines around `span` that start as its own does.
fn siblings(text: &str, span: &Span) -> Span {
    let own = text::line(text, span.start);
    let lead = &text[own.start..span.start];
    let is_sibling = |line: &Span| !line.is_empty() && text[line.clone()].starts_with(lead);
    let start = text::lines_above(text, span.start).take_while(is_sibling).last().map_or(own.start, |line| line.start);
    start..text::lines_below(text, span.start).take_while(is_sibling).last().map_or(own.end, |line| line.end)
}
