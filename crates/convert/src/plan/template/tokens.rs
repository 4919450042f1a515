//! Cuts a Jinja template into text and tags, as Jinja does with its default settings.

use toxfmt_ini_reader::Span;

use super::refusal::Refusal;
use crate::Error;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Text,
    /// `{{ }}`
    Expression,
    /// `{% %}`
    Statement,
    /// `{# #}`
    Comment,
}

pub(super) struct Token<'a> {
    pub kind: Kind,
    /// Of a text, what is left once the tags beside it have stripped their white space.
    pub span: Span,
    /// What stands inside a tag, without its marks for white space.
    pub code: &'a str,
}

/// Where the next tag starts.
pub(super) fn find_tag(text: &str) -> Option<usize> {
    text.match_indices('{').map(|(at, _)| at).find(|at| text[at + 1..].starts_with(['{', '%', '#']))
}

/// What stands between `{% raw %}` and `{% endraw %}` comes out as text.
pub(super) fn tokens(text: &str) -> Result<Vec<Token<'_>>, Error> {
    let (mut found, mut at, mut open_raw) = (Vec::new(), 0, None);
    loop {
        let next = if open_raw.is_some() { find_end_of_raw(&text[at..]) } else { find_tag(&text[at..]) };
        let Some(start) = next.map(|offset| at + offset) else {
            found.push(Token { kind: Kind::Text, span: at..text.len(), code: "" });
            return open_raw.map_or(Ok(found), |span| Err(Refusal::Unclosed.at(&span)));
        };
        let tag = tag(text, start).ok_or_else(|| Refusal::Unclosed.at(&(start..start + 2)))?;
        // A dash inside a tag's bracket strips the white space on that side.
        let before = if text[start + 2..].starts_with('-') { text[at..start].trim_end() } else { &text[at..start] };
        found.push(Token { kind: Kind::Text, span: at..at + before.len(), code: "" });
        let strips_after = text[..tag.span.end - 2].ends_with('-');
        at = if strips_after { text.len() - text[tag.span.end..].trim_start().len() } else { tag.span.end };
        match (tag.kind, tag.code) {
            (Kind::Statement, "raw") => open_raw = Some(tag.span),
            (Kind::Statement, "endraw") => open_raw = None,
            _ => found.push(tag),
        }
    }
}

fn find_end_of_raw(text: &str) -> Option<usize> {
    let is_end = |at: &usize| text[at + 2..].trim_start_matches(['-', '+']).trim_start().starts_with("endraw");
    text.match_indices("{%").map(|(at, _)| at).find(is_end)
}

fn tag(text: &str, start: usize) -> Option<Token<'_>> {
    let inside = &text[start + 2..];
    let (kind, length) = match &text[start..start + 2] {
        "{#" => (Kind::Comment, inside.find("#}")?),
        "{%" => (Kind::Statement, end_of_code(inside, "%}")?),
        _ => (Kind::Expression, end_of_code(inside, "}}")?),
    };
    let code = &inside[..length];
    let code = code.strip_prefix(['-', '+']).unwrap_or(code);
    let code = code.strip_suffix(['-', '+']).unwrap_or(code).trim();
    Some(Token { kind, span: start..start + length + 4, code })
}

fn end_of_code(code: &str, closing: &str) -> Option<usize> {
    outermost(code).map(|(at, _)| at).find(|&at| code[at..].starts_with(closing))
}

/// The characters of Jinja's code that are in no string and no brackets, and the quote that opens each such string.
pub(super) fn outermost(code: &str) -> impl Iterator<Item = (usize, char)> {
    let (mut quote, mut is_escaped, mut depth) = (None, false, 0usize);
    code.char_indices().filter(move |&(_, c)| {
        let is_outermost = quote.is_none() && depth == 0;
        match (quote, c) {
            (Some(_), _) if std::mem::take(&mut is_escaped) => {}
            (Some(_), '\\') => is_escaped = true,
            (Some(open), _) => quote = (c != open).then_some(open),
            (None, '"' | '\'') => quote = Some(c),
            (None, '(' | '[' | '{') => depth += 1,
            (None, ')' | ']' | '}') => depth = depth.saturating_sub(1),
            _ => {}
        }
        is_outermost
    })
}
