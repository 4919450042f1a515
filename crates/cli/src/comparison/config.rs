//! One side of a comparison: a configuration, and the folder that it describes.

use std::fs;
use std::path::{self, Path, PathBuf};

use toxfmt_convert::Configuration;
use toxfmt_format::has_tool_tox;

use crate::failure::{Failure, FailureKind};
use crate::neighbours::Neighbours;
use crate::source::{Source, display_path};

/// Plugins that tox loads from beside its configuration.
const INLINE_PLUGINS: [&str; 2] = ["toxfile.py", "☣.py"];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    ToxIni,
    SetupCfg,
    Pyproject,
    ToxToml,
}

impl Kind {
    const ALL: [Self; 4] = [Self::ToxIni, Self::SetupCfg, Self::Pyproject, Self::ToxToml];

    /// Sees through such names as `setup.cfg.bak` and `old.toml`.
    fn of(source: &Source) -> Self {
        let name = Path::new(&source.name).file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let named = |file_name: &str| Self::ALL.into_iter().find(|kind| file_name.starts_with(kind.file_name()));
        named(&name).unwrap_or_else(|| match (name.contains(".toml"), has_tool_tox(source.text())) {
            (true, true) => Self::Pyproject,
            (true, false) => Self::ToxToml,
            (false, _) => named(toxfmt_convert::Source::unnamed(source.text()).name).unwrap_or(Self::ToxIni),
        })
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
}

#[derive(Debug)]
pub(crate) struct Config {
    pub(crate) source: Source,
    pub(crate) kind: Kind,
    /// An absolute path: tox's `tox_root`.
    pub(crate) root: PathBuf,
}

impl Config {
    pub(crate) fn new(source: Source, root: PathBuf) -> Self {
        Self { kind: Kind::of(&source), source, root }
    }

    /// Reads a file, or the one that tox would take in a folder.
    pub(crate) fn read(path: &Path) -> Result<Self, Failure> {
        let (source, folder) = if path.is_dir() {
            let text = format!("{} holds no tox configuration", display_path(path));
            let remedy = "name a folder with a tox.ini, setup.cfg, pyproject.toml or tox.toml that configures tox";
            let name = file_that_tox_takes(path)?.ok_or_else(|| Failure::new(FailureKind::Usage, text, remedy))?;
            (Source::read(&path.join(name))?, path)
        } else {
            (Source::read(path)?, path.parent().unwrap_or(path))
        };
        let root = path::absolute(Path::new(".").join(folder)).map_err(|error| Failure::io("read", folder, &error))?;
        Ok(Self::new(source, root.components().collect()))
    }

    /// The file that tox would take instead of this one.
    pub(crate) fn hidden_by(&self) -> Result<Option<&'static str>, Failure> {
        if !Path::new(&self.source.name).ends_with(self.kind.file_name()) {
            return Ok(None);
        }
        Ok(file_that_tox_takes(&self.root)?.filter(|&name| name != self.kind.file_name()))
    }

    /// Writes `text` into an empty folder, such that tox reads it as it would this configuration.
    pub(crate) fn stage(&self, text: &str, folder: &Path) -> Result<PathBuf, Failure> {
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

fn file_that_tox_takes(folder: &Path) -> Result<Option<&'static str>, Failure> {
    let found = Configuration::find(&Neighbours::read(folder, None)?.folder);
    Ok(found.map(|(Configuration::Ini(name) | Configuration::Toml(name) | Configuration::Blank(name))| name))
}
