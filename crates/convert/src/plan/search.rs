//! tox's search for its configuration, and what it takes for that search to end at the new TOML.

use toml_edit::Document;

use super::changes::EditedFolder;
use super::folder::Folder;
use super::names::{ORDER, PYPROJECT, SETUP_CFG, SETUP_CFG_CORE, TOX_INI, TOX_TOML};
use super::notes::{Obstacle, ObstacleKind, PlanNote};
use super::source::Sections;
use super::target::Target;
use super::{embedded, text};
use crate::note::NoteKind;
use crate::translate::Dialect;
use crate::{Control, Error, ErrorKind, Note, Remedy};

/// The file of a folder that configures tox.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Configuration {
    /// There is something to migrate.
    Ini(&'static str),
    Toml(&'static str),
    /// A tox.ini with only other tools' sections, which tox takes all the same.
    Blank(&'static str),
}

impl Configuration {
    /// The names that it can have.
    pub const FILES: &[&str] = &ORDER;

    /// Finds the file that tox reads in `folder`.
    pub fn find(folder: &Folder) -> Option<Self> {
        if folder.has(TOX_INI) {
            let sections = folder.text(TOX_INI).and_then(|text| Sections::read(text.ok()?, Dialect::ToxIni).ok());
            let is_blank = sections.is_some_and(|sections| !sections.roles.is_empty() && !sections.configure_tox());
            return Some(if is_blank { Self::Blank(TOX_INI) } else { Self::Ini(TOX_INI) });
        }
        ORDER.into_iter().find_map(|file| {
            let text = folder.text(file)?;
            // A broken file that was meant for tox is taken, because migrating it shows where it is broken.
            let is_for_tox = |text: &str| text.contains("[tox:tox]") || text.contains("legacy_tox_ini");
            match holds(file, text) {
                Holds::Ini => Some(Self::Ini(file)),
                Holds::Toml => Some(Self::Toml(file)),
                Holds::Fault(_) => text.is_ok_and(is_for_tox).then_some(Self::Ini(file)),
                Holds::Nothing => None,
            }
        })
    }
}

/// What tox makes of one of the files in [`ORDER`].
enum Holds {
    Nothing,
    Ini,
    Toml,
    /// tox stops here with an error, even if the file says nothing about tox.
    Fault(String),
}

fn holds(file: &str, text: Result<&str, &str>) -> Holds {
    let text = match text {
        _ if file == TOX_INI => return Holds::Ini,
        Ok(text) => text,
        Err(reason) => return Holds::Fault(reason.to_owned()),
    };
    let fault = |offset, message: &str| Holds::Fault(format!("line {}: {message}", text::line_number(text, offset)));
    if file == SETUP_CFG {
        return match toxfmt_ini_reader::parse(text) {
            Ok(ini) if ini.section(SETUP_CFG_CORE).is_some() => Holds::Ini,
            Ok(_) => Holds::Nothing,
            Err(error) => fault(error.span.start, &error.to_string()),
        };
    }
    let document = match Document::parse(text) {
        Ok(document) => document,
        Err(error) => return fault(error.span().unwrap_or_default().start, error.message().trim_end()),
    };
    let root = document.as_item();
    match embedded::tool_tox(root).or((file == TOX_TOML).then_some(root)) {
        Some(table) if embedded::native_key(table).is_some() => Holds::Toml,
        Some(table) if embedded::has_legacy_key(table) => Holds::Ini,
        _ => Holds::Nothing,
    }
}

/// Refuses a target that exists, or with `force` keeps a backup of it.
pub(super) fn claim_target(target: Target, force: bool, edited: &mut EditedFolder) -> Result<(), Error> {
    let source = edited.source;
    let file = target.file_name(source);
    let has_settings = |text| matches!(holds(PYPROJECT, text), Holds::Ini | Holds::Toml);
    let message = match target {
        _ if source.is(&file) => return Ok(()),
        Target::ToxToml if edited.folder.has(&file) => format!("{file} exists already"),
        Target::Pyproject if edited.text(&file).is_some_and(has_settings) => format!("{file} has tox settings already"),
        _ => return Ok(()),
    };
    if !force {
        let remedy = Remedy::with_control("", Control::Force, " to replace that; a backup is kept");
        return Err(Error::new(ErrorKind::TargetExists, message, remedy));
    }
    edited.back_up(&file);
    Ok(())
}

/// Makes sure that tox's search ends at `target`. What is in its way is an error, or with `force` a warning.
pub(super) fn clear_the_way(
    source_text: &str,
    target: &str,
    force: bool,
    edited: &mut EditedFolder,
) -> Result<Vec<Note>, Error> {
    let (source, mut notes) = (edited.source, Vec::new());
    // A file of another name is given to tox with `-c`, so there is no search.
    let Some(target_rank) = ORDER.iter().position(|file| *file == target) else { return Ok(notes) };
    // A source that tox does not look for hides nothing.
    let source_rank = ORDER.iter().position(|file| source.is(file)).unwrap_or(usize::MAX);
    for (rank, file) in ORDER.into_iter().enumerate() {
        let Some(text) = edited.folder.text(file).filter(|_| rank != target_rank) else { continue };
        // TOX.INI and tox.ini are one file on macOS and Windows, and two elsewhere.
        if file == source.0 || (rank == source_rank && text.ok().is_none_or(|text| text == source_text)) {
            continue;
        }
        let holds = holds(file, text);
        // When a backup is migrated, TOML in another file is what its first migration wrote.
        let is_unused = rank > source_rank || source.is_backup() && matches!(holds, Holds::Toml);
        let kind = match (holds, text) {
            (Holds::Nothing, _) => continue,
            _ if rank > target_rank => {
                notes.push(PlanNote::StaysHidden { file, target }.into_note());
                continue;
            }
            (Holds::Fault(fault), _) => ObstacleKind::Faulty(fault),
            (_, Ok(text)) if is_unused && force => {
                edited.back_up(file);
                edited.edit(file, without_tox(file, text)?, "tox's hidden part removed".to_owned());
                notes.push(PlanNote::HiddenSettingsRemoved { file, target }.into_note());
                continue;
            }
            _ if rank > source_rank => ObstacleKind::Surfaces { source: source.0 },
            _ => ObstacleKind::InUse,
        };
        let obstacle = Obstacle { file, target, kind };
        if !force {
            return Err(obstacle.into_error());
        }
        notes.push(PlanNote::TargetNotReached(obstacle).into_note());
    }
    Ok(notes)
}

fn without_tox(file: &str, text: &str) -> Result<String, Error> {
    if file == PYPROJECT {
        return embedded::without_tool_tox(text).map(|rest| rest.text);
    }
    Ok(Sections::read(text, Dialect::SetupCfg)?.without_tox())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plan::names::SourceName;

    #[test]
    fn the_first_file_that_configures_tox_is_found() {
        let find = |files| Configuration::find(&Folder::of(files));
        assert_eq!(find(&[(TOX_INI, "[flake8]"), (TOX_TOML, "a = 1")]), Some(Configuration::Blank(TOX_INI)));
        assert_eq!(find(&[(SETUP_CFG, "[tox:tox]"), (TOX_TOML, "a = 1")]), Some(Configuration::Ini(SETUP_CFG)));
        assert_eq!(find(&[(SETUP_CFG, "[a]"), (TOX_TOML, "a = 1")]), Some(Configuration::Toml(TOX_TOML)));
        assert_eq!(find(&[(PYPROJECT, "[project]")]), None);
    }

    #[test]
    fn settings_that_would_hide_the_target_go_only_by_force() {
        let folder = Folder::of(&[(TOX_INI, "[tox]"), (SETUP_CFG, "[a]\n[tox:tox]\n")]);
        let mut edited = EditedFolder::new(&folder, SourceName(TOX_INI));
        assert_eq!(clear_the_way("[tox]", TOX_TOML, false, &mut edited).unwrap_err().kind, ErrorKind::Unsupported);
        assert_eq!(clear_the_way("[tox]", TOX_TOML, true, &mut edited).unwrap()[0].code, "hidden-configuration");
        assert_eq!(edited.text(SETUP_CFG), Some(Ok("[a]\n")));
    }
}
