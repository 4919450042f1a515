//! Files with one pattern a line: ignore files, .gitattributes and CODEOWNERS.

use crate::facts::Obstacle;
use crate::lists::item::Item;
use crate::lists::list::{Base, Entry, Folders, List, Purpose, Tail};
use crate::lists::pattern::Dialect;
use crate::{path, text};

/// Files in git's dialect that say what a tool leaves out of a bundle or passes over.
const LIKE_GITS: [&str; 12] = [
    ".artifactignore",
    ".cfignore",
    ".ebignore",
    ".funcignore",
    ".gcloudignore",
    ".helmignore",
    ".ignore",
    ".jujuignore",
    ".npmignore",
    ".prettierignore",
    ".vercelignore",
    ".yapfignore",
];
/// What git's own macro `binary` stands for.
const BINARY: [&str; 4] = ["binary", "-diff", "-merge", "-text"];

pub(super) fn is_ignore_file(name: &str) -> bool {
    name == ".gitignore" || is_dockers(name) || LIKE_GITS.contains(&name)
}

fn is_dockers(name: &str) -> bool {
    name.ends_with(".dockerignore") || name == ".containerignore"
}

pub(super) fn read_ignores(file: &str, text: &str) -> Result<Vec<List>, Obstacle> {
    let (name, here) = (path::name(file), Base::Folder(path::folder(file).to_owned()));
    let (purpose, dialect, folders, base) = match name {
        ".gitignore" => (Purpose::Untracks, Dialect::Git, Folders::Hide, here),
        ".dockerignore" | ".containerignore" => (Purpose::LeavesOut, Dialect::Rooted, Folders::Cover, here),
        // Dockerfile.dockerignore lies beside the image's file, and not at the root of the context.
        _ if is_dockers(name) => (Purpose::LeavesOut, Dialect::Rooted, Folders::Cover, Base::Context),
        _ => (Purpose::Skips, Dialect::Git, Folders::Hide, here),
    };
    let entry = |line: &str| {
        // Docker trims both ends of a line, and takes `a/` for `a`. git keeps the spaces at the start.
        let written =
            if dialect == Dialect::Git { line.trim_end_matches(' ') } else { line.trim().trim_end_matches('/') };
        Entry::new(dialect, written, text::span_of(text, written), Item::lines(text, text::span_of(text, line)))
            .signed()
    };
    let entries = statements(text).map(entry).collect();
    Ok(vec![List { folders, tail: Tail::Line, can_negate: true, ..List::new(purpose, dialect, base, entries) }])
}

pub(super) fn read_attributes(file: &str, text: &str) -> Result<Vec<List>, Obstacle> {
    let entry = |line: &str| {
        let (mut entry, words) = with_words(text, line)?;
        let words = words.into_iter().flat_map(|word| if word == BINARY[0] { BINARY.to_vec() } else { vec![word] });
        entry.clause.effects = words.map(attribute).collect();
        // git passes over a negation, and `[attr]` defines a macro.
        (!entry.written.starts_with('!') && !entry.written.starts_with("[attr]")).then_some(entry)
    };
    let (base, entries) = (Base::Folder(path::folder(file).to_owned()), statements(text).filter_map(entry).collect());
    Ok(vec![List {
        folders: Folders::Nothing,
        tail: Tail::Line,
        ..List::new(Purpose::Attributes, Dialect::Git, base, entries)
    }])
}

/// The name of an attribute, and its state: `+`, `-`, `=` with a value, or none.
fn attribute(word: &str) -> (String, Option<String>) {
    let (name, state) = match (word.split_at_checked(1), word.find('=')) {
        (Some(("!", name)), _) => (name, None),
        (Some(("-", name)), _) => (name, Some("-")),
        (_, Some(at)) => (&word[..at], Some(&word[at..])),
        _ => (word, Some("+")),
    };
    (name.to_owned(), state.map(str::to_owned))
}

/// An effect as it is written after a pattern.
pub(in crate::lists) fn spell(purpose: Purpose, (aspect, value): &(String, Option<String>)) -> String {
    match (purpose, value.as_deref()) {
        (Purpose::Owners, owners) => owners.unwrap_or_default().to_owned(),
        (_, None) => format!("!{aspect}"),
        (_, Some("+")) => aspect.clone(),
        (_, Some("-")) => format!("-{aspect}"),
        (_, Some(value)) => format!("{aspect}{value}"),
    }
}

pub(super) fn read_owners(file: &str, text: &str) -> Result<Vec<List>, Obstacle> {
    let folder = path::folder(file);
    let base = if matches!(path::name(folder), ".github" | ".gitlab" | ".gitea" | "docs") {
        path::folder(folder)
    } else {
        folder
    };
    // In GitLab each section gives owners of its own, and its header may name those of the lines that have none.
    let (mut section, mut defaults, mut entries) = (String::new(), String::new(), Vec::new());
    for line in statements(text) {
        if let Some((name, rest)) =
            line.trim_start().trim_start_matches('^').strip_prefix('[').and_then(|it| it.split_once(']'))
        {
            section = name.to_lowercase();
            defaults = rest.split_whitespace().filter(|word| word.contains('@')).collect::<Vec<_>>().join(" ");
        } else if let Some((mut entry, words)) = with_words(text, line) {
            let owners: Vec<_> = words.into_iter().take_while(|word| !word.starts_with('#')).collect();
            let owners = if owners.is_empty() { defaults.clone() } else { owners.join(" ") };
            entry.clause.effects = vec![(section.clone(), (!owners.is_empty()).then_some(owners))];
            entries.push(entry);
        }
    }
    Ok(vec![List {
        tail: Tail::Line,
        ..List::new(Purpose::Owners, Dialect::Git, Base::Folder(base.to_owned()), entries)
    }])
}

/// The lines that are neither blank nor comments.
fn statements(text: &str) -> impl Iterator<Item = &str> {
    text::lines(text)
        .map(|(_, line)| line)
        .filter(|line| !line.trim().is_empty() && !line.trim_start().starts_with('#'))
}

/// The pattern that starts a line, and the words after it.
fn with_words<'a>(text: &str, line: &'a str) -> Option<(Entry, Vec<&'a str>)> {
    let mut words = line.split_whitespace();
    let written = words.next()?;
    let item = Item::lines(text, text::span_of(text, line));
    Some((Entry::new(Dialect::Git, written, text::span_of(text, written), item), words.collect()))
}
