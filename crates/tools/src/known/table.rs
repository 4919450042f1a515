//! Where each tool looks for its settings. A new tool is one new row of [`TOOLS`].

use super::schemas;
use super::tool::{Claim, SettingsFile, Tool};
use crate::names::{PYPROJECT, SETUP_CFG, TOX_INI};

const fn any(file: &'static str) -> SettingsFile {
    SettingsFile { file, claim: Claim::Existence }
}

const fn ini(file: &'static str) -> SettingsFile {
    SettingsFile { file, claim: Claim::Section }
}

const FILLED_TABLE: SettingsFile = SettingsFile { file: PYPROJECT, claim: Claim::Table { even_empty: false } };

const fn table(file: &'static str) -> SettingsFile {
    SettingsFile { file, claim: Claim::Table { even_empty: true } }
}

const PLAIN: Tool = Tool {
    name: "",
    sections: &[],
    bare_sections: &[],
    heeds: |_| true,
    places: &[],
    merges: false,
    unmerged: &[],
    homes: &[SETUP_CFG],
    spare: None,
    schema: None,
    renames: &[],
    joint_renames: &[],
    aliases: &[],
    options: &[],
    signs: &[],
    inherits_defaults: true,
    keeps_case: false,
};

pub static TOOLS: &[Tool] = &[
    Tool {
        name: "flake8",
        sections: &["flake8", "flake8:local-plugins"],
        places: &[ini(SETUP_CFG), ini(TOX_INI), ini(".flake8")],
        homes: &[".flake8", SETUP_CFG],
        spare: Some("flake8-extra.ini"),
        options: &["--config", "--append-config"],
        ..PLAIN
    },
    Tool {
        name: "coverage",
        sections: &["coverage:*"],
        places: &[any(".coveragerc"), any(".coveragerc.toml"), ini(SETUP_CFG), ini(TOX_INI), FILLED_TABLE],
        homes: &[".coveragerc", SETUP_CFG],
        bare_sections: &["run", "report", "paths", "html", "xml", "json", "lcov"],
        heeds: |section| {
            section.entries.iter().any(|entry| schemas::coverage_option(section.name, &entry.key).is_some())
        },
        spare: Some("coverage-extra.ini"),
        schema: Some(&schemas::COVERAGE),
        options: &["--rcfile"],
        signs: &["--cov-config", "coverage_rcfile", "coverage_process_start"],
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
            FILLED_TABLE,
            ini(TOX_INI),
            ini(SETUP_CFG),
        ],
        homes: &["pytest.ini", SETUP_CFG],
        renames: &[(SETUP_CFG, "pytest", "tool:pytest")],
        aliases: &["py.test"],
        inherits_defaults: false,
        spare: Some("pytest-extra.ini"),
        schema: Some(&schemas::PYTEST),
        options: &["-c", "--config-file"],
        keeps_case: true,
        ..PLAIN
    },
    Tool {
        name: "isort",
        sections: &["isort", "tool:isort"],
        places: &[ini(".isort.cfg"), FILLED_TABLE, ini(SETUP_CFG), ini(TOX_INI)],
        homes: &[".isort.cfg", SETUP_CFG],
        renames: &[(".isort.cfg", "tool:isort", "settings")],
        // In tox.ini `[tool:isort]` wins, and in .isort.cfg `[isort]` does.
        joint_renames: &[(".isort.cfg", "isort", "settings"), (".isort.cfg", "tool:isort", "isort")],
        heeds: |section| !section.entries.is_empty(),
        spare: Some("isort-extra.ini"),
        schema: Some(&schemas::ISORT),
        options: &["--settings-path", "--settings-file", "--settings", "--sp"],
        ..PLAIN
    },
    Tool {
        name: "pycodestyle",
        sections: &["pycodestyle", "pep8"],
        places: &[ini(TOX_INI), ini(SETUP_CFG)],
        merges: true,
        spare: Some("pycodestyle-extra.ini"),
        aliases: &["pep8"],
        options: &["--config"],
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
            table(PYPROJECT),
            ini(".pep257"),
        ],
        homes: &[".pydocstyle", SETUP_CFG],
        spare: Some("pydocstyle-extra.ini"),
        schema: Some(&schemas::PYDOCSTYLE),
        options: &["--config"],
        ..PLAIN
    },
    Tool {
        name: "doc8",
        sections: &["doc8"],
        places: &[
            ini("doc8.ini"),
            ini(".config/doc8.ini"),
            ini(TOX_INI),
            ini("pep8.ini"),
            ini(SETUP_CFG),
            FILLED_TABLE,
        ],
        homes: &["doc8.ini", SETUP_CFG],
        heeds: |section| {
            section.entries.iter().any(|entry| entry.key == "extensions" || schemas::doc8_option(&entry.key).is_some())
        },
        spare: Some("doc8-extra.ini"),
        schema: Some(&schemas::DOC8),
        options: &["--config"],
        ..PLAIN
    },
    Tool {
        name: "check-manifest",
        sections: &["check-manifest"],
        places: &[table(PYPROJECT), ini(SETUP_CFG), ini(TOX_INI)],
        schema: Some(&schemas::CHECK_MANIFEST),
        ..PLAIN
    },
    Tool {
        name: "check-wheel-contents",
        sections: &["check-wheel-contents"],
        places: &[
            table(PYPROJECT),
            ini(TOX_INI),
            ini(SETUP_CFG),
            ini("check-wheel-contents.cfg"),
            ini(".check-wheel-contents.cfg"),
        ],
        homes: &["check-wheel-contents.cfg", SETUP_CFG],
        renames: &[(SETUP_CFG, "check-wheel-contents", "tool:check-wheel-contents")],
        schema: Some(&schemas::CHECK_WHEEL_CONTENTS),
        options: &["-c", "--config"],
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
        name: "darglint2",
        sections: &["darglint2"],
        places: &[ini(".darglint2"), ini(".darglint"), ini(SETUP_CFG), ini(TOX_INI)],
        homes: &[".darglint2", SETUP_CFG],
        ..PLAIN
    },
    Tool {
        name: "pylint",
        sections: &["pylint*"],
        heeds: |section| section.name == "pylint" || section.name.starts_with("pylint."),
        places: &[
            any("pylintrc"),
            table("pylintrc.toml"),
            any(".pylintrc"),
            table(".pylintrc.toml"),
            table(PYPROJECT),
            ini(SETUP_CFG),
            ini(TOX_INI),
        ],
        homes: &[".pylintrc", SETUP_CFG],
        spare: Some("pylint-extra.ini"),
        schema: Some(&schemas::PYLINT),
        options: &["--rcfile"],
        signs: &["pylintrc", "--pylint-rcfile"],
        ..PLAIN
    },
    Tool {
        name: "docformatter",
        sections: &["docformatter", "tool:docformatter", "tool.docformatter"],
        places: &[any(PYPROJECT), any(SETUP_CFG), ini(TOX_INI)],
        schema: Some(&schemas::DOCFORMATTER),
        options: &["--config"],
        ..PLAIN
    },
    Tool {
        name: "sqlfluff",
        sections: &["sqlfluff", "sqlfluff:*"],
        places: &[FILLED_TABLE, ini(".sqlfluff"), ini("pep8.ini"), ini(TOX_INI), ini(SETUP_CFG)],
        merges: true,
        homes: &[".sqlfluff", SETUP_CFG],
        schema: Some(&schemas::SQLFLUFF),
        options: &["--config"],
        keeps_case: true,
        ..PLAIN
    },
    Tool {
        name: "stestr",
        sections: &["stestr"],
        places: &[any(".stestr.conf"), table(PYPROJECT), ini(TOX_INI)],
        homes: &[".stestr.conf"],
        renames: &[(".stestr.conf", "stestr", "DEFAULT")],
        schema: Some(&schemas::STESTR),
        ..PLAIN
    },
    Tool {
        name: "pylama",
        sections: &["pylama", "pylama:*"],
        // pyproject.toml is left out: pylama skips it unless an optional package is installed.
        places: &[any("pylama.ini"), any(SETUP_CFG), ini(TOX_INI), any("pytest.ini")],
        homes: &["pylama.ini"],
        options: &["-o", "--options"],
        ..PLAIN
    },
    Tool {
        name: "behave",
        sections: &["behave", "behave.*"],
        places: &[ini("behave.ini"), ini(".behaverc"), ini(SETUP_CFG), ini(TOX_INI), FILLED_TABLE],
        merges: true,
        homes: &["behave.ini", ".behaverc", SETUP_CFG],
        unmerged: &["behave.*"],
        schema: Some(&schemas::BEHAVE),
        keeps_case: true,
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
        sections: &["mypy", "mypy-*", "mypy.*", "pydantic-mypy"],
        places: &[any("mypy.ini"), any(".mypy.ini"), table(PYPROJECT), ini(SETUP_CFG)],
        homes: &["mypy.ini", SETUP_CFG],
        spare: Some("mypy-extra.ini"),
        schema: Some(&schemas::MYPY),
        options: &["--config-file", "--config"],
        signs: &["--mypy-config-file"],
        ..PLAIN
    },
    Tool {
        name: "bandit",
        sections: &["bandit"],
        places: &[any(".bandit")],
        homes: &[".bandit"],
        spare: Some("bandit-extra.ini"),
        options: &["--ini"],
        ..PLAIN
    },
    Tool {
        name: "hacking",
        sections: &["hacking"],
        places: &[ini(TOX_INI)],
        homes: &[],
        heeds: |section| section.entry("import_exceptions").is_some(),
        ..PLAIN
    },
    Tool { name: "tox-travis", sections: &["travis", "travis:*", "tox:travis"], homes: &[], ..PLAIN },
];

/// Stands for the reader of a section that no row names. Most tools that read tox.ini read setup.cfg too.
pub(crate) const UNKNOWN: Tool = Tool { places: &[ini(SETUP_CFG)], ..PLAIN };

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_manual_has_every_tool_with_its_sections_and_homes() {
        let manual = include_str!("../../../../docs/other-tools.md");
        for tool in TOOLS {
            let row = manual.lines().find(|line| line.starts_with(&format!("| {} |", tool.name))).expect(tool.name);
            let sections = tool.sections.iter().map(|section| format!("`[{section}]`"));
            assert_eq!(row.contains("`pyproject.toml`"), tool.schema.is_some(), "{row}");
            for word in sections.chain(tool.homes.iter().map(|home| format!("`{home}`"))) {
                assert!(row.contains(&word), "{word} is missing from {row}");
            }
            assert!(tool.homes.iter().all(|home| tool.rank(home).is_some()), "{} does not read a home", tool.name);
        }
    }
}
