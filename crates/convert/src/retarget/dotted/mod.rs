//! An older tox ignores the table of a name with a dot, so `env_run_base` has to look its values up by that name.

mod lookups;
mod packaging;

use foldhash::HashSet;
use toxfmt_tox::since;

use self::lookups::Lookups;
use super::context::Context;
use super::environments::{self, Environment, FreeNames, RUN_BASE, inherited, is_default_base};
use super::evaluate::{Evaluator, Subject, flat_variables};
use super::notes::RetargetNote;
use super::walk::{Path, paths_in, reached, row_at, row_path};
use crate::Error;
use crate::read::text::{Part, Text};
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
    let environments = environments::all(document, context);
    let has_settings = |env: &&Environment| document.find(&env.chain[0]).is_some_and(|table| !table.rows.is_empty());
    let dotted: Vec<&Environment> =
        environments.iter().filter(|env| env.name.contains('.')).filter(has_settings).collect();
    if dotted.is_empty()
        || dotted.iter().any(|env| env.name.split('.').any(str::is_empty) || env.name.matches('.').count() > MOST_DOTS)
    {
        return Ok(());
    }
    let table = FreeNames::new(document, &environments).take("by_name");
    let mut lookups = Lookups::new(&table, context.request.layout.root(), dotted.len());
    let evaluator = Evaluator::new(document, &environments, context);
    let Some(shared) = shared_rows(&evaluator, &dotted, &mut lookups)? else { return Ok(()) };

    let mut dropped = Vec::new();
    let mut explanation =
        Some("An older tox ignores the table of a name with a dot, so its values are looked up here.");
    for (environment, rows) in dotted.iter().zip(lookups.rows) {
        dropped.append(&mut document.table(&environment.chain[0]).rows);
        if !rows.is_empty() {
            let path: Path =
                std::iter::once(table.as_str()).chain(environment.name.split('.')).map(str::to_owned).collect();
            let table = document.table(&path);
            (table.rows, table.explanation) = (rows, explanation.take());
        }
    }
    dropped.append(&mut take_unused_bases(document, &dotted, context));
    put_in_run_base(document, shared, &dropped);
    let placed = document.origins();
    for row in dropped.iter().filter(|row| row.origin.is_some_and(|slot| !placed.contains(&slot.origin()))) {
        context.sink.note(RetargetNote::DottedNameLookedUp { table: &table }, &context.span_of(row));
    }
    // An empty table is needed only to declare a name.
    let default: HashSet<&String> = context.file.envs.listed[..context.file.envs.default_count].iter().collect();
    let needless: HashSet<&Path> =
        dotted.iter().filter(|env| default.contains(&env.name)).map(|env| &env.chain[0]).collect();
    document.rearrange(|tables| tables.retain(|table| table.section.is_some() || !needless.contains(&table.path)));
    Ok(())
}

/// The new row of `env_run_base` for each key that one of the environments sets otherwise.
fn shared_rows(
    evaluator: &Evaluator<'_>,
    dotted: &[&Environment],
    lookups: &mut Lookups<'_>,
) -> Result<Option<Vec<Row>>, Error> {
    let (document, run_base) = (evaluator.document, vec![RUN_BASE.to_owned()]);
    let base_rows = document.find(&run_base).map(|table| table.rows.as_slice()).unwrap_or_default();
    if !base_rows.is_empty() && dotted.iter().any(|env| env.chain.last() != Some(&run_base)) {
        return Ok(None);
    }
    // What the base's other keys refer to must stay the same for every name.
    let referred: HashSet<&Path> =
        base_rows.iter().flat_map(|row| reached(document, &row.value)).flat_map(paths_in).collect();
    let tables = dotted.iter().flat_map(|env| &env.chain).filter(|table| **table != run_base);
    let rows = tables.filter_map(|table| document.find(table)).flat_map(|table| &table.rows);
    let (mut shared, mut seen) = (Vec::new(), HashSet::default());
    for row in rows.filter(|row| row.key != "base" && seen.insert(&row.key)) {
        let values: Result<Option<Vec<Row>>, Error> =
            dotted.iter().map(|&env| row_for(evaluator, &env.into(), &row.key)).collect();
        let (Some(common), Some(values)) = (row_for(evaluator, &evaluator.anyone(), &row.key)?, values?) else {
            return Ok(None);
        };
        match lookups.of_key(&common, &values).filter(|_| !referred.contains(&row_path(&run_base, &row.key))) {
            Some(value) => shared.push(Row::new(&row.key, value, common.origin.or(row.origin))),
            None => return Ok(None),
        }
    }
    Ok(Some(shared))
}

/// What the subject gets for a key, with nothing left to follow; `None` if that is a default which no string says.
fn row_for(evaluator: &Evaluator<'_>, subject: &Subject<'_>, key: &str) -> Result<Option<Row>, Error> {
    let document = evaluator.document;
    let Some(path) = inherited(document, subject.chain, key) else {
        let default = match key {
            "deps" => Value::Array(Vec::new()),
            "description" | "platform" => Value::Text(Text::default()),
            "change_dir" => Value::Text(Part::Setting("tox_root").into()),
            _ => return Ok(None),
        };
        return Ok(Some(Row::new(key, default, None)));
    };
    let value = evaluator.settled(&path, subject)?.0;
    let value = if key == "set_env" {
        flat_variables(document, &value).map(|all| Value::Fields(all.fields))
    } else {
        Some(value)
    };
    Ok(value.map(|value| Row::new(key, value, row_at(document, &path).and_then(|row| row.origin))))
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
fn put_in_run_base(document: &mut Document, shared: Vec<Row>, dropped: &[Row]) {
    let base = document.table(&[RUN_BASE.to_owned()]);
    for new in shared {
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
}
