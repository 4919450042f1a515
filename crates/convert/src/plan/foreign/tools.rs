//! Where each tool looks for its settings. A new tool is one new row of [`TOOLS`].

use toml_edit::Document;
use toxfmt_ini_reader::Section;

use crate::plan::search::{PYPROJECT, SETUP_CFG, TOX_INI};

pub(super) struct Tool {
    /// Also the subject of its question.
    pub(super) name: &'static str,
    /// Its headers in a tox.ini. A final `*` stands for any text.
    pub(super) sections: &'static [&'static str],
    /// The files that it reads, strongest first.
    pub(super) places: &'static [Place],
    /// Whether it merges the files key by key, rather than taking the first that has settings for it.
    pub(super) merges: bool,
    /// Where its sections can go, best first.
    pub(super) homes: &'static [&'static str],
    /// Headers that a file spells differently: the file, the header in tox.ini, the header there.
    pub(super) renames: &'static [(&'static str, &'static str, &'static str)],
    /// Words besides its name which show that a command gives it a file to read.
    options: &'static [&'static str],
    /// Headers that it reads only in a file of its own, or in one that it is given.
    pub(super) bare_sections: &'static [&'static str],
    /// Whether the keys of `[DEFAULT]` reach its sections.
    pub(super) inherits_defaults: bool,
    /// Whether it goes on to the next file when its section has no keys.
    skips_empty_sections: bool,
}

pub(super) struct Place {
    pub(super) file: &'static str,
    claim: Claim,
}

/// What makes a file count as the tool's configuration.
enum Claim {
    Existence,
    /// One of the tool's sections, as that file spells it.
    Section,
    /// `[tool.NAME]`.
    Table {
        even_empty: bool,
    },
}

const fn any(file: &'static str) -> Place {
    Place { file, claim: Claim::Existence }
}

const fn ini(file: &'static str) -> Place {
    Place { file, claim: Claim::Section }
}

const TOOL_TABLE: Place = Place { file: PYPROJECT, claim: Claim::Table { even_empty: false } };
const ANY_TOOL_TABLE: Place = Place { file: PYPROJECT, claim: Claim::Table { even_empty: true } };

const PLAIN: Tool = Tool {
    name: "",
    sections: &[],
    places: &[],
    merges: false,
    homes: &[SETUP_CFG],
    renames: &[],
    options: &[],
    bare_sections: &[],
    inherits_defaults: true,
    skips_empty_sections: false,
};

pub(super) const TOOLS: &[Tool] = &[
    Tool {
        name: "flake8",
        sections: &["flake8", "flake8:local-plugins"],
        places: &[ini(SETUP_CFG), ini(TOX_INI), ini(".flake8")],
        homes: &[".flake8", SETUP_CFG],
        ..PLAIN
    },
    Tool {
        name: "coverage",
        sections: &["coverage:*"],
        places: &[any(".coveragerc"), any(".coveragerc.toml"), ini(SETUP_CFG), ini(TOX_INI), TOOL_TABLE],
        homes: &[".coveragerc", SETUP_CFG],
        options: &["--cov-config"],
        bare_sections: &["run", "report", "paths", "html", "xml", "json", "lcov"],
        skips_empty_sections: true,
        ..PLAIN
    },
    Tool {
        name: "pytest",
        sections: &["pytest"],
        places: &[
            any("pytest.toml"),
            any(".pytest.toml"),
            any("pytest.ini"),
            any(".pytest.ini"),
            TOOL_TABLE,
            ini(TOX_INI),
            ini(SETUP_CFG),
        ],
        homes: &["pytest.ini", SETUP_CFG],
        renames: &[(SETUP_CFG, "pytest", "tool:pytest")],
        options: &["py.test"],
        inherits_defaults: false,
        ..PLAIN
    },
    Tool {
        name: "isort",
        sections: &["isort", "tool:isort"],
        places: &[ini(".isort.cfg"), TOOL_TABLE, ini(SETUP_CFG), ini(TOX_INI)],
        homes: &[".isort.cfg", SETUP_CFG],
        renames: &[(".isort.cfg", "tool:isort", "settings")],
        skips_empty_sections: true,
        ..PLAIN
    },
    Tool {
        name: "pycodestyle",
        sections: &["pycodestyle", "pep8"],
        places: &[ini(TOX_INI), ini(SETUP_CFG)],
        merges: true,
        options: &["pep8"],
        ..PLAIN
    },
    Tool {
        name: "pydocstyle",
        sections: &["pydocstyle", "pep257"],
        places: &[
            ini(SETUP_CFG),
            ini(TOX_INI),
            ini(".pydocstyle"),
            ini(".pydocstyle.ini"),
            ini(".pydocstylerc"),
            ini(".pydocstylerc.ini"),
            TOOL_TABLE,
            ini(".pep257"),
        ],
        homes: &[".pydocstyle", SETUP_CFG],
        ..PLAIN
    },
    Tool {
        name: "doc8",
        sections: &["doc8"],
        places: &[ini("doc8.ini"), ini(".config/doc8.ini"), ini(TOX_INI), ini("pep8.ini"), ini(SETUP_CFG), TOOL_TABLE],
        homes: &["doc8.ini", SETUP_CFG],
        skips_empty_sections: true,
        ..PLAIN
    },
    Tool {
        name: "check-manifest",
        sections: &["check-manifest"],
        places: &[ANY_TOOL_TABLE, ini(SETUP_CFG), ini(TOX_INI)],
        ..PLAIN
    },
    Tool {
        name: "check-wheel-contents",
        sections: &["check-wheel-contents"],
        places: &[
            ANY_TOOL_TABLE,
            ini(TOX_INI),
            ini(SETUP_CFG),
            ini("check-wheel-contents.cfg"),
            ini(".check-wheel-contents.cfg"),
        ],
        homes: &["check-wheel-contents.cfg", SETUP_CFG],
        renames: &[(SETUP_CFG, "check-wheel-contents", "tool:check-wheel-contents")],
        ..PLAIN
    },
    Tool {
        name: "darglint",
        sections: &["darglint"],
        // darglint has no fixed order, so any other file may be the one in use.
        places: &[ini(".darglint"), ini(SETUP_CFG), ini(TOX_INI)],
        homes: &[".darglint", SETUP_CFG],
        ..PLAIN
    },
    Tool {
        name: "pylama",
        sections: &["pylama", "pylama:*"],
        // pyproject.toml is left out: pylama skips it unless an optional package is installed.
        places: &[any("pylama.ini"), any(SETUP_CFG), ini(TOX_INI), any("pytest.ini")],
        homes: &["pylama.ini"],
        ..PLAIN
    },
    Tool {
        name: "behave",
        sections: &["behave", "behave.*"],
        places: &[ini("behave.ini"), ini(".behaverc"), ini(SETUP_CFG), ini(TOX_INI)],
        merges: true,
        homes: &["behave.ini", ".behaverc", SETUP_CFG],
        ..PLAIN
    },
    Tool {
        name: "blocklint",
        sections: &["blocklint"],
        places: &[ini(TOX_INI), ini(SETUP_CFG), ini(".blocklint")],
        merges: true,
        homes: &[".blocklint", SETUP_CFG],
        ..PLAIN
    },
    Tool {
        name: "mypy",
        sections: &["mypy", "mypy-*", "mypy.*"],
        places: &[any("mypy.ini"), any(".mypy.ini"), TOOL_TABLE, ini(SETUP_CFG)],
        homes: &["mypy.ini", SETUP_CFG],
        ..PLAIN
    },
    Tool { name: "bandit", sections: &["bandit"], places: &[any(".bandit")], homes: &[".bandit"], ..PLAIN },
    Tool { name: "hacking", sections: &["hacking"], places: &[ini(TOX_INI)], homes: &[], ..PLAIN },
    Tool { name: "tox-travis", sections: &["travis", "travis:*", "tox:travis"], homes: &[], ..PLAIN },
];

