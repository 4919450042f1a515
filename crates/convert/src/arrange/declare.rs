//! What keeps the same names selectable. In INI a condition is enough to make `tox -e` take a factor, and to put a name
//! in a label; in TOML that takes a table.

use foldhash::HashSet;
use toxfmt_ini_reader::Span;
use toxfmt_tox::names;

use crate::resolve::labels::own_labels;
use crate::resolve::placement::env_path;
use crate::resolve::view::Resolved;
use crate::sink::Sink;
use crate::tree::document::{Document, Row};
use crate::tree::value::Value;
use crate::{Error, Question, QuestionKind};

/// Adds a table for each factor that only conditions name.
/// With `keep_all`, every name stays listed. Returns the names that the maintainer chose to drop.
pub(super) fn declare_condition_names(
    document: &mut Document,
    file: &Resolved<'_>,
    keep_all: bool,
    sink: &Sink<'_>,
) -> Result<HashSet<String>, Error> {
    let envs = &file.envs;
    let (defaults, others) = envs.listed.split_at(envs.default_count);
    let certain = defaults.iter().filter(|name| !envs.optional.contains(*name));
    // `tox -e` takes a factor of `env_list`, or the whole name of a table.
    let mut usable: HashSet<&str> =
        certain.flat_map(|name| name.split('-')).chain(others.iter().map(String::as_str)).collect();
    usable.insert("py");
    let (mut dropped_factors, mut dropped, mut tables) = (HashSet::default(), HashSet::default(), Vec::new());
    for (name, span) in &envs.from_conditions {
        for factor in
            name.split('-').filter(|factor| is_name(factor) && !names::is_interpreter(factor) && usable.insert(factor))
        {
            match sink.ask(question(factor, span))?.as_deref() {
                Some("drop") => _ = dropped_factors.insert(factor),
                _ => tables.push(factor),
            }
        }
        // `tox -e` takes any interpreter, so such a name needs a table only to stay in a selection.
        let is_usable = name == "py" || name.split('-').any(names::is_interpreter);
        if name.split('-').any(|factor| dropped_factors.contains(factor) || !is_name(factor)) {
            dropped.insert(name.clone());
        } else if !is_usable || keep_all || !own_labels(name, file)?.is_empty() {
            tables.push(name);
        }
    }
    add_tables(document, &tables, file)?;
    Ok(dropped)
}

fn add_tables(document: &mut Document, names: &[&str], file: &Resolved<'_>) -> Result<(), Error> {
    let mut explanation =
        Some("`tox -e` rejects a factor that only conditions name, unless it has a table; an empty one is enough.");
    let was_listed: HashSet<&str> = file.envs.from_conditions.iter().map(|(name, _)| name.as_str()).collect();
    for name in names {
        if document.find(&env_path(name)).is_none() {
            let table = document.table(&env_path(name));
            table.explanation = explanation.take();
            // The factor was no environment, so no label ran it.
            if !was_listed.contains(name) && !own_labels(name, file)?.is_empty() {
                table.rows.push(Row::new("labels", Value::Array(Vec::new()), None));
            }
        }
    }
    Ok(())
}

fn question(factor: &str, span: &Span) -> Question {
    let why = format!("Only a condition names {factor}, and in TOML `tox -e` takes it only if it has a table.");
    Question::new(QuestionKind::ConditionOnlyFactor, factor, why)
        .at(span)
        .choice("declare", "add an empty table, so that the factor can still be selected")
        .choice("drop", "add nothing; `tox -e` will reject the factor")
}

/// tox takes glob characters in a condition, but no name ever matches them.
fn is_name(factor: &str) -> bool {
    !factor.trim_matches('.').is_empty() && !factor.contains(['*', '?', '[', ']'])
}
