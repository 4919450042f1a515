//! The places where a text names the source.

use super::scan::Scan;
use super::target::{self, Meant};
use crate::role::{self, Role};
use crate::{Span, path, text};

/// A file that names the source more often than this is data.
const MOST: usize = 200;

#[derive(Debug, Clone)]
pub(super) struct Occurrence {
    /// The name alone.
    pub(super) name: Span,
    /// With the folders before it.
    pub(super) path: Span,
    pub(super) spelling: Spelling,
    pub(super) meant: Meant,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Spelling {
    Plain,
    /// In a regular expression, with this for its dot.
    Escaped(&'static str),
    /// `*.ini`.
    Wildcard,
}

impl Occurrence {
    /// `name` as this place would spell it.
    pub(super) fn spell(&self, name: &str) -> String {
        match self.spelling {
            Spelling::Escaped(dot) => name.replace('.', dot),
            Spelling::Plain | Spelling::Wildcard => name.to_owned(),
        }
    }

    /// Its line, up to the path.
    pub(super) fn before<'a>(&self, text: &'a str) -> &'a str {
        &text[text::line(text, self.name.start).start..self.path.start]
    }

    pub(super) fn folders<'a>(&self, text: &'a str) -> &'a str {
        &text[self.path.start..self.name.start]
    }
}

/// In order of position, whichever file of that name they mean.
pub(super) fn find(scan: &Scan) -> Vec<Occurrence> {
    if scan.migration.is_in_place() {
        return Vec::new();
    }
    let (lower, name) = (scan.text.to_ascii_lowercase(), scan.migration.name().to_ascii_lowercase());
    let mut spellings = vec![(name.clone(), Spelling::Plain)];
    spellings.extend(["\\.", "\\\\.", "[.]"].map(|dot| (name.replace('.', dot), Spelling::Escaped(dot))));
    let lists_files =
        role::is_yaml(scan.file) || role::is_container_file(scan.file) || scan.file.ends_with(".dockerignore");
    if lists_files && scan.role == Role::Build {
        spellings.push((format!("*.{}", role::extension(&name)), Spelling::Wildcard));
    }
    let mut found = Vec::new();
    for (written, spelling) in spellings {
        let spans = lower.match_indices(&written).map(|(start, _)| start..start + written.len());
        let mut own = 0;
        let is_within_limit = |found: &Occurrence| {
            own += usize::from(found.meant != Meant::Other);
            own <= MOST + 1
        };
        found.extend(spans.filter_map(|name| occurrence(scan, name, spelling)).take_while(is_within_limit));
    }
    found.sort_by_key(|found| found.name.start);
    found.dedup_by_key(|found| found.name.start);
    found
}

/// The first that names the source, if there are too many to be examined.
pub(super) fn first_of_too_many(found: &[Occurrence]) -> Option<&Occurrence> {
    let mut own = found.iter().filter(|found| found.meant != Meant::Other);
    own.next().filter(|_| own.count() >= MOST)
}

fn occurrence(scan: &Scan, name: Span, spelling: Spelling) -> Option<Occurrence> {
    let line = text::line(scan.text, name.start);
    let (before, after) = (&scan.text[line.start..name.start], &scan.text[name.end..]);
    let continues_a_word =
        before.ends_with(text::is_word_character) && !before.ends_with(" -c") || before.ends_with('.');
    let is_continued =
        after.trim_start_matches('\\').strip_prefix('.').unwrap_or(after).starts_with(text::is_word_character);
    if continues_a_word || is_continued || name.end > line.end {
        return None;
    }
    let folders = folders_at_end(before, spelling);
    let path = name.start - folders.len()..name.end;
    let meant = match spelling {
        Spelling::Wildcard => target::by_pattern(scan, &scan.text[path.clone()]),
        // An expression without an anchor finds the name in every folder.
        Spelling::Escaped(_) if !folders.contains(char::is_alphanumeric) && !is_anchored(before) => {
            target::by_pattern(scan, &format!("**/{}", path::name(scan.migration.source)))
        }
        Spelling::Escaped(_) => target::meant(scan, &folders.replace('\\', ""), name.start),
        Spelling::Plain => target::meant(scan, folders, name.start),
    };
    Some(Occurrence { name, path, spelling, meant })
}

fn is_anchored(before: &str) -> bool {
    let is_in_group = before.trim().is_empty() || before.trim() == "|";
    is_in_group || before.contains('^') && !before.contains("^|/") && !before.contains(".*")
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
