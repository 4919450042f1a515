//! What tox and pip do differently because a setup.cfg or a pyproject.toml comes, stays or goes.

use std::ops::RangeInclusive;

use toxfmt_ini_reader::Ini;

use super::changes::EditedFolder;
use super::names::{ORDER, PYPROJECT, SETUP_CFG, SETUP_CFG_CORE};
use super::notes::{self, PlanNote};
use super::options::Options;
use super::target::Target;
use super::tools::TOOLS;
use crate::note::NoteKind;
use crate::translate::Packaging;
use crate::{Error, Note, Release};

/// The folder's build files after the migration.
#[derive(Debug, Clone, Copy)]
pub(super) struct BuildFiles {
    setup_cfg: Fate,
    pyproject: Fate,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Fate {
    Absent,
    Made,
    Stays,
}

impl BuildFiles {
    /// `edited` holds the other tools' files already.
    pub(super) fn after(edited: &EditedFolder, target: Target, source_stays: bool) -> Self {
        let fate = |file, is_target: bool| match edited.source.is(file) {
            true if source_stays => Fate::Stays,
            false if edited.folder.has(file) => Fate::Stays,
            false if is_target || edited.text(file).is_some() => Fate::Made,
            _ => Fate::Absent,
        };
        Self { setup_cfg: fate(SETUP_CFG, false), pyproject: fate(PYPROJECT, target == Target::Pyproject) }
    }

    /// tox packages a project by default only if it finds a build file.
    pub(super) fn packaging(self, ini: &Ini, edited: &EditedFolder) -> Packaging {
        let core = ini.section("tox").or_else(|| ini.section(SETUP_CFG_CORE));
        let roots = ["tox_root", "toxinidir", "package_root", "setupdir"].into_iter();
        let mut roots = roots.filter_map(|key| Some(core?.entry(key)?.value()));
        let looks_elsewhere = roots.any(|root| !matches!(root.as_str(), "." | "{toxinidir}" | "{tox_root}"));
        // Of a folder that is not known, and of a text with no folder, the usual is assumed.
        let is_unknown = looks_elsewhere || !edited.folder.has(edited.source.0);
        let always = is_unknown || edited.folder.has("setup.py");
        Packaging {
            before: always || edited.folder.has(SETUP_CFG) || edited.folder.has(PYPROJECT),
            after: always || self.setup_cfg != Fate::Absent || self.pyproject != Fate::Absent,
        }
    }

    /// The releases of tox whose search never gets to `target_file`.
    pub(super) fn unreadable_by(self, target_file: &str) -> Option<RangeInclusive<Release>> {
        let (first, last) = Release::STOP_AT_SETUP_CFG;
        (self.setup_cfg != Fate::Absent && ORDER.contains(&target_file)).then_some(first..=last)
    }

    /// Refuses to leave the target a setup.cfg that was no obstacle to it before, or was not there.
    pub(super) fn notes(self, target: &str, options: &Options, edited: &EditedFolder) -> Result<Vec<Note>, Error> {
        let mut notes = Vec::new();
        // Nothing in the folder gets such a release past a setup.cfg: only a call that names the file does.
        if let Some(releases) = self.unreadable_by(target).filter(|_| options.is_stopped_by_setup_cfg()) {
            let is_new = self.setup_cfg == Fate::Made;
            if is_new || edited.source.is(SETUP_CFG) {
                return Err(notes::setup_cfg_in_the_way(&releases, target, is_new));
            }
            notes.push(PlanNote::SetupCfgStops { releases, target });
        }
        if self.pyproject == Fate::Made {
            notes.push(PlanNote::NewPyproject { is_target: target == PYPROJECT });
            notes.extend(hidden_by_new_pyproject(edited).map(|tool| PlanNote::NewPyprojectHides { tool }));
        }
        Ok(notes.into_iter().map(NoteKind::into_note).collect())
    }
}

/// Some tools take any pyproject.toml, and then read no setup.cfg.
fn hidden_by_new_pyproject(edited: &EditedFolder) -> Option<&'static str> {
    let ini = toxfmt_ini_reader::parse(edited.folder.text(SETUP_CFG)?.ok()?).ok()?;
    let mut tools = TOOLS.iter().filter(|tool| tool.stops_at_any(PYPROJECT));
    Some(tools.find(|tool| ini.sections.iter().any(|section| tool.owns(section.name)))?.name)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plan::folder::Folder;
    use crate::plan::names::{SourceName, TOX_INI};

    /// `files` starts with the source.
    fn packaging(files: &[(&str, &str)], made: Option<&str>, target: Target) -> (bool, bool) {
        let folder = Folder::of(files);
        let mut edited = EditedFolder::new(&folder, SourceName(files[0].0));
        made.into_iter().for_each(|file| edited.edit(file, String::new(), String::new()));
        let ini = toxfmt_ini_reader::parse(files[0].1).unwrap();
        let Packaging { before, after } = BuildFiles::after(&edited, target, false).packaging(&ini, &edited);
        (before, after)
    }

    #[test]
    fn the_only_build_file_flips_packaging_as_it_comes_or_goes() {
        let tox_ini = (TOX_INI, "[tox]");
        assert_eq!(packaging(&[tox_ini], Some(".flake8"), Target::ToxToml), (false, false));
        assert_eq!(packaging(&[tox_ini], Some(SETUP_CFG), Target::ToxToml), (false, true));
        assert_eq!(packaging(&[tox_ini], None, Target::Pyproject), (false, true));
        assert_eq!(packaging(&[(SETUP_CFG, "[tox:tox]")], None, Target::ToxToml), (true, false));
        assert_eq!(packaging(&[(SETUP_CFG, "[tox:tox]"), ("setup.py", "")], None, Target::ToxToml), (true, true));
        assert_eq!(packaging(&[(TOX_INI, "[tox]\npackage_root = lib")], None, Target::Pyproject), (true, true));
    }
}
