//! One side of a comparison: a configuration, and the folder that it describes.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use toxfmt_convert::{Action, Configuration, Folder, Plan};
use toxfmt_format::has_tool_tox;
use toxfmt_model::FileKind;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    ToxIni,
    SetupCfg,
    Pyproject,
    ToxToml,
}

impl Kind {
    /// In the order of tox's search.
    pub const ALL: [Self; 4] = [Self::ToxIni, Self::SetupCfg, Self::Pyproject, Self::ToxToml];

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
    pub fn file_name(self) -> &'static str {
        match self {
            Self::ToxIni => "tox.ini",
            Self::SetupCfg => "setup.cfg",
            Self::Pyproject => "pyproject.toml",
            Self::ToxToml => "tox.toml",
        }
    }

    pub(crate) fn as_toml(self) -> Option<FileKind> {
        match self {
            Self::ToxToml => Some(FileKind::ToxToml),
            Self::Pyproject => Some(FileKind::Pyproject),
            Self::ToxIni | Self::SetupCfg => None,
        }
    }

    /// What tox makes of `text` under this name.
    pub fn holds(self, text: &str) -> Option<Configuration> {
        Configuration::find(&Folder::new([self.file_name()], |_| Ok(text.to_owned())))
    }
}

#[derive(Debug)]
pub struct Config {
    /// What messages call it.
    pub name: String,
    pub text: String,
    pub kind: Kind,
    /// An absolute path: tox's `tox_root`.
    pub root: PathBuf,
    /// What the project's commands call the file: a backup goes by the name of its original.
    pub file_name: String,
    /// Where this side's folder is not the one on disk: the text of each such file, or `None` if it has none.
    pub files: BTreeMap<String, Option<String>>,
    /// Whether a plain `tox` must find this file.
    pub must_be_found: bool,
}

impl Config {
    pub fn new(name: &str, text: &str, root: PathBuf) -> Self {
        let last_part = Path::new(name).file_name().unwrap_or_default().to_string_lossy();
        let kind = Kind::of(&last_part, text);
        let file_name = match backup_of(&last_part) {
            Some((original, _)) => original,
            None if last_part.starts_with(kind.file_name()) || !last_part.contains('.') => kind.file_name(),
            None => &last_part,
        };
        let (name, text, file_name) = (name.to_owned(), text.to_owned(), file_name.to_owned());
        Self { name, text, kind, root, file_name, files: BTreeMap::new(), must_be_found: false }
    }

    /// What `plan` makes of this configuration and its folder.
    pub fn after(&self, plan: &Plan) -> Self {
        let mut new = Self::new(&plan.target, &plan.toml, self.root.clone());
        for change in &plan.changes {
            let text = match &change.action {
                Action::Create(text) | Action::Replace(text) => Some(text.clone()),
                Action::RenameTo(_) | Action::Delete => None,
                Action::CopyOf(_) => continue,
            };
            new.files.insert(change.file.clone(), text);
        }
        // A plan that is only printed has no changes.
        new.must_be_found = !plan.changes.is_empty() && new.has_standard_name();
        new
    }

    /// Whether it is named as tox's search expects, unlike a backup or `ci.toml`.
    pub fn has_standard_name(&self) -> bool {
        Path::new(&self.name).ends_with(self.kind.file_name())
    }

    /// The text of a file in this side's folder.
    pub(crate) fn neighbour(&self, name: &str) -> Option<String> {
        match self.files.get(name) {
            _ if name == self.file_name => Some(self.text.clone()),
            Some(text) => text.clone(),
            None => fs::read(self.root.join(name)).ok().map(|bytes| String::from_utf8_lossy(&bytes).into_owned()),
        }
    }

    /// The files that tox must not take from the disk, this one included.
    pub(crate) fn files_for_tox(&self) -> impl Iterator<Item = (&str, Option<&str>)> {
        let others = self.files.iter().filter(|(name, _)| *name != self.kind.file_name());
        let others = others.map(|(name, text)| (name.as_str(), text.as_deref()));
        others.chain([(self.kind.file_name(), Some(self.text.as_str()))])
    }

    /// tox's part of the file. Other tools' sections would suggest calls that make no difference.
    pub(crate) fn tox_text(&self) -> String {
        let text = self.text.as_str();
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
    pub fn ini_text(&self) -> Option<String> {
        let text = self.text.as_str();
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
