//! What a tool's sections do today, and in which other files they would do the same.

use toxfmt_ini_reader::Ini;

use super::files::Files;
use super::group::Group;
use crate::plan::names::{SETUP_CFG, SourceName, TOX_INI};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Standing {
    Live,
    /// The tool takes this file instead.
    HiddenBy(&'static str),
    /// This file has the same sections, from an earlier or interrupted migration.
    CopiedTo(&'static str),
    /// The tool does not read the source.
    Unread,
    /// No known tool has such a section.
    Unknown,
}

/// The other files that have settings for a group's tool, strongest first.
pub(super) fn rivals(group: &Group, files: &Files) -> Vec<&'static str> {
    let others = group.tool.places.iter().filter(|place| place.file != TOX_INI);
    others.filter(|place| files.configures(group.tool, place)).map(|place| place.file).collect()
}

pub(super) fn standing(group: &Group, ini: &Ini, source: SourceName, rivals: &[&'static str]) -> Standing {
    let tool = group.tool;
    if !tool.is_known() {
        return Standing::Unknown;
    }
    let has_settings = group.sections(ini).any(|section| tool.owns(section.name) && tool.heeds(section));
    let rank = tool.rank(TOX_INI).filter(|_| source.stands_for(TOX_INI) && has_settings);
    let comes_first = |rival: &&&str| rank.is_none() || source.is_backup() || tool.rank(rival) < rank;
    match rivals.first().filter(comes_first) {
        Some(rival) if !tool.merges => Standing::HiddenBy(rival),
        _ if rank.is_some() || group.is_given_source => Standing::Live,
        _ => Standing::Unread,
    }
}

/// Whether the tool would find the group's sections in `file`, and no others than today.
pub(super) fn keeps_rank(group: &Group, ini: &Ini, file: &str, rivals: &[&str]) -> bool {
    let tool = group.tool;
    let needs_own_file = group.sections(ini).any(|section| tool.bare_sections.contains(&section.name));
    match rivals.first() {
        _ if needs_own_file && file == SETUP_CFG => false,
        None => true,
        // setup.cfg is next to tox.ini in each such order, so only there does every key keep its rank.
        Some(_) if tool.merges => file == SETUP_CFG,
        Some(rival) => tool.rank(file) < tool.rank(rival),
    }
}
