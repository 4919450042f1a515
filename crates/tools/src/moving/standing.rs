//! What a tool's sections do today, and in which other files they would do the same.

use toxfmt_ini_reader::Ini;

use super::files::Files;
use super::group::Group;
use crate::known::Tool;
use crate::names::{SETUP_CFG, SourceName, TOX_INI};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    Live,
    /// The tool takes this file instead, except in a command that gives it the source.
    GivenDespite(&'static str),
    /// The tool takes this file instead.
    HiddenBy(&'static str),
    /// This file has the same sections, from an earlier or interrupted migration.
    CopiedTo(&'static str),
    /// The tool does not read the source.
    Unread,
    /// No known tool has such a section.
    Unknown,
}

impl Standing {
    pub fn is_in_use(self) -> bool {
        matches!(self, Self::Live | Self::GivenDespite(_))
    }
}

/// The other files that have settings for `tool`, strongest first.
pub(super) fn rivals(tool: &Tool, source: SourceName, files: &Files) -> Vec<&'static str> {
    let others = tool.places.iter().filter(|place| place.file != TOX_INI || !source.stands_for(TOX_INI));
    others.filter(|place| files.configures(tool, place)).map(|place| place.file).collect()
}

pub(super) fn standing(group: &Group, ini: &Ini, source: SourceName, rivals: &[&'static str]) -> Standing {
    let tool = group.tool;
    if !tool.is_known() {
        return Standing::Unknown;
    }
    let has_settings = group.sections(ini).any(|section| tool.owns(section.name) && (tool.heeds)(section));
    let rank = tool.rank(TOX_INI).filter(|_| source.stands_for(TOX_INI) && has_settings);
    // A backup is not read at all, so any file with settings is the one in use.
    let comes_first = |rival: &&&str| rank.is_none() || source.is_backup() || tool.rank(rival) < rank;
    match rivals.first().filter(comes_first).filter(|_| !tool.merges) {
        Some(rival) if group.is_given_source => Standing::GivenDespite(rival),
        Some(rival) => Standing::HiddenBy(rival),
        None if rank.is_some() || group.is_given_source => Standing::Live,
        None => Standing::Unread,
    }
}

/// The file that empties the tool's unmerged sections of tox.ini by being there.
pub fn resetting_file(tool: &Tool, files: &Files) -> Option<&'static str> {
    let mut stronger = tool.places.iter().map(|place| place.file).take_while(|file| *file != TOX_INI);
    stronger.find(|file| tool.has_unmerged_sections() && files.get(file).is_some())
}

/// Whether the tool would take from `file` what it takes from the group today, and from its `rivals` no more or less.
pub(super) fn keeps_rank(group: &Group, ini: &Ini, standing: Standing, file: &str, rivals: &[&str]) -> bool {
    let (tool, rank) = (group.tool, group.tool.rank(file));
    let has_bare_sections = || group.sections(ini).any(|section| tool.bare_sections.contains(&section.name));
    match standing {
        // The tool reads such headers only in a file of its own.
        _ if file == SETUP_CFG && has_bare_sections() => false,
        // Only the command that names the file may get these settings, so the rival has to go on hiding it.
        Standing::GivenDespite(rival) if tool.spare.is_some() => rank.is_none() || rank > tool.rank(rival),
        // With no spare file, the one that hides the source by being there is the last resort.
        Standing::GivenDespite(rival) => rank >= tool.rank(rival),
        _ if rank.is_none() => false,
        // Moving past a rival would change which of the two wins a key.
        _ if tool.merges => {
            let old_rank = tool.rank(TOX_INI);
            let (low, high) = (rank.min(old_rank), rank.max(old_rank));
            !rivals.iter().any(|rival| low < tool.rank(rival) && tool.rank(rival) < high)
        }
        _ => rivals.first().is_none_or(|rival| rank < tool.rank(rival)),
    }
}
