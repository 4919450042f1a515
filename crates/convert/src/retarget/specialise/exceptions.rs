//! Puts each exception in the table of its one environment, or in a base that its environments share.

use foldhash::{HashMap, HashSet};

use super::plan::Change;
use crate::retarget::context::Context;
use crate::retarget::environments::{self, Environment, FreeNames};
use crate::retarget::walk::{Path, children, items, row_at};
use crate::tree::document::{Document, Row};

pub(super) fn add(document: &mut Document, changes: &[Change], environments: &[Environment], context: Context<'_>) {
    let exceptions = rows(document, changes, environments, context);
    // A value that is no longer than the `base` that would lead to it is not worth a table of its own.
    let is_long =
        |row: &Row| !children(&row.value).is_empty() && (row.key != "base_python" || items(&row.value).len() > 1);
    let shared: HashSet<&Vec<usize>> =
        exceptions.iter().filter(|(row, users)| users.len() > 1 && is_long(row)).map(|(_, users)| users).collect();
    let mut names = FreeNames::new(document, environments);
    let mut tables: HashMap<&Vec<usize>, Path> = HashMap::default();
    let mut new_bases: Vec<Vec<String>> = vec![Vec::new(); environments.len()];
    for (row, users) in &exceptions {
        if !shared.contains(users) {
            users.iter().for_each(|&user| document.table(&environments[user].chain[0]).rows.push(row.clone()));
            continue;
        }
        let table = tables.entry(users).or_insert_with(|| {
            let name = group_name(&row.key, users, environments, &mut names);
            users.iter().for_each(|&user| new_bases[user].push(name.clone()));
            vec![name]
        });
        document.table(table).rows.push(row.clone());
    }
    for (environment, bases) in environments.iter().zip(&new_bases).filter(|(_, bases)| !bases.is_empty()) {
        let all = bases.iter().chain(environment.chain[1..].iter().filter_map(|table| table.last()));
        environments::set_bases(document, &environment.name, all.map(String::as_str));
    }
}

/// Each exception as a row, with the environments that may share it.
fn rows(
    document: &Document,
    changes: &[Change],
    environments: &[Environment],
    context: Context<'_>,
) -> Vec<(Row, Vec<usize>)> {
    let can_inherit = |&user: &usize| context.reads_table_of(&environments[user].name);
    let mut exceptions = Vec::new();
    for change in changes {
        let Some(source) = row_at(document, &change.path) else { continue };
        for (value, users) in &change.exceptions {
            let mut row = Row::new(&source.key, value.clone(), source.origin);
            row.directives.extend(source.directives.iter().filter(|directive| !directive.is_review()).cloned());
            let (heirs, others): (Vec<usize>, Vec<usize>) = users.iter().copied().partition(can_inherit);
            exceptions.extend(others.into_iter().map(|user| (row.clone(), vec![user])));
            exceptions.extend((!heirs.is_empty()).then_some((row, heirs)));
        }
    }
    exceptions
}

/// A name after the factors that the environments have in common, or else after the first of them.
fn group_name(key: &str, users: &[usize], environments: &[Environment], names: &mut FreeNames) -> String {
    let factors = |user: usize| environments[user].name.split('-');
    let is_common = |factor: &&str| users.iter().all(|&user| factors(user).any(|other| other == *factor));
    let common = factors(users[0]).filter(is_common).collect::<Vec<_>>().join("-");
    let wanted = match format!("for_{common}") {
        _ if common.is_empty() => format!("{key}_like_{}", environments[users[0]].name),
        name if names.is_taken(&name) => format!("{key}_{name}"),
        name => name,
    };
    names.take(&wanted)
}
