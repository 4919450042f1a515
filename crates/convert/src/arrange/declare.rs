//! What keeps the same names selectable.

use foldhash::HashSet;
use toxfmt_tox::names;

use crate::resolve::environments::Environments;
use crate::resolve::placement::env_path;
use crate::sink::Sink;
use crate::tree::document::Document;
use crate::{Error, Question, QuestionKind};

/// In INI a condition is enough to make `tox -e` take a factor; in TOML it needs a table. Returns the names that
/// the maintainer chose to drop.
pub(super) fn declare_condition_names(
    document: &mut Document,
    envs: &Environments,
    sink: &Sink<'_>,
) -> Result<HashSet<String>, Error> {
    let (defaults, others) = envs.listed.split_at(envs.default_count);
    let mut usable: HashSet<&str> = defaults
        .iter()
        .filter(|name| !envs.optional.contains(*name))
        .flat_map(|name| name.split('-'))
        .chain(others.iter().map(String::as_str))
        .collect();
    usable.insert("py");
    let (mut dropped_factors, mut dropped) = (HashSet::default(), HashSet::default());
    let mut tables = Vec::new();
    for (name, span) in &envs.from_conditions {
        for factor in
            name.split('-').filter(|factor| is_name(factor) && !names::is_interpreter(factor) && usable.insert(factor))
        {
            let why = format!("Only a condition names {factor}, and in TOML `tox -e` takes it only if it has a table.");
            let question = Question::new(QuestionKind::ConditionOnlyFactor, factor, why)
                .at(span)
                .choice("declare", "add an empty table, so that the factor can still be selected")
                .choice("drop", "add nothing; `tox -e` will reject the factor");
            match sink.ask(question)?.as_deref() {
                Some("drop") => _ = dropped_factors.insert(factor),
                _ => tables.push(factor),
            }
        }
        if name.split('-').any(|factor| dropped_factors.contains(factor) || !is_name(factor)) {
            dropped.insert(name.clone());
        } else if name != "py" && !name.split('-').any(names::is_interpreter) {
            tables.push(name);
        }
    }
    let mut explanation = Some("Conditions name these factors; a table, even an empty one, lets `tox -e` take them.");
    for path in tables.into_iter().map(env_path) {
        if document.find(&path).is_none() {
            document.table(&path).explanation = explanation.take();
        }
    }
    Ok(dropped)
}

/// tox takes glob characters in a condition, but no name ever matches them.
fn is_name(factor: &str) -> bool {
    !factor.trim_matches('.').is_empty() && !factor.contains(['*', '?', '[', ']'])
}
