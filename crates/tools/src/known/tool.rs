//! What toxfmt knows about a tool.

use toxfmt_ini_reader::Section;

use super::schema::Schema;

pub struct Tool {
    /// Also its program, and the subject of its question.
    pub name: &'static str,
    /// Its headers in a tox.ini. A final `*` stands for any text.
    pub sections: &'static [&'static str],
    /// Headers that it reads only in a file of its own, or in one that it is given.
    pub bare_sections: &'static [&'static str],
    /// Whether one of its sections is enough for it to take the file.
    pub heeds: fn(&Section) -> bool,
    /// The files that it reads, strongest first.
    pub(crate) places: &'static [SettingsFile],
    /// Whether it merges the files key by key, rather than taking the first that has settings for it.
    pub merges: bool,
    /// Headers that are never merged: they come from the strongest file that exists, even if that lacks them.
    pub(super) unmerged: &'static [&'static str],
    /// The INI files that its sections can go to, best first.
    pub homes: &'static [&'static str],
    /// A file that it does not look for, for settings that it must get only where a command names them.
    pub spare: Option<&'static str>,
    /// How its sections are written in pyproject.toml, if it reads that.
    pub(crate) schema: Option<&'static Schema>,
    /// Headers that a file spells differently: the file, the header in tox.ini, the header there.
    pub(super) renames: &'static [(&'static str, &'static str, &'static str)],
    /// Takes the place of `renames` when several of its sections move together.
    pub(super) joint_renames: &'static [(&'static str, &'static str, &'static str)],
    /// Other names of its program.
    pub aliases: &'static [&'static str],
    /// The options of its program that take a file of settings.
    pub options: &'static [&'static str],
    /// Options and variables that give it such a file whatever the program is, in lower case.
    pub signs: &'static [&'static str],
    /// Whether the keys of `[DEFAULT]` reach its sections.
    pub inherits_defaults: bool,
    /// Whether `Key` and `key` differ.
    pub keeps_case: bool,
}

/// A file that a tool looks for.
pub(crate) struct SettingsFile {
    pub(crate) file: &'static str,
    pub(crate) claim: Claim,
}

/// What makes a file count as the tool's configuration.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Claim {
    Existence,
    /// One of the tool's sections, as that file spells it.
    Section,
    /// `[tool.NAME]`.
    Table {
        even_empty: bool,
    },
}

impl Tool {
    pub fn is_known(&self) -> bool {
        !self.name.is_empty()
    }

    pub fn reads_pyproject(&self) -> bool {
        self.schema.is_some()
    }

    /// Requirements that let it read TOML before Python 3.11, the usual one first. Empty if it always can.
    pub fn toml_support(&self) -> &'static [&'static str] {
        self.schema.map_or(&[], |schema| schema.toml_support)
    }

    pub fn owns(&self, section: &str) -> bool {
        matches(self.sections, section)
    }

    /// Whether `section` is one of its headers as `file` spells them.
    pub fn owns_in(&self, file: &str, section: &str) -> bool {
        let is_renamed = self.renames.iter().any(|rename| rename.0 == file && rename.2 == section);
        is_renamed || self.owns(section) && self.header_in(file, section, false) == section
    }

    pub fn has_unmerged_sections(&self) -> bool {
        !self.unmerged.is_empty()
    }

    pub fn never_merges(&self, section: &str) -> bool {
        matches(self.unmerged, section)
    }

    /// Its position in [`Self::places`]; `None` if the tool does not read it unless told to.
    pub fn rank(&self, file: &str) -> Option<usize> {
        self.places.iter().position(|place| place.file == file)
    }

    /// Whether `file` hides weaker ones by being there.
    pub fn stops_at_any(&self, file: &str) -> bool {
        self.places.iter().any(|place| place.file == file && place.claim == Claim::Existence)
    }

    /// How `file` spells a header of tox.ini.
    pub fn header_in<'a>(&self, file: &str, section: &'a str, is_one_of_several: bool) -> &'a str {
        let mut renames = if is_one_of_several { self.joint_renames } else { &[] }.iter().chain(self.renames);
        renames.find(|rename| rename.0 == file && rename.1 == section).map_or(section, |rename| rename.2)
    }
}

fn matches(patterns: &[&str], section: &str) -> bool {
    patterns.iter().any(|pattern| match pattern.strip_suffix('*') {
        Some(prefix) => section.starts_with(prefix),
        None => section == *pattern,
    })
}
