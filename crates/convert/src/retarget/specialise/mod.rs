//! Gives each environment its own value of a key that the target cannot work out from its name.
//!
//! The row keeps what it gives a name with no factors. Environments that agree on another value share a new base.

mod exceptions;
mod losses;
mod parts;
mod plan;
mod reuse;

use foldhash::HashSet;
use toxfmt_tox::since;

use self::plan::{Change, plan};
use super::bases;
use super::context::Context;
use super::environments::{self, inherited, is_default_base};
use super::notes::RetargetNote;
use super::unlisted::{self, Flattened};
use super::walk::{Path, row_at, row_at_mut};
use crate::Error;
use crate::tree::document::Document;
use crate::tree::value::Value;

pub(super) fn specialise(document: &mut Document, context: Context<'_>) -> Result<(), Error> {
    let mut environments = environments::all(document, context);
    let mut changes = plan(document, &environments, context)?;
    let has_exceptions = changes.iter().any(|change| !change.exceptions.is_empty());
    // A new table would change the order of generated names, and a new row would reach an environment's heirs.
    if has_exceptions && environments.iter().flat_map(|env| &env.chain[1..]).any(|table| table.len() > 1) {
        bases::dissolve(document, context, since::TOML);
        environments = environments::all(document, context);
        changes = plan(document, &environments, context)?;
    }
    let flattened = |change: &Change| Some(Flattened { example: change.unlisted.clone()?, path: change.path.clone() });
    unlisted::mark(document, &changes.iter().filter_map(flattened).collect::<Vec<_>>(), context)?;
    changes.iter_mut().try_for_each(|change| report(document, change, context))?;
    parts::share(document, &mut changes, &environments, context)?;
    exceptions::add(document, &changes, &environments, context);
    for change in changes {
        if let Some(row) = row_at_mut(document, &change.path) {
            row.value = change.value;
        }
    }
    if has_exceptions {
        drop_overruled_packages(document, context);
        environments::keep_order(document, &environments);
    }
    Ok(())
}

/// Says what the change costs, or refuses it.
fn report(document: &mut Document, change: &mut Change, context: Context<'_>) -> Result<(), Error> {
    let Some(row) = row_at(document, &change.path) else { return Ok(()) };
    if !change.unmet.is_empty() {
        context.sink.note(RetargetNote::UnmetConditions { conditions: &change.unmet }, &context.span_of(row));
    }
    let (grave, others): (Vec<_>, Vec<_>) =
        change.losses.drain(..).partition(|loss| losses::breaks_a_call(loss, row, document, context));
    let Some(row) = row_at_mut(document, &change.path) else { return Ok(()) };
    context.marking(row, |span| grave.into_iter().try_for_each(|loss| context.sink.refuse_or_mark(loss, span)))?;
    losses::mark(row, others, context)
}

/// Where a settled `use_develop` now stands beside a `package` that it overrules, the formatter would keep the wrong one.
fn drop_overruled_packages(document: &mut Document, context: Context<'_>) {
    let is_true = |path: Path| row_at(document, &path).is_some_and(|row| row.value == Value::Bool(true));
    let mut environments = environments::all(document, context);
    environments.retain(|env| !inherited(document, &env.chain, "use_develop").is_some_and(is_true));
    let needed: HashSet<&Path> = environments.iter().flat_map(|env| &env.chain).collect();
    for table in
        document.tables.iter_mut().filter(|table| !needed.contains(&table.path) && !is_default_base(&table.path))
    {
        if table.row("use_develop").is_some_and(|row| row.value == Value::Bool(true)) {
            for row in table.rows.extract_if(.., |row| row.key == "package") {
                context.sink.note(RetargetNote::PackageOverruled, &context.span_of(&row));
            }
        }
    }
}
