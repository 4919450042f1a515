//! Tells tox's files from other TOML.

use toxfmt_tox::tables::{ENV_BASE, IN_PYPROJECT, PKG_BASE, RUN_BASE};

use crate::syntax::{self, Recovery};

/// Which rules a file gets.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FileKind {
    /// tox's settings stand at the root.
    ToxToml,
    /// tox's settings stand under `tool.tox`, and every other byte is left alone.
    Pyproject,
    /// Any other TOML: layout rules only.
    Other,
}

/// Root keys that no other tool is likely to have.
const TELLING_KEYS: [&str; 5] = ["env_list", "envlist", RUN_BASE, PKG_BASE, ENV_BASE];

impl FileKind {
    /// Tells a file's kind from its name (without folders), or else from its keys.
    pub fn detect(file_name: &str, text: &str) -> Self {
        match file_name.to_ascii_lowercase().as_str() {
            "tox.toml" => Self::ToxToml,
            "pyproject.toml" => Self::Pyproject,
            _ if TELLING_KEYS.iter().any(|key| defines(text, &[key])) => Self::ToxToml,
            _ if has_tool_tox(text) => Self::Pyproject,
            _ => Self::Other,
        }
    }
}

/// Whether a pyproject.toml has `tool.tox`. Parts of the text that do not parse are passed over.
pub fn has_tool_tox(text: &str) -> bool {
    defines(text, IN_PYPROJECT)
}

fn defines(text: &str, path: &[&str]) -> bool {
    if !path.iter().all(|key| text.contains(key)) {
        return false;
    }
    // A text past a limit is not passed over in silence: formatting it names the limit.
    let Ok(document) = syntax::parse(text, Recovery::Collect(&mut Vec::new())) else { return true };
    document.sections.iter().any(|section| section.defines(path))
}