/// Stands for the reader of a section that no row names. Most tools that read tox.ini read setup.cfg too.
pub(super) const UNKNOWN: Tool = Tool { places: &[ini(SETUP_CFG)], ..PLAIN };

/// The tool that the start of a command line names last, which is the one that gets the next word.
pub(super) fn named_in(command: &str) -> Option<&'static Tool> {
    let command = command.to_ascii_lowercase();
    let position = |tool: &Tool| [tool.name].iter().chain(tool.options).filter_map(|word| command.rfind(word)).max();
    TOOLS.iter().filter_map(|tool| Some((position(tool)?, tool))).max_by_key(|(at, _)| *at).map(|(_, tool)| tool)
}

impl Tool {
    pub(super) fn owns(&self, section: &str) -> bool {
        let matches = |pattern: &&str| match pattern.strip_suffix('*') {
            Some(prefix) => section.starts_with(prefix),
            None => section == *pattern,
        };
        self.sections.iter().any(matches)
    }

    pub(super) fn heeds(&self, section: &Section) -> bool {
        !self.skips_empty_sections || !section.entries.is_empty()
    }

    /// Its position in [`Self::places`]; `None` if the tool does not read it unless told to.
    pub(super) fn rank(&self, file: &str) -> Option<usize> {
        self.places.iter().position(|place| place.file == file)
    }

    /// How `file` spells a header of tox.ini.
    pub(super) fn header_in<'a>(&self, file: &str, section: &'a str) -> &'a str {
        self.renames.iter().find(|rename| rename.0 == file && rename.1 == section).map_or(section, |rename| rename.2)
    }

    /// Whether the tool takes settings from `place`, given its text.
    pub(super) fn is_configured_by(&self, place: &Place, text: Result<&str, &str>) -> bool {
        match (&place.claim, text) {
            (Claim::Existence, _) => true,
            (_, Err(_)) => false,
            (Claim::Table { even_empty }, Ok(text)) => {
                let document = text.contains(self.name).then(|| Document::parse(text).ok()).flatten();
                let table = document.as_ref().and_then(|root| root.get("tool")?.get(self.name)?.as_table_like());
                table.is_some_and(|table| *even_empty || table.iter().next().is_some())
            }
            (Claim::Section, Ok(text)) => toxfmt_ini_reader::parse(text).is_ok_and(|ini| {
                let is_renamed = |name| self.renames.iter().any(|rename| rename.0 == place.file && rename.2 == name);
                let is_own = |name| self.owns(name) && self.header_in(place.file, name) == name;
                let mut sections = ini.sections.iter().filter(|section| self.heeds(section));
                sections.any(|section| is_own(section.name) || is_renamed(section.name))
            }),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_manual_has_every_tool_with_its_sections_and_homes() {
        let manual = include_str!("../../../../../docs/other-tools.md");
        for tool in TOOLS {
            let row = manual.lines().find(|line| line.starts_with(&format!("| {} |", tool.name))).expect(tool.name);
            let sections = tool.sections.iter().map(|section| format!("`[{section}]`"));
            for word in sections.chain(tool.homes.iter().map(|home| format!("`{home}`"))) {
                assert!(row.contains(&word), "{word} is missing from {row}");
            }
            assert!(tool.homes.iter().all(|home| tool.rank(home).is_some()), "{} does not read a home", tool.name);
        }
    }
}
