//! Reads a file into lists. Its path says who owns it, and so which dialect it is in.

mod ci;
mod docker;
mod expression;
mod github;
pub(crate) mod hooks;
pub(super) mod lines;
mod manifest;
mod scalars;
mod tables;

use super::list::{List, Reader};
use crate::facts::Obstacle;
use crate::{path, role};

/// The lists of a file, in order. There are none if toxfmt knows no owner for it.
pub(crate) fn read(file: &str, text: &str) -> Result<Vec<List>, Obstacle> {
    // YAML that is all comments has no document.
    let is_blank =
        role::is_yaml(file) && text.lines().map(str::trim).all(|line| line.is_empty() || line.starts_with('#'));
    let mut lists = reader(file).filter(|_| !is_blank).map_or(Ok(Vec::new()), |reader| reader(file, text))?;
    // An alias in YAML gives one list several times.
    let mut seen = std::collections::HashSet::new();
    lists.retain(|list| list.entries.first().is_none_or(|first| seen.insert(first.span.clone())));
    Ok(lists)
}

/// Whether a file may have lists that cover the source without naming it.
pub(crate) fn is_owned(file: &str) -> bool {
    reader(file).is_some()
}

/// Whether a list of `file` could cover `source`. Most reach only what lies in their own folder or below it.
pub(super) fn can_reach(file: &str, source: &str) -> bool {
    let starts_above = role::is_yaml(file) || role::is_container_file(file) || path::name(file) == "CODEOWNERS";
    starts_above || path::below(path::folder(file), source).is_some()
}

fn reader(file: &str) -> Option<Reader> {
    let name = path::name(file);
    match name {
        "MANIFEST.in" => Some(manifest::read),
        "pyproject.toml" | "hatch.toml" | "Cargo.toml" | "REUSE.toml" => Some(tables::read_toml),
        "setup.cfg" | "tox.ini" | ".codespellrc" => Some(tables::read_ini),
        ".gitattributes" => Some(lines::read_attributes),
        "CODEOWNERS" => Some(lines::read_owners),
        _ if lines::is_ignore_file(name) => Some(lines::read_ignores),
        _ if role::is_yaml(file) => github::reader(file).or_else(|| ci::reader(file)),
        _ if role::is_container_file(file) && role::Role::of(file) == role::Role::Build => Some(docker::read),
        _ => None,
    }
}
