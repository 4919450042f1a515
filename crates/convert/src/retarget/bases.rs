//! Leaves only tables of the root as bases, which every release takes.

use foldhash::{HashMap, HashSet};
use toxfmt_tox::release::Release;
use toxfmt_tox::since;
use toxfmt_tox::tables::ENV_BASE;

use super::context::Context;
use super::environments::{self, Environment, FreeNames, own_name};
use super::walk::{Path, each_value, items, paths_in, row_path, rows_mut};
use crate::read::text::Part;
use crate::tree::document::{Document, Row, Table};
use crate::tree::value::Value;

/// The new path of each table whose rows have moved.
type Moved = HashMap<Path, Path>;

/// Does away with the kinds of base that `reader` lacks: `env_base`, and an environment's own table.
pub(super) fn dissolve(document: &mut Document, context: Context<'_>, reader: Release) {
    if reader >= since::ENV_BASE {
        return;
    }
    let environments = environments::all(document, context);
    let bases = environments.iter().flat_map(|env| &env.chain[1..]);
    let hosts: HashSet<&Path> =
        bases.filter(|table| own_name(table).is_some() && reader < since::ENVIRONMENT_AS_BASE).collect();
    if hosts.is_empty() && document.tables.iter().all(|table| !is_template(table)) {
        return;
    }
    let mut names = FreeNames::new(document, &environments);
    let mut moved = Moved::default();
    document.rearrange(|tables| {
        move_hosts(tables, &hosts, &mut names, &mut moved);
        move_templates(tables, &mut names, &mut moved);
    });
    rows_mut(document).for_each(|row| redirect(&mut row.value, &moved));
    for environment in environments.iter().filter(|env| env.chain.iter().any(|table| moved.contains_key(table))) {
        relink(document, environment, &moved);
    }
    environments::keep_order(document, &environments);
}

fn is_template(table: &Table) -> bool {
    matches!(table.path.as_slice(), [parent, _] if parent == ENV_BASE)
}

/// Gives the settings of each environment that others inherit from a table of their own.
fn move_hosts(tables: &mut Vec<Table>, hosts: &HashSet<&Path>, names: &mut FreeNames, moved: &mut Moved) {
    let mut shared = Vec::new();
    for table in tables.iter_mut().filter(|table| hosts.contains(&table.path)) {
        let path = vec![names.take(&format!("like_{}", table.path[1]))];
        let rows = table.rows.extract_if(.., |row| row.key != "base").collect();
        moved.insert(table.path.clone(), path.clone());
        shared.push(Table { path, rows, ..Table::default() });
    }
    tables.append(&mut shared);
}

/// Makes each `env_base` a table of the root. One that only repeats another goes, and that one stands for it.
fn move_templates(tables: &mut Vec<Table>, names: &mut FreeNames, moved: &mut Moved) {
    tables
        .iter_mut()
        .filter(|table| is_template(table))
        .for_each(|table| table.rows.retain(|row| row.key != "factors"));
    let templates: HashMap<&[String], &Table> = tables.iter().map(|table| (table.path.as_slice(), table)).collect();
    let mut copies = HashSet::default();
    for table in tables.iter().filter(|table| is_template(table)) {
        // The further stems of a section such as `[testenv:{a,b}-x]` only refer to the rows of its first stem.
        let mut referred = table.rows.iter().flat_map(|row| paths_in(sole(&row.value)));
        let original =
            referred.find_map(|path| templates.get(&path[..path.len() - 1]).filter(|table| is_template(table)));
        let path =
            match original.filter(|original| repeats(table, original)).and_then(|original| moved.get(&original.path)) {
                Some(path) => {
                    copies.insert(table.path.clone());
                    path.clone()
                }
                // An older tox takes a table whose name starts with `env` for an environment.
                None => vec![names.take(&format!("for_{}", table.path[1]))],
            };
        moved.insert(table.path.clone(), path);
    }
    tables.retain(|table| !copies.contains(&table.path));
    for table in tables.iter_mut().filter(|table| is_template(table)) {
        (table.path, table.explanation) = (moved[&table.path].clone(), None);
    }
}

/// Whether each row of a table is that of `original`, or a reference to it.
fn repeats(table: &Table, original: &Table) -> bool {
    table.comments.is_empty()
        && table.rows.len() == original.rows.len()
        && table.rows.iter().all(|row| {
            let refers = *sole(&row.value) == Value::Reference(row_path(&original.path, &row.key));
            let is_same = |other: &Row| {
                row.origin.is_none_or(|_| other.origin == row.origin) && (refers || other.value == row.value)
            };
            original.row(&row.key).is_some_and(is_same)
        })
}

/// A list that only spreads another is that other.
fn sole(value: &Value) -> &Value {
    match items(value) {
        [only] if only.extend => &only.value,
        _ => value,
    }
}

/// Points each reference in the value at the new place of its row.
fn redirect(value: &mut Value, moved: &Moved) {
    let new_path = |path: &Path| path.split_last().and_then(|(key, table)| Some(row_path(moved.get(table)?, key)));
    each_value(value, &mut |value| match value {
        Value::Reference(path) => *path = new_path(path).unwrap_or_else(|| std::mem::take(path)),
        Value::Text(text) => {
            *text = text.replace(&|part| match part {
                Part::Shared(path) => Some(Part::Shared(new_path(path)?).into()),
                _ => None,
            });
        }
        _ => {}
    });
}

/// Spells out the bases of an environment, with the tables that have moved under their new names.
fn relink(document: &mut Document, environment: &Environment, moved: &Moved) {
    if environment.chain.iter().any(|table| table[0] == ENV_BASE) {
        // It said why a name that `env_base` generates has a table too.
        document.table(&environment.chain[0]).explanation = None;
    }
    let own = moved.get(&environment.chain[0]);
    let bases = own.into_iter().chain(environment.chain[1..].iter().map(|table| moved.get(table).unwrap_or(table)));
    environments::set_bases(document, &environment.name, bases.filter_map(|table| table.last()).map(String::as_str));
}
