//! One side of a comparison: a configuration, and the folder that it describes.

use std::fs;
use std::path::{self, Path, PathBuf};

use toml_edit::{Document, Item};

use crate::failure::{Failure, FailureKind};
use crate::source::{Source, display_path};

/// Plugins that tox loads from beside its configuration.
const INLINE_PLUGINS: [&str; 2] = ["toxfile.py", "☣.py"];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    ToxIni,
    SetupCfg,
    Pyproject,
    ToxToml,
}

impl Kind {
    const SEARCH_ORDER: [Self; 4] = [Self::ToxIni, Self::SetupCfg, Self::Pyproject, Self::ToxToml];

    /// Sees through such names as `setup.cfg.bak` and `old.toml`.
    fn of(source: &Source) -> Self {
        let name = Path::new(&source.name).file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        if !name.contains(".toml") {
            let is_setup_cfg = name.starts_with("setup.cfg") || Self::SetupCfg.configures_tox(source.text());
            return if is_setup_cfg && !name.starts_with("tox.ini") { Self::SetupCfg } else { Self::ToxIni };
        }
        let is_pyproject = name.starts_with("pyproject.toml") || has_tool_tox(source.text()) == Some(true);
        if is_pyproject && !name.starts_with("tox.toml") { Self::Pyproject } else { Self::ToxToml }
    }

    /// The name by which tox knows how to read the file.
    fn file_name(self) -> &'static str {
        match self {
            Self::ToxIni => "tox.ini",
            Self::SetupCfg => "setup.cfg",
            Self::Pyproject => "pyproject.toml",
            Self::ToxToml => "tox.toml",
        }
    }

    /// Whether tox's search stops at such a file. It does at a broken pyproject.toml.
    fn configures_tox(self, text: &str) -> bool {
        match self {
            Self::SetupCfg => text.lines().any(|line| line.starts_with("[tox:tox]")),
            Self::Pyproject => has_tool_tox(text).unwrap_or(true),
            Self::ToxIni | Self::ToxToml => true,
        }
    }
}

/// `None` if the text is not TOML.
fn has_tool_tox(text: &str) -> Option<bool> {
    let document = Document::parse(text).ok()?;
    let table = document.get("tool").and_then(|tool| tool.get("tox")).and_then(Item::as_table_like);
    Some(table.is_some_and(|table| !table.is_empty()))
}

#[derive(Debug)]
pub(super) struct Config {
    pub(super) source: Source,
    pub(super) kind: Kind,
    /// An absolute path: tox's `tox_root`.
    pub(super) root: PathBuf,
}

impl Config {
    pub(super) fn new(source: Source, root: PathBuf) -> Self {
        Self { kind: Kind::of(&source), source, root }
    }

    /// Reads a file, or the one that tox would take in a folder.
    pub(super) fn read(path: &Path) -> Result<Self, Failure> {
        let (source, folder) = if path.is_dir() {
            let text = format!("{} holds no tox configuration", display_path(path));
            let remedy = "name a folder with a tox.ini, setup.cfg, pyproject.toml or tox.toml that configures tox";
            (search(path)?.ok_or_else(|| Failure::new(FailureKind::Usage, text, remedy))?.1, path)
        } else {
            (Source::read(path)?, path.parent().unwrap_or(path))
        };
        let root = path::absolute(Path::new(".").join(folder)).map_err(|error| Failure::io("read", folder, &error))?;
        Ok(Self::new(source, root.components().collect()))
    }

    /// The file that tox would take instead of this one.
    pub(super) fn hidden_by(&self) -> Result<Option<&'static str>, Failure> {
        if !Path::new(&self.source.name).ends_with(self.kind.file_name()) {
            return Ok(None);
        }
        let first = search(&self.root)?.map(|(kind, _)| kind);
        Ok(first.filter(|&kind| kind != self.kind && self.kind.configures_tox(self.source.text())).map(Kind::file_name))
    }

    /// Writes `text` into an empty folder, such that tox reads it as it would this configuration.
    pub(super) fn stage(&self, text: &str, folder: &Path) -> Result<PathBuf, Failure> {
        for name in INLINE_PLUGINS {
            let plugin = self.root.join(name);
            if plugin.is_file() {
                fs::copy(&plugin, folder.join(name)).map_err(|error| Failure::io("copy", &plugin, &error))?;
            }
        }
        let path = folder.join(self.kind.file_name());
        fs::write(&path, text).map_err(|error| Failure::io("write", &path, &error))?;
        Ok(path)
    }
}

fn search(folder: &Path) -> Result<Option<(Kind, Source)>, Failure> {
    for kind in Kind::SEARCH_ORDER {
        let source = Source::read_if_exists(&folder.join(kind.file_name()))?;
        if let Some(source) = source.filter(|source| kind.configures_tox(source.text())) {
            return Ok(Some((kind, source)));
        }
    }
    Ok(None)
}
