//! What toxfmt knows about a tool.

use toxfmt_ini_reader::Section;

pub(in crate::plan) struct Tool {
    /// Also the subject of its question.
    pub(in crate::plan) name: &'static str,
    /// Its headers in a tox.ini. A final `*` stands for any text.
    pub(in crate::plan) sections: &'static [&'static str],
    /// The files that it reads, strongest first.
    pub(in crate::plan) places: &'static [Place],
    /// Whether it merges the files key by key, rather than taking the first that has settings for it.
    pub(in crate::plan) merges: bool,
    /// Where its sections can go, best first.
    pub(in crate::plan) homes: &'static [&'static str],
    /// Headers that a file spells differently: the file, the header in tox.ini, the header there.
    pub(in crate::plan) renames: &'static [(&'static str, &'static str, &'static str)],
    /// Words besides its name which show that a command gives it a file to read.
    pub(super) options: &'static [&'static str],
    /// Headers that it reads only in a file of its own, or in one that it is given.
    pub(in crate::plan) bare_sections: &'static [&'static str],
    /// Whether the keys of `[DEFAULT]` reach its sections.
    pub(in crate::plan) inherits_defaults: bool,
    /// Whether it goes on to the next file when its section has no keys.
    pub(super) skips_empty_sections: bool,
}

pub(in crate::plan) struct Place {
    pub(in crate::plan) file: &'static str,
    pub(in crate::plan) claim: Claim,
}

/// What makes a file count as the tool's configuration.
#[derive(Clone, Copy)]
pub(in crate::plan) enum Claim {
    Existence,
    /// One of the tool's sections, as that file spells it.
    Section,
    /// `[tool.NAME]`.
    Table {
        even_empty: bool,
    },
}

impl Tool {
    pub(in crate::plan) fn owns(&self, section: &str) -> bool {
        let matches = |pattern: &&str| match pattern.strip_suffix('*') {
            Some(prefix) => section.starts_with(prefix),
            None => section == *pattern,
        };
        self.sections.iter().any(matches)
    }

    pub(in crate::plan) fn heeds(&self, section: &Section) -> bool {
        !self.skips_empty_sections || !section.entries.is_empty()
    }

    /// Its position in [`Self::places`]; `None` if the tool does not read it unless told to.
    pub(in crate::plan) fn rank(&self, file: &str) -> Option<usize> {
        self.places.iter().position(|place| place.file == file)
    }

    /// How `file` spells a header of tox.ini.
    pub(in crate::plan) fn header_in<'a>(&self, file: &str, section: &'a str) -> &'a str {
        self.renames.iter().find(|rename| rename.0 == file && rename.1 == section).map_or(section, |rename| rename.2)
    }

    /// Whether `section` is one of its headers as `file` spells them.
    pub(in crate::plan) fn owns_in(&self, file: &str, section: &str) -> bool {
        let is_renamed = self.renames.iter().any(|rename| rename.0 == file && rename.2 == section);
        is_renamed || self.owns(section) && self.header_in(file, section) == section
    }

    pub(in crate::plan) fn is_known(&self) -> bool {
        !self.name.is_empty()
    }
}
