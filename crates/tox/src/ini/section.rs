//! What a section is to tox, by its name.

use crate::plugins::MAPPINGS;

/// The kind of file, which decides the name of the core section.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    ToxIni,
    SetupCfg,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SectionKind {
    Core,
    RunBase,
    PackageBase,
    Env,
    Plugin,
    Defaults,
    /// tox reads it only through a reference or `base`. Its name cannot tell that.
    Referenced,
    Foreign,
}

impl Dialect {
    pub fn core_section(self) -> &'static str {
        match self {
            Self::ToxIni => "tox",
            Self::SetupCfg => "tox:tox",
        }
    }
}

impl SectionKind {
    pub fn of(name: &str, dialect: Dialect) -> Self {
        match name {
            _ if name == dialect.core_section() => Self::Core,
            "testenv" => Self::RunBase,
            "pkgenv" => Self::PackageBase,
            "DEFAULT" => Self::Defaults,
            _ if name == "ansible" || is_docker_section(name) => Self::Plugin,
            _ if MAPPINGS.iter().any(|mapping| mapping.table == name || mapping.variables == Some(name)) => {
                Self::Plugin
            }
            _ if name.starts_with("testenv:") => Self::Env,
            _ => Self::Foreign,
        }
    }
}

pub fn is_docker_section(name: &str) -> bool {
    name.starts_with("docker:")
}
