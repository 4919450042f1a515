//! An older tox ignores the table of a name with a dot, so `env_run_base` has to look its values up by that name.

mod lookups;
mod packaging;
mod plan;

use foldhash::HashSet;
use toxfmt_tox::since;
use toxfmt_tox::tables::RUN_BASE;

use self::lookups::Lookups;
use self::plan::{Planner, SharedRow};
use super::context::Context;
use super::environments::{self, Environment, FreeNames, is_default_base};
use super::evaluate::Evaluator;
use super::notes::RetargetNote;
use super::unlisted::{self, Flattened};
use super::walk::{Path, each_value, paths_in, reached, row_at, row_path, rows_mut};
use crate::Error;
use crate::tree::document::{Document, Row};
use crate::tree::value::Value;

/// Each dot is one more level of tables.
const MOST_DOTS: usize = 16;

/// Changes nothing unless it can serve every such name; the floor scan then refuses the file.
pub(super) fn look_up_by_name(document: &mut Document, context: Context<'_>) -> Result<(), Error> {
    if context.target >= since::DOTTED_ENVIRONMENT {
        return Ok(());
    }
    packaging::merge(document);
    packaging::retire_leftovers(document, context);
    let environments = environments::all(document, context);
    let has_settings = |env: &Environment| document.find(&env.chain[0]).is_some_and(|table| !table.rows.is_empty());
    let is_a_path = |name: &str| !name.split('.').any(str::is_empty) && name.matches('.').count() <= MOST_DOTS;
    let (dotted, others): (Vec<&Environment>, Vec<&Environment>) =
        environments.iter().filter(|env| is_a_path(&env.name)).partition(|env| env.name.contains('.'));
    if !dotted.iter().any(|env| has_settings(env)) {
        return Ok(());
    }
    let table = FreeNames::new(document, &environments).take("by_name");
    let evaluator = Evaluator::new(document, &environments, context);
    let lookups = Lookups::new(&table, context.request.layout.root(), dotted.len());
    let mut planner = Planner { evaluator: &evaluator, dotted: &dotted, others: &others, lookups };
    let Some(shared) = planner.shared_rows()? else { return Ok(()) };
    let looked_up = planner.lookups.rows;

    let mut dropped = Vec::new();
    let mut explanation = Some(toxfmt_marks::Explanation::ValuesByName.text());
    for (environment, rows) in dotted.iter().zip(looked_up) {
        if document.find(&environment.chain[0]).is_some() {
            dropped.append(&mut document.table(&environment.chain[0]).rows);
        }
        if !rows.is_empty() {
            let path: Path =
                std::iter::once(table.as_str()).chain(environment.name.split('.')).map(str::to_owned).collect();
            let table = document.table(&path);
            (table.rows, table.explanation) = (rows, explanation.take());
        }
    }
    dropped.append(&mut take_unused_bases(document, &dotted, context));
    put_in_run_base(document, shared, &dropped, context)?;
    let placed = document.origins();
    for row in dropped.iter().filter(|row| row.origin.is_some_and(|slot| !placed.contains(&slot.origin()))) {
        context.sink.note(RetargetNote::DottedNameLookedUp { table: &table }, &context.span_of(row));
    }
    // An empty table is needed only to declare a name.
    let default: HashSet<&String> = context.file.envs.listed[..context.file.envs.default_count].iter().collect();
    let is_declared = |name: &String| default.contains(name) || context.request.called_environments.contains(name);
    let needless: HashSet<&Path> =
        dotted.iter().filter(|env| is_declared(&env.name)).map(|env| &env.chain[0]).collect();
    document.rearrange(|tables| tables.retain(|table| table.section.is_some() || !needless.contains(&table.path)));
    environments::keep_order(document, &environments);
    Ok(())
}

/// Takes the rows of the tables that only the dotted names inherited from.
fn take_unused_bases(document: &mut Document, dotted: &[&Environment], context: Context<'_>) -> Vec<Row> {
    let environments = environments::all(document, context);
    let mut unused: Vec<&Path> =
        dotted.iter().flat_map(|env| &env.chain[1..]).filter(|table| !is_default_base(table)).collect();
    let values = document.tables.iter().flat_map(|table| &table.rows).flat_map(|row| reached(document, &row.value));
    let referred = values.flat_map(paths_in).map(|path| &path[..path.len() - 1]);
    let used: HashSet<&[String]> =
        environments.iter().flat_map(|env| &env.chain).map(Vec::as_slice).chain(referred).collect();
    unused.retain(|table| !used.contains(table.as_slice()));
    unused.into_iter().flat_map(|table| std::mem::take(&mut document.table(table).rows)).collect()
}

/// The new rows take over the marks of those that they replace.
fn put_in_run_base(
    document: &mut Document,
    shared: Vec<SharedRow>,
    dropped: &[Row],
    context: Context<'_>,
) -> Result<(), Error> {
    let run_base = vec![RUN_BASE.to_owned()];
    let mut flattened = Vec::new();
    for SharedRow { row: new, displaced, keeps_references } in shared {
        let path = row_path(&run_base, &new.key);
        if !keeps_references {
            write_out_references(document, &path);
        }
        if let Some((old, tables)) = displaced {
            tables.iter().for_each(|table| document.table(table).rows.push(old.clone()));
            flattened.push(Flattened { path, example: "py".to_owned() });
        }
        let base = document.table(&run_base);
        let place = base.rows.iter().position(|row| row.key == new.key).unwrap_or(base.rows.len());
        match base.rows.get_mut(place) {
            Some(row) => row.value = new.value,
            None => base.rows.push(new),
        }
        let row = &mut base.rows[place];
        for directive in dropped.iter().filter(|old| old.key == row.key).flat_map(|old| &old.directives) {
            row.directives.extend((!row.directives.contains(directive)).then(|| directive.clone()));
        }
    }
    unlisted::mark(document, &flattened, context)
}

/// Puts the value of the row at `path` in the place of each reference to it.
fn write_out_references(document: &mut Document, path: &Path) {
    let Some(old) = row_at(document, path).map(|row| row.value.clone()) else { return };
    let reference = Value::Reference(path.clone());
    for row in rows_mut(document) {
        each_value(&mut row.value, &mut |value| {
            if *value == reference {
                value.clone_from(&old);
            } else if let (Some(list), Value::Array(entries)) = (value.items_mut(), &old) {
                while let Some(place) = list.iter().position(|item| item.extend && item.value == reference) {
                    list.splice(place..=place, entries.iter().cloned());
                }
            }
        });
    }
}
