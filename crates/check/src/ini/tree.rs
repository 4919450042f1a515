//! Sections to the tables that the same settings have in tox.toml.

use toxfmt_syntax::{Document, Form, Node};
use toxfmt_tox::ini::SectionKind;
use toxfmt_tox::keys::{self, Key, Scope};
use toxfmt_tox::tables;

use super::file::{IniEntry, IniFile, IniSection};
use super::nodes::{Field, list, string};
use super::reference::table_name;
use super::value::Reader;
use crate::finding::Error;

pub(crate) fn tree<'a>(file: &IniFile<'a>) -> Result<Document<'a>, Error> {
    let (mut root, mut environments) = (Vec::new(), Vec::new());
    for (at, section) in file.sections.iter().enumerate() {
        let table = |fields| Node::table(section.header.clone(), Form::Header, fields);
        match section.kind {
            SectionKind::Core => {
                let fields = settings(file, section, &[])?;
                root.extend(fields.into_iter().filter(|(key, ..)| !tables::OWN.contains(&&**key)));
            }
            SectionKind::Env => environments.extend(tables_of_environments(file, at)?),
            _ if section.scope().is_some() => {
                root.push((table_name(file, at), section.header.clone(), table(settings(file, section, &[])?)));
            }
            _ => {}
        }
        // Under its own name, the rules find a helper by the same `{[table]key}` as in TOML.
        let is_free = keys::find(Scope::Core, section.name).is_none() && !tables::OWN.contains(&section.name);
        if section.kind == SectionKind::Referenced && is_free {
            let helpers = section.entries.iter().filter(|entry| entry.is_referenced && entry.read_as.is_none());
            let fields = helpers.map(|entry| (entry.name.into(), entry.key_span.clone(), plain_lines(file, entry)));
            root.push((section.name.into(), section.header.clone(), table(fields.collect())));
        }
    }
    root.push(("env".into(), 0..0, Node::table(0..0, Form::Implied, environments)));
    let root = Node::table(0..0, Form::Header, root);
    Ok(Document { text: file.text, root, directives: file.directives.clone(), newer: Vec::new() })
}

/// The first environment of `[testenv:{a,b}]` gets the settings, and the others inherit them from it. So the tree is no
/// larger than the file, and a mistake in the section is found once.
fn tables_of_environments<'a>(file: &IniFile<'a>, at: usize) -> Result<Vec<Field<'a>>, Error> {
    let (section, header) = (&file.sections[at], &file.sections[at].header);
    let names = section.names.iter().filter(|name| file.environments.get(*name) == Some(&at));
    let names: Vec<_> = names.map(String::as_str).collect();
    let Some((first, others)) = names.split_first() else { return Ok(Vec::new()) };
    let fields = settings(file, section, &names)?;
    let own_bases = fields.iter().find(|(key, ..)| key == "base").map(|(.., node)| node.items());
    let bases: Vec<_> = match own_bases {
        Some(bases) => bases.iter().filter_map(|base| Some((base.span.clone(), base.as_str()?.to_owned()))).collect(),
        None => vec![(header.clone(), tables::RUN_BASE.to_owned())],
    };
    let table = |name: &str, fields| -> Field<'a> {
        (name.to_owned().into(), header.clone(), Node::table(header.clone(), Form::Header, fields))
    };
    let mut tables = vec![table(first, fields)];
    for name in others {
        file.spend(bases.len() * 16, header)?;
        let mut items = vec![string(header, (*first).to_owned())];
        items.extend(bases.iter().map(|(span, base)| string(span, base.clone())));
        tables.push(table(name, vec![("base".into(), header.clone(), list(header, items))]));
    }
    Ok(tables)
}

/// `names` are the environments that the section is for; it is empty for a section that serves any.
fn settings<'a>(file: &IniFile<'a>, section: &IniSection<'a>, names: &[&str]) -> Result<Vec<Field<'a>>, Error> {
    let key_of = |entry: &IniEntry| -> Option<&'static Key> { section.key(entry.name) };
    let defaults = file.section("DEFAULT").into_iter().flat_map(|defaults| &defaults.entries);
    let lent = defaults.filter(|entry| section.entry(entry.name).is_none());
    let builds = section.kind == SectionKind::PackageBase || names.iter().any(|name| name.starts_with(".pkg"));
    let (reader, mut fields) = (Reader { file, names, builds }, Vec::new());
    for entry in section.entries.iter().filter(|entry| entry.name != "factors") {
        let value = key_of(entry).map_or_else(|| Ok(Some(plain_lines(file, entry))), |key| reader.value(entry, key))?;
        fields.extend(value.map(|value| (entry.name.into(), entry.key_span.clone(), value)));
    }
    for entry in lent {
        file.spend(0, &entry.span)?;
        let value = key_of(entry).map_or(Ok(None), |key| reader.value(entry, key))?;
        fields.extend(value.map(|value| (entry.name.into(), entry.key_span.clone(), value)));
    }
    Ok(fields)
}

/// A value of no known type.
fn plain_lines<'a>(file: &IniFile<'a>, entry: &IniEntry<'a>) -> Node<'a> {
    list(&entry.span, entry.lines.iter().map(|line| string(&file.place(line.content), line.content)).collect())
}
