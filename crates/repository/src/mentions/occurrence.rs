//! The places where a text has a file's name, whichever file of that name they mean.

use crate::lists::pattern::DOTS;
use crate::{Span, role, text};

#[derive(Debug, Clone)]
pub(crate) struct Occurrence {
    /// The name alone.
    pub(super) name: Span,
    /// With the folders before it.
    pub(super) path: Span,
    pub(super) spelling: Spelling,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Spelling {
    Plain,
    /// In a regular expression, with this for its dot.
    Escaped(&'static str),
    /// A pattern that stands for other names too, such as `*.ini` or `tox.{ini,cfg}`.
    Wildcard,
}

impl Occurrence {
    /// `name` as this place would spell it; `None` if another name cannot take its place.
    pub(super) fn spell(&self, name: &str) -> Option<String> {
        match self.spelling {
            Spelling::Plain => Some(name.to_owned()),
            Spelling::Escaped(dot) => Some(name.replace('.', dot)),
            Spelling::Wildcard => None,
        }
    }

    /// Its line, up to the path.
    pub(super) fn before<'a>(&self, text: &'a str) -> &'a str {
        &text[text::line(text, self.name.start).start..self.path.start]
    }

    /// The rest of its line.
    pub(super) fn after<'a>(&self, text: &'a str) -> &'a str {
        &text[self.name.end..text::line(text, self.name.end).end]
    }

    pub(super) fn folders<'a>(&self, text: &'a str) -> &'a str {
        &text[self.path.start..self.name.start]
    }
}

/// In order of position.
pub(crate) fn occurrences(text: &str, name: &str) -> Vec<Occurrence> {
    let (lower, name) = (text.to_ascii_lowercase(), name.to_ascii_lowercase());
    let mut spellings = vec![(name.clone(), Spelling::Plain)];
    // A string in quotes doubles the backslash.
    spellings.extend([DOTS[0], DOTS[1], "\\\\."].map(|dot| (name.replace('.', dot), Spelling::Escaped(dot))));
    let extension = role::extension(&name);
    if extension == "ini" {
        let stem = &name[..name.len() - extension.len() - 1];
        let patterns = ["*.ini".to_owned(), format!("{stem}.{{ini"), format!("{stem}\\.(ini"), format!("{stem}.(ini")];
        spellings.extend(patterns.map(|pattern| (pattern, Spelling::Wildcard)));
    }
    let mut found = Vec::new();
    for (written, spelling) in spellings {
        let spans = lower.match_indices(&written).map(|(start, _)| start..start + written.len());
        found.extend(spans.filter_map(|name| occurrence(text, name, spelling)));
    }
    found.sort_by_key(|found| found.name.start);
    found.dedup_by_key(|found| found.name.start);
    found
}

fn occurrence(text: &str, name: Span, spelling: Spelling) -> Option<Occurrence> {
    let line = text::line(text, name.start);
    let (before, after) = (&text[line.start..name.start], &text[name.end..]);
    // The name may follow its option, a shell's `${NAME:-`, the `_` of a label, or an escape such as `\n`.
    let is_joined = [" -c", ":-", " _", "\\n", "\\t", "\\b"].iter().any(|start| before.ends_with(start));
    let ends_a_word = before.ends_with(text::is_word_character) || before.ends_with('.');
    let is_prefixed = ends_a_word && !is_joined && !(spelling == Spelling::Wildcard && before.ends_with("tox"));
    let rest = after.trim_start_matches('\\').strip_prefix('.').unwrap_or(after);
    if is_prefixed || rest.trim_start_matches(['_', '-']).starts_with(char::is_alphanumeric) || name.end > line.end {
        return None;
    }
    let folders = folders_at_end(before, spelling);
    Some(Occurrence { path: name.start - folders.len()..name.end, name, spelling })
}

/// The folders, variables and URL that `before` ends with.
fn folders_at_end(before: &str, spelling: Spelling) -> &str {
    let is_wildcard = spelling == Spelling::Wildcard;
    if !(before.ends_with(['/', '\\']) || is_wildcard && before.ends_with('*')) {
        return &before[before.len()..];
    }
    let mut rest = before;
    loop {
        rest =
            rest.trim_end_matches(|character: char| character.is_alphanumeric() || "-_./\\*$%~@+".contains(character));
        let opener = match rest.chars().next_back() {
            Some('}') => rest.rfind('{').map(|at| rest[..at].trim_end_matches('{').len()),
            Some(')') => rest.rfind("$("),
            Some(':') if before[rest.len()..].starts_with("//") => Some(rest.len() - 1),
            // The quote that closes a variable, as in "$ROOT"/tox.ini.
            Some('"') if before[rest.len()..].starts_with('/') => {
                rest[..rest.len() - 1].rfind("\"$").filter(|at| !rest[at + 1..rest.len() - 1].contains('"'))
            }
            _ => None,
        };
        match opener {
            Some(at) => rest = &rest[..at],
            None => break,
        }
    }
    let folders = &before[rest.len()..];
    // The path may be joined to its option.
    folders.strip_prefix("-c").filter(|_| rest.ends_with(' ')).unwrap_or(folders)
}
