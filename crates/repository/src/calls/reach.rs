//! Whether an override reaches in the TOML what it reached in the INI.

use toml_edit::{DocumentMut, Item};
use toxfmt_ini_reader::{Entry, Ini, Section};
use toxfmt_tox::keys::Key;

use super::override_word::Override;
use crate::migration::Migration;
use crate::notice::OverrideTrouble;

/// The configuration before and after.
pub(super) struct Tables<'a> {
    /// What the names of the source's tables start with, if that is TOML too.
    old_prefix: Option<&'static str>,

    ini: Option<Ini<'a>>,
    document: DocumentMut,
    is_pyproject: bool,
}

impl<'a> Tables<'a> {
    pub(super) fn new(migration: &Migration<'a>) -> Self {
        let legacy =
            migration.source_text.split_once("legacy_tox_ini").and_then(|(_, rest)| rest.split("\"\"\"").nth(1));
        Self {
            old_prefix: match migration.name() {
                "tox.toml" => Some(""),
                "pyproject.toml" if !migration.source_text.contains("legacy_tox_ini") => Some("tool.tox."),
                _ => None,
            },
            ini: legacy.or(Some(migration.source_text)).and_then(|text| toxfmt_ini_reader::parse(text).ok()),
            document: migration.target_text.parse().unwrap_or_default(),
            is_pyproject: migration.target == "pyproject.toml",
        }
    }

    pub(super) fn old_prefix(&self) -> Option<&'static str> {
        self.old_prefix
    }

    /// What the name of each table starts with.
    pub(super) fn prefix(&self) -> &'static str {
        if self.is_pyproject { "tool.tox." } else { "" }
    }

    fn table(&self, keys: &[impl AsRef<str>]) -> Option<&Item> {
        let path = self.prefix().split_terminator('.').chain(keys.iter().map(AsRef::as_ref));
        path.into_iter().try_fold(self.document.as_item(), |item, key| item.get(key))
    }

    fn sections(&self) -> impl Iterator<Item = &Section<'a>> {
        self.ini.iter().flat_map(|ini| &ini.sections)
    }

    /// Whether the table of `found` gets `package = "editable"` where the INI had `use_develop`.
    fn is_made_editable(&self, found: &Override) -> bool {
        let Some(own) = found.table().filter(|own| !own.is_empty()) else { return false };
        let chain = || [self.table(&own), self.table(&["env_run_base"])].into_iter().flatten();
        let develops = |section: &Section| section.entry("usedevelop").or(section.entry("use_develop")).is_some();
        chain().all(|table| table.get("use_develop").is_none())
            && chain().find_map(|table| table.get("package")).and_then(Item::as_str) == Some("editable")
            && self.sections().any(develops)
    }

    /// Whether `found` switches `use_develop` off where only `package` can do that now.
    pub(super) fn has_replaced_use_develop(&self, found: &Override) -> bool {
        let is_off = ["false", "no", "off", "0"].iter().any(|off| found.value.trim().eq_ignore_ascii_case(off));
        // With a `package` of its own, the INI fell back on that and not on the default.
        let has_package = self.sections().any(|section| section.entry("package").is_some());
        found.known_key().is_some_and(|key| key.name == "use_develop")
            && is_off
            && !has_package
            && self.is_made_editable(found)
    }

    /// Why `found` may not do what it did, even under its new name.
    pub(super) fn trouble(&self, found: &Override) -> Option<OverrideTrouble> {
        if self.old_prefix.is_some() {
            return None;
        }
        let had_section = self.sections().any(|section| section.name == found.section);
        let Some(keys) = found.table() else {
            // A section that only served references may be anywhere now, or written out.
            return had_section.then(|| OverrideTrouble::OtherSection(found.section.clone()));
        };
        let (name, key) = (keys.join("."), found.known_key());
        let is_on = ["true", "yes", "on", "1"].iter().any(|on| found.value.trim().eq_ignore_ascii_case(on));
        let is_replaced = match key.map(|key| key.name) {
            Some("use_develop") => !is_on && !self.has_replaced_use_develop(found),
            // `use_develop` outranked it.
            Some("package") => true,
            _ => false,
        };
        let may_be_generated = keys.len() == 2 && self.sections().any(|section| section.name.contains('{'));
        match () {
            () if found.value.contains("{[") => Some(OverrideTrouble::RefersToSection),
            () if is_replaced && self.is_made_editable(found) => Some(OverrideTrouble::UseDevelop),
            () if (had_section || may_be_generated) && !name.contains('$') && self.table(&keys).is_none() => {
                Some(OverrideTrouble::NoTable(format!("{}{name}", self.prefix())))
            }
            () => {
                key.filter(|key| self.loses_reach(found, key, &keys)).map(|key| OverrideTrouble::OutOfReach(key.name))
            }
        }
    }

    /// Whether an environment that inherited the key, or referred to it, now has a value of its own.
    fn loses_reach(&self, found: &Override, key: &Key, keys: &[String]) -> bool {
        let (Some(table_name), Some(_)) = (keys.last(), &self.ini) else { return false };
        let refers = |entry: &Entry| {
            key.spellings().any(|spelling| entry.value().contains(&format!("{{[{}]{spelling}}}", found.section)))
        };
        let was_reached = |name: &str| {
            let is_own = |section: &&Section| {
                section.name.strip_prefix("testenv:").is_some_and(|own| {
                    own == name
                        || own.contains('{')
                            && name.starts_with(own.split('{').next().unwrap_or(own).trim_end_matches('-'))
                })
            };
            let mut entries = self
                .sections()
                .filter(is_own)
                .filter_map(|section| key.spellings().find_map(|spelling| section.entry(spelling)));
            entries.next().map_or(found.section == "testenv", refers)
        };
        let groups = ["env", "env_base"].into_iter().filter_map(|group| self.table(&[group])?.as_table_like());
        groups.flat_map(|group| group.iter()).filter(|(name, _)| name != table_name).any(|(name, table)| {
            table.get(key.name).is_some_and(|value| !names(value, table_name) && was_reached(name))
        })
    }
}

/// Whether a value refers to a table, in any of the ways that tox has.
fn names(value: &Item, table: &str) -> bool {
    let written = value.clone().into_value().map(|value| value.to_string()).unwrap_or_default();
    written.contains(&format!("{table}]")) || written.contains(&format!("\"{table}\"")) && written.contains("\"ref\"")
}
