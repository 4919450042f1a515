//! One side of a comparison: a configuration, and the folder that it describes.

use std::collections::BTreeMap;
use std::fs;
use std::path::{self, Path, PathBuf};

use toxfmt_convert::{Action, Configuration, Folder, Plan};
use toxfmt_format::has_tool_tox;

use crate::failure::{Failure, FailureKind};
use crate::message::display_path;
use crate::neighbours::Neighbours;
use crate::source::Source;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    ToxIni,
    SetupCfg,
    Pyproject,
    ToxToml,
}

impl Kind {
    /// In the order of tox's search.
    pub(crate) const ALL: [Self; 4] = [Self::ToxIni, Self::SetupCfg, Self::Pyproject, Self::ToxToml];

    /// Sees through such names as `old.toml`.
    fn of(name: &str, text: &str) -> Self {
        let name = name.to_lowercase();
        let named = |file_name: &str| Self::ALL.into_iter().find(|kind| file_name.starts_with(kind.file_name()));
        named(&name).unwrap_or_else(|| match (name.contains(".toml"), has_tool_tox(text)) {
            (true, true) => Self::Pyproject,
            (true, false) => Self::ToxToml,
            (false, _) => named(toxfmt_convert::Source::unnamed(text).name).unwrap_or(Self::ToxIni),
        })
    }

    /// The name by which tox knows how to read the file.
    pub(crate) fn file_name(self) -> &'static str {
        match self {
            Self::ToxIni => "tox.ini",
            Self::SetupCfg => "setup.cfg",
            Self::Pyproject => "pyproject.toml",
            Self::ToxToml => "tox.toml",
        }
    }

    /// What tox makes of `text` under this name.
    pub(crate) fn holds(self, text: &str) -> Option<Configuration> {
        Configuration::find(&Folder::new([self.file_name()], |_| Ok(text.to_owned())))
    }
}

#[derive(Debug)]
pub(crate) struct Config {
    pub(crate) source: Source,
    pub(crate) kind: Kind,
    /// An absolute path: tox's `tox_root`.
    pub(crate) root: PathBuf,
    /// What the project's commands call the file: a backup goes by the name of its original.
    pub(crate) file_name: String,
    /// Where this side's folder is not the one on disk: the text of each such file, or `None` if it has none.
    pub(crate) files: BTreeMap<String, Option<String>>,
    /// Whether a plain `tox` must find this file.
    pub(crate) must_be_found: bool,
}

impl Config {
    pub(crate) fn new(source: Source, root: PathBuf) -> Self {
        let name = Path::new(&source.name).file_name().unwrap_or_default().to_string_lossy();
        let kind = Kind::of(&name, source.text());
        let file_name = match backup_of(&name) {
            Some((original, _)) => original,
            None if name.starts_with(kind.file_name()) || !name.contains('.') => kind.file_name(),
            None => &name,
        };
        Self { file_name: file_name.to_owned(), kind, source, root, files: BTreeMap::new(), must_be_found: false }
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
        let folder = Path::new(".").join(folder);
        let root = if cfg!(windows) { path::absolute(&folder) } else { fs::canonicalize(&folder) };
        Ok(Self::new(source, root.map_err(|error| Failure::io("read", &folder, &error))?.components().collect()))
    }

    /// What `plan` makes of this configuration and its folder.
    pub(crate) fn after(&self, plan: &Plan) -> Self {
        let mut new = Self::new(Source::new(&plan.target, &plan.toml), self.root.clone());
        for change in &plan.changes {
            let text = match &change.action {
                Action::Create(text) | Action::Replace(text) => Some(text.clone()),
                Action::RenameTo(_) | Action::Delete => None,
                Action::CopyOf(_) => continue,
            };
            new.files.insert(change.file.clone(), text);
        }
        // A plan that is only printed has no changes.
        new.must_be_found = !plan.changes.is_empty() && new.has_a_name_of_toxs();
        new
    }

