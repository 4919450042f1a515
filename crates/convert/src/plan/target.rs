//! The file that gets the TOML.

use toxfmt_format::{FileKind, Settings};

use super::changes::EditedFolder;
use super::names::{ORDER, PYPROJECT, SourceName, TOX_TOML};
use super::source::{Container, Extracted};
use super::{embedded, text};
use crate::error::bug;
use crate::translate::Layout;
use crate::{Error, ErrorKind};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Target {
    ToxToml,
    /// `[tool.tox]` in pyproject.toml.
    Pyproject,
}

impl Target {
    pub(super) fn layout(self) -> Layout {
        match self {
            Self::ToxToml => Layout::ToxToml,
            Self::Pyproject => Layout::Pyproject,
        }
    }

    /// A source that tox's search does not find, such as tox-ansible.ini, keeps its stem: as tox.toml it would
    /// change what a plain `tox` does.
    pub(super) fn file_name(self, source: SourceName) -> String {
        let name = source.original();
        match self {
            Self::Pyproject => PYPROJECT.to_owned(),
            Self::ToxToml if ORDER.iter().any(|file| source.stands_for(file)) => TOX_TOML.to_owned(),
            Self::ToxToml => {
                let stem = name.rsplit_once('.').map(|(stem, _)| stem).filter(|stem| !stem.is_empty());
                // pyproject.ini must not take over pyproject.toml.
                format!("{}.toml", stem.filter(|stem| !stem.eq_ignore_ascii_case("pyproject")).unwrap_or(name))
            }
        }
    }
}

/// The whole new text of the target. `tables` is formatted unless it `was_marked` after translation.
pub(super) fn compose(
    source: &Extracted,
    target: Target,
    tables: &str,
    was_marked: bool,
    settings: &Settings,
    edited: &EditedFolder,
) -> Result<String, Error> {
    let own_rest = match &source.container {
        Container::Toml(embedded) => Some(&embedded.rest),
        Container::Ini | Container::SetupCfg => None,
    };
    // The comments around `legacy_tox_ini` were about tox, so they go with it.
    let mut tables = tables.to_owned();
    if let Some(comments) = own_rest.map(|rest| &rest.comments).filter(|comments| !comments.is_empty()) {
        let gap = if target == Target::ToxToml { "\n" } else { "" };
        tables = format(&[comments, gap, &tables].concat(), target, settings)?;
    } else if was_marked {
        tables = format(&tables, target, settings)?;
    }
    let tables = text::with_line_end(&tables, source.line_end);

    // A source that is its own target gets the tables where the INI stood.
    if let Some(rest) = own_rest.filter(|_| edited.source.is(&target.file_name(edited.source))) {
        if target == Target::ToxToml
            && rest.text.lines().any(|line| !matches!(line.trim().chars().next(), None | Some('#')))
        {
            let message = "this file holds more than `legacy_tox_ini`, which would get mixed up with tox's settings";
            return Err(Error::new(ErrorKind::Unsupported, message, "move the rest to another file first"));
        }
        return Ok(text::insert_block(&rest.text, rest.gap, &tables));
    }
    match edited.text(PYPROJECT).filter(|_| target == Target::Pyproject) {
        None => Ok(tables.into_owned()),
        Some(Ok(pyproject)) => {
            let rest = embedded::without_tool_tox(pyproject)?;
            Ok(text::insert_block(&rest.text, rest.gap, &tables))
        }
        Some(Err(reason)) => {
            let message = format!("{PYPROJECT} cannot be read ({reason})");
            Err(Error::new(ErrorKind::Invalid, message, format!("correct {PYPROJECT} first")))
        }
    }
}

fn format(toml: &str, target: Target, settings: &Settings) -> Result<String, Error> {
    let kind = if target == Target::Pyproject { FileKind::Pyproject } else { FileKind::ToxToml };
    toxfmt_format::format(toml, kind, settings)
        .map(|formatted| formatted.text)
        .map_err(|error| bug(&format!("the TOML cannot be formatted: {error}")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_source_that_tox_does_not_look_for_keeps_its_stem() {
        let names = ["setup.cfg.bak", "tox-ansible.ini", "pyproject.ini"];
        let targets = names.map(|name| Target::ToxToml.file_name(SourceName(name)));
        assert_eq!(targets, ["tox.toml", "tox-ansible.toml", "pyproject.ini.toml"]);
    }
}
