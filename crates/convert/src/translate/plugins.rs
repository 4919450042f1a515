//! Plugins' sections, each in the shape that its plugin reads from TOML.

use super::builder::{Builder, add_marks};
use super::lists::{Separators, Shape};
use super::scope::Scope;
use super::single::boolean;
use super::translator::unsupported;
use super::unknown::{raw_lines, raw_string};
use crate::Error;
use crate::ini::config::Slot;
use crate::ini::sections::Kind;
use crate::output::document::Row;
use crate::output::value::Value;

impl Builder<'_> {
    pub(super) fn add_plugin_sections(&mut self) -> Result<(), Error> {
        let config = self.translator.config;
        for section in (0..config.kinds.len()).filter(|&section| config.kinds[section] == Kind::Plugin) {
            let name = config.ini.sections[section].name;
            if is_docker_section(name) {
                let message = "tox-docker cannot read this section from TOML; it is kept as comments";
                self.translator.warn(
                    "plugin",
                    message,
                    "start the container another way",
                    &config.ini.sections[section].header,
                );
                continue;
            }
            let path = [name.to_owned()];
            self.document.table(&path).section = Some(section);
            for slot in config.own_slots(section) {
                let key = config.entry(slot).key.as_ref();
                let value = self.plugin_value(name, key, slot)?;
                match value {
                    Value::Fields(fields) if !fields.is_empty() => {
                        let rows = fields.into_iter().map(|(name, item)| Row {
                            comments: item.comments,
                            ..Row::new(&name, item.value, Some(slot))
                        });
                        // With a header of its own, the table is where the section's comments belong.
                        self.document.table(&path).section = None;
                        let table = self.document.table(&[name.to_owned(), key.to_owned()]);
                        table.section = Some(section);
                        table.rows.extend(rows);
                    }
                    value => self.document.table(&path).rows.push(Row::new(key, value, Some(slot))),
                }
            }
        }
        self.check_plugin_keys()
    }

    fn plugin_value(&mut self, section: &str, key: &str, slot: Slot) -> Result<Value, Error> {
        let entry = self.translator.config.entry(slot);
        let scope = Scope::named(vec![String::new()], Vec::new());
        Ok(match (section, key) {
            ("gh", "python") => Value::Fields(self.translator.fields(slot, true, &scope)?.ok_or_else(|| {
                unsupported("a table in TOML cannot have a condition on one of its keys", "remove the condition")
                    .at(&entry.span)
            })?),
            ("ansible", "skip" | "molecule_append" | "molecule_commands") => {
                let shape = Shape::Entries(Separators { commas: true, spaces: false, variables: false });
                Value::Array(self.translator.list_value(&[slot], shape, &scope)?)
            }
            ("ansible", "coverage" | "downstream") => {
                boolean(&raw_lines(entry).concat()).map_or_else(|| raw_string(entry), Value::Bool)
            }
            // tox-gh-actions parses its INI lines itself, from TOML too.
            _ => raw_string(entry),
        })
    }

    fn check_plugin_keys(&mut self) -> Result<(), Error> {
        for row in self.document.tables.iter_mut().flat_map(|table| &mut table.rows) {
            let Some((slot, key)) = row.origin.and_then(|slot| Some((slot, self.translator.key_of(slot)?))) else {
                continue;
            };
            let span = &self.translator.config.entry(slot).span;
            let notes = self.translator.traced(|this| match key.plugin {
                Some("tox-docker") if row.value != Value::Array(Vec::new()) => this.refuse_or_mark(
                    "plugin",
                    "tox-docker cannot read its settings from TOML",
                    "start the containers another way",
                    span,
                ),
                Some("tox-conda") => this.refuse_or_mark(
                    "plugin",
                    "tox-conda needs tox 3, which cannot read TOML",
                    "move to another way of using conda",
                    span,
                ),
                _ => Ok(()),
            })?;
            add_marks(row, &notes.trace);
            self.translator.trace.absorb(&notes.trace);
        }
        Ok(())
    }
}

pub(super) fn is_docker_section(name: &str) -> bool {
    name.starts_with("docker:")
}
