//! Gives each section its table, with the keys that it sets itself.

use foldhash::HashSet;

use super::notes::ArrangeNote;
use super::tables::{TableKey, Tables};
use crate::Error;
use crate::lower::Lowering;
use crate::lower::list::matrix::factor_groups;
use crate::request::Layout;
use crate::resolve::placement::{Home, HomeKind, env_path};
use crate::resolve::view::Resolved;
use crate::sink::Sink;
use crate::tree::document::{Document, Row};
use crate::tree::value::Value;

pub(super) fn add_own_settings(tables: &mut Tables<'_>, values: &Lowering<'_>, layout: Layout) -> Result<(), Error> {
    let file = values.file;
    for (index, home) in file.placement.homes.iter().enumerate() {
        tables.document.table(&home.path).section = Some(home.section);
        add_links(&mut tables.document, home, file, layout, values.sink);
        let mut done = HashSet::default();
        for slot in file.config.slots(home.section) {
            if let Some(key) = file.key_of(slot).filter(|key| key.name != "base" && done.insert(key.name))
                && let Some(setting) = values.setting(index, key)?
            {
                // Comments and notes go with the entry that tox reads, which may be another spelling of the key.
                let slot = file.active_slots(key, &home.scope).first().copied().unwrap_or(slot);
                tables.add_outcome(TableKey { home: index, key, slot }, &setting.value, &setting.trace);
            }
        }
    }
    Ok(())
}

/// `factors` and `base`: what ties environments to the tables that they read.
fn add_links(document: &mut Document, home: &Home, file: &Resolved<'_>, layout: Layout, sink: &Sink<'_>) {
    let slot = file.config.slot(home.section, "base");
    let bases = || file.placement.bases(home).map(|base| base_name(&file.placement.homes[base], layout));
    match (&home.kind, slot) {
        (HomeKind::EnvBase(stems), _) => {
            for stem in stems {
                document.table(&stem.path()).rows.push(Row::new("factors", factor_groups(&stem.factors), None));
            }
        }
        (HomeKind::Shared, _) => {
            document.table(&home.path).explanation = Some(toxfmt_marks::Explanation::NamedAsBase.text())
        }
        (HomeKind::Env, Some(_)) => {
            document.table(&home.path).rows.push(Row::new("base", Value::strings(bases()), slot))
        }
        (HomeKind::Helpers, _) | (_, None) => {}
        (_, Some(slot)) => {
            sink.note(ArrangeNote::MisplacedBase, &file.config.entry(slot).span);
        }
    }
    // `base` is not inherited, so each heir repeats the bases of the shared table after its name.
    for heir in home.heirs() {
        let value = Value::strings(std::iter::once(base_name(home, layout)).chain(bases()));
        document.table(&env_path(heir)).rows.push(Row::new("base", value, slot));
    }
}

/// How `base` names a table.
fn base_name(home: &Home, layout: Layout) -> String {
    match home.kind {
        HomeKind::EnvBase(_) => {
            layout.root().iter().copied().chain(home.path.iter().map(String::as_str)).collect::<Vec<_>>().join(".")
        }
        _ => home.path.last().cloned().unwrap_or_default(),
    }
}

/// `env_base` tables do not inherit from one another, so the other stems of a section refer to each key of the first.
pub(super) fn link_stems(document: &mut Document, file: &Resolved<'_>) {
    for home in &file.placement.homes {
        let HomeKind::EnvBase(stems) = &home.kind else { continue };
        let link = |row: &Row| {
            // tox finds placeholders only in the command itself, and a plugin may not follow references.
            let is_copied = row.key == "install_command" || row.origin.is_some_and(|slot| file.key_of(slot).is_none());
            let path = home.path.iter().chain([&row.key]).cloned().collect();
            Row::new(&row.key, if is_copied { row.value.clone() } else { Value::Reference(path) }, row.origin)
        };
        let rows: Vec<Row> =
            document.table(&home.path).rows.iter().filter(|row| row.key != "factors").map(link).collect();
        stems[1..].iter().for_each(|stem| document.table(&stem.path()).rows.extend(rows.iter().cloned()));
    }
}