    /// The file that tox would take instead of this one. If there is none, tox is held to finding this one.
    pub(crate) fn find_what_hides_it(&mut self) -> Result<Option<&'static str>, Failure> {
        if !self.has_a_name_of_toxs() {
            return Ok(None);
        }
        let other = file_that_tox_takes(&self.root)?.filter(|&name| name != self.kind.file_name());
        self.must_be_found |= other.is_none();
        Ok(other)
    }

    fn has_a_name_of_toxs(&self) -> bool {
        Path::new(&self.source.name).ends_with(self.kind.file_name())
    }

    /// The text of a file in this side's folder.
    pub(crate) fn neighbour(&self, name: &str) -> Option<String> {
        match self.files.get(name) {
            _ if name == self.file_name => Some(self.source.text().to_owned()),
            Some(text) => text.clone(),
            None => fs::read(self.root.join(name)).ok().map(|bytes| String::from_utf8_lossy(&bytes).into_owned()),
        }
    }

    /// The files that tox must not take from the disk, this one included.
    pub(crate) fn files_for_tox(&self) -> impl Iterator<Item = (&str, Option<&str>)> {
        let others = self.files.iter().filter(|(name, _)| *name != self.kind.file_name());
        let others = others.map(|(name, text)| (name.as_str(), text.as_deref()));
        others.chain([(self.kind.file_name(), Some(self.source.text()))])
    }

    /// tox's part of the file. Other tools' sections would suggest calls that make no difference.
    pub(crate) fn tox_text(&self) -> String {
        let text = self.source.text();
        let Some(text) = self.ini_text() else {
            let mut document = text.parse::<toml_edit::DocumentMut>().ok().filter(|_| self.kind == Kind::Pyproject);
            let table =
                document.as_mut().and_then(|document| document.get_mut("tool")?.as_table_like_mut()?.remove("tox"));
            let table = table.and_then(|table| table.into_table().ok());
            return table.map_or_else(|| text.to_owned(), |table| toml_edit::DocumentMut::from(table).to_string());
        };
        let Ok(ini) = toxfmt_ini_reader::parse(&text) else { return text };
        let is_toxs = |name: &str| {
            ["tox", "testenv", "pkgenv", "DEFAULT"].iter().any(|start| name.starts_with(start))
                || text.contains(&format!("{{[{name}]"))
                || ini
                    .sections
                    .iter()
                    .filter_map(|section| section.entry("base"))
                    .any(|base| base.value().contains(name))
        };
        ini.sections
            .iter()
            .filter(|section| is_toxs(section.name))
            .map(|section| &text[section.span.clone()])
            .collect::<Vec<_>>()
            .join("\n")
    }

    /// The text that tox reads as INI, if it does.
    pub(crate) fn ini_text(&self) -> Option<String> {
        let text = self.source.text();
        if matches!(self.kind, Kind::ToxIni | Kind::SetupCfg) {
            return Some(text.to_owned());
        }
        let document = toml_edit::Document::parse(text).ok()?;
        let table = document.get("tool").and_then(|tools| tools.get("tox")).unwrap_or(document.as_item());
        table.get("legacy_tox_ini")?.as_str().map(str::to_owned)
    }
}

/// The original's name, and the number of the backup: the highest is the latest.
pub(crate) fn backup_of(name: &str) -> Option<(&str, u32)> {
    let name = name.strip_suffix(".bak")?;
    let numbered = name.rsplit_once('.').and_then(|(name, number)| Some((name, number.parse().ok()?)));
    Some(numbered.unwrap_or((name, 0)))
}

fn file_that_tox_takes(folder: &Path) -> Result<Option<&'static str>, Failure> {
    let found = Configuration::find(&Neighbours::read(folder, None)?.folder);
    Ok(found.map(|(Configuration::Ini(name) | Configuration::Toml(name) | Configuration::Blank(name))| name))
}
