//! Plugins' sections, each in the shape that its plugin reads from TOML.

use toxfmt_marks::Mark;

use super::notes::ArrangeNote;
use super::raw::{raw_lines, raw_string};
use crate::Error;
use crate::error::unsupported;
use crate::lower::Lowering;
use crate::lower::list::{first_that_applies, mapping};
use crate::lower::single::scalar::boolean;
use crate::read::sections::{Kind, is_docker_section};
use crate::read::slot::Slot;
use crate::resolve::scope::Scope;
use crate::resolve::shape::Shape;
use crate::resolve::view::Resolved;
use crate::sink::Sink;
use crate::tree::document::{Document, Row};
use crate::tree::marks::add_marks;
use crate::tree::value::Value;

pub(super) fn add_plugin_sections(document: &mut Document, values: &Lowering<'_>) -> Result<(), Error> {
    let config = values.file.config;
    for (index, section) in
        config.ini.sections.iter().enumerate().filter(|&(index, _)| config.kinds[index] == Kind::Plugin)
    {
        if is_docker_section(section.name) {
            values.sink.note(ArrangeNote::DockerSection, &section.header);
        } else {
            add_section(document, index, values)?;
        }
    }
    check_plugin_keys(document, values.file, values.sink)
}

fn add_section(document: &mut Document, section: usize, values: &Lowering<'_>) -> Result<(), Error> {
    let config = values.file.config;
    let name = config.ini.sections[section].name;
    let path = [name.to_owned()];
    document.table(&path).section = Some(section);
    for slot in config.own_slots(section) {
        let key = config.entry(slot).key.as_ref();
        match plugin_value(name, key, slot, values)? {
            Value::Fields(fields) if !fields.is_empty() => {
                // With a header of its own, the table is where the section's comments belong.
                document.table(&path).section = None;
                let table = document.table(&[name.to_owned(), key.to_owned()]);
                table.section = Some(section);
                for (name, item) in fields {
                    table.rows.push(Row { comments: item.comments, ..Row::new(&name, item.value, Some(slot)) });
                }
            }
            value => document.table(&path).rows.push(Row::new(key, value, Some(slot))),
        }
    }
    Ok(())
}

fn plugin_value(section: &str, key: &str, slot: Slot, values: &Lowering<'_>) -> Result<Value, Error> {
    let (entry, scope) = (values.file.config.entry(slot), Scope::named(vec![String::new()], Vec::new()));
    let site = values.site(&scope);
    Ok(match (section, key) {
        ("gh", "python") => Value::Fields(mapping::fields(slot, true, site)?.ok_or_else(|| {
            unsupported("a table in TOML cannot have a condition on one of its keys", "remove the condition")
                .at(&entry.span)
        })?),
        ("ansible", "skip" | "molecule_append" | "molecule_commands") => {
            Value::Array(first_that_applies(&[slot], Shape::PLAIN_LIST, site)?)
        }
        ("ansible", "coverage" | "downstream") => {
            boolean(&raw_lines(entry).concat()).map_or_else(|| raw_string(entry), Value::Bool)
        }
        // tox-gh-actions parses its INI lines itself, from TOML too.
        _ => raw_string(entry),
    })
}

fn check_plugin_keys(document: &mut Document, file: &Resolved<'_>, sink: &Sink<'_>) -> Result<(), Error> {
    for row in document.tables.iter_mut().flat_map(|table| &mut table.rows) {
        let Some((slot, key)) = row.origin.and_then(|slot| Some((slot, file.key_of(slot)?))) else { continue };
        let mark = match key.plugin {
            Some("tox-docker") if row.value != Value::Array(Vec::new()) => Mark::ToxDocker {},
            Some("tox-conda") => Mark::ToxConda {},
            _ => continue,
        };
        let notes = sink.traced(|| sink.refuse_or_mark(mark, &file.config.entry(slot).span))?;
        add_marks(&mut row.directives, &notes.trace);
        sink.absorb(&notes.trace);
    }
    Ok(())
}
