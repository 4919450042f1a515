//! The files that other tools read, each parsed at most once.

use std::cell::OnceCell;

use foldhash::HashMap;
use toml_edit::{Document, Item};
use toxfmt_ini_reader::{Entry, Ini, Section};

use crate::known::{self, Claim, SettingsFile, Tool};

#[derive(Default)]
pub struct Files<'a> {
    present: Vec<File<'a>>,
}

pub(super) struct File<'a> {
    name: &'static str,
    /// `None` if it cannot be read.
    pub(super) text: Option<&'a str>,
    ini: OnceCell<Option<IniFile<'a>>>,
    toml: OnceCell<Option<Document<&'a str>>>,
}

pub(super) struct IniFile<'a> {
    pub(super) ini: Ini<'a>,
    by_name: HashMap<&'a str, usize>,
    pub(super) defaults: Vec<Entry<'a>>,
}

impl<'a> Files<'a> {
    /// `text_of` gives `None` for a file that is not there, and an error for one that cannot be read.
    pub fn new<E>(text_of: impl Fn(&str) -> Option<Result<&'a str, E>>) -> Self {
        let file = |name| {
            let text = text_of(name)?.ok();
            Some(File { name, text, ini: OnceCell::new(), toml: OnceCell::new() })
        };
        Self { present: known::files().filter_map(file).collect() }
    }

    pub(super) fn get(&self, name: &str) -> Option<&File<'a>> {
        self.present.iter().find(|file| file.name == name)
    }

    /// Whether `tool` would take settings from `place`.
    pub(super) fn configures(&self, tool: &Tool, place: &SettingsFile) -> bool {
        let Some(file) = self.get(place.file) else { return false };
        match place.claim {
            Claim::Existence => true,
            Claim::Table { even_empty } => {
                let table = file.tool_table(tool.name).and_then(Item::as_table_like);
                table.is_some_and(|table| even_empty || !table.is_empty())
            }
            Claim::Section if !tool.is_known() => false,
            Claim::Section => file.ini().is_some_and(|file| {
                let mut sections = file.ini.sections.iter();
                sections.any(|section| tool.owns_in(place.file, section.name) && (tool.heeds)(section))
            }),
        }
    }
}

impl<'a> File<'a> {
    /// `None` if it is not valid INI.
    pub(super) fn ini(&self) -> Option<&IniFile<'a>> {
        let read = || {
            let ini = toxfmt_ini_reader::parse(self.text?).ok()?;
            let by_name = ini.sections.iter().enumerate().map(|(index, section)| (section.name, index)).collect();
            Some(IniFile { by_name, defaults: ini.defaults().cloned().collect(), ini })
        };
        self.ini.get_or_init(read).as_ref()
    }

    /// `None` if it is not valid TOML.
    pub(super) fn toml(&self) -> Option<&Document<&'a str>> {
        self.toml.get_or_init(|| Document::parse(self.text?).ok()).as_ref()
    }

    /// `[tool.NAME]`.
    pub(super) fn tool_table(&self, name: &str) -> Option<&Item> {
        self.text.filter(|text| text.contains(name))?;
        self.toml()?.get("tool")?.get(name)
    }
}

impl<'a> IniFile<'a> {
    pub(super) fn section(&self, name: &str) -> Option<&Section<'a>> {
        self.by_name.get(name).map(|&index| &self.ini.sections[index])
    }
}
