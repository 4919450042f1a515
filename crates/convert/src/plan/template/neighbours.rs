//! The folder of a template, as a project that is made from it would have it.

use std::io;

use super::pieces::{self, Piece};
use super::tokens::find_tag;
use crate::plan::folder::Folder;
use crate::plan::names::{PYPROJECT, SETUP_CFG};

pub(super) struct Neighbours<'a> {
    real: &'a Folder,
    /// What ends the name of each file that is rendered; empty if all are.
    suffix: &'a str,
    pub rendered: Folder,
}

impl<'a> Neighbours<'a> {
    pub(super) fn new(real: &'a Folder, suffix: &'a str) -> Self {
        let names = real.names().map(|name| name.strip_suffix(suffix).unwrap_or(name));
        let mut neighbours = Self { real, suffix, rendered: Folder::default() };
        let read = |file: &str| match neighbours.text(file).ok_or(io::ErrorKind::NotFound)? {
            Ok(text) => Ok(roughly_rendered(file, text)),
            Err(reason) => Err(io::Error::other(reason)),
        };
        neighbours.rendered = Folder::new(names, read).ignoring(|file| real.would_ignore(file));
        neighbours
    }

    /// The name in the template of a project's file. A new one is rendered too, unless a plain one is there already.
    pub(super) fn real_name(&self, file: &str) -> String {
        let suffixed = format!("{file}{}", self.suffix);
        if self.real.has(file) && !self.real.has(&suffixed) { file.to_owned() } else { suffixed }
    }

    pub(super) fn backup_name(&self, real_name: &str) -> String {
        self.real.backup_name(real_name)
    }

    fn text(&self, file: &str) -> Option<Result<&'a str, &'a str>> {
        self.real.text(&self.real_name(file))
    }

    /// Splits the new text of a file into the template's own text that stays, and what the migration wrote. `None` if
    /// the two cannot be told apart: a file with tags can only be added to.
    pub(super) fn split<'t>(&self, file: &str, new: &'t str) -> Option<(&'a str, &'t str)> {
        let Some(Ok(own)) = self.text(file).filter(|text| text.is_ok_and(|text| find_tag(text).is_some())) else {
            return Some(("", new));
        };
        let seen = self.rendered.text(file)?.ok().filter(|seen| !seen.trim().is_empty())?;
        Some((own.trim_end(), new.strip_prefix(seen.trim_end())?))
    }
}

/// Enough of a rendering to show which sections a file has. One that still cannot be read counts as empty, since the
/// fault is in the stand-ins and must not stop the migration.
fn roughly_rendered(file: &str, text: &str) -> String {
    fn add(pieces: &[Piece<'_>], out: &mut String) {
        for piece in pieces {
            match piece {
                Piece::Text(text, _) => out.push_str(text),
                // A number is a value in TOML, with or without quotes around it.
                Piece::Expression(..) => out.push('0'),
                Piece::Choice { then, otherwise, .. } => add(if then.is_empty() { otherwise } else { then }, out),
                Piece::Comment(..) | Piece::Boundary(_) | Piece::Foreign(_) => {}
            }
        }
    }
    if find_tag(text).is_none() {
        return text.to_owned();
    }
    let mut rendered = String::new();
    add(&pieces::parse(text).unwrap_or_default(), &mut rendered);
    let is_readable = match file {
        PYPROJECT => toml_edit::Document::parse(rendered.as_str()).is_ok(),
        SETUP_CFG => toxfmt_ini_reader::parse(&rendered).is_ok(),
        _ => true,
    };
    if is_readable { rendered } else { String::new() }
}
