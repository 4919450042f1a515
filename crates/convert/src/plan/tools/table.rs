//! Where each tool looks for its settings. A new tool is one new row of [`TOOLS`].

use super::tool::{Claim, Place, Tool};
use crate::plan::names::{PYPROJECT, SETUP_CFG, TOX_INI};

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

pub(in crate::plan) const TOOLS: &[Tool] = &[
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
pub(in crate::plan) const UNKNOWN: Tool = Tool { places: &[ini(SETUP_CFG)], ..PLAIN };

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
