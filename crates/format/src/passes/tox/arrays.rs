//! Respells and sorts the arrays whose order means nothing to tox.

use toxfmt_tox::keys::{self, Sort};

use super::env_list;
use super::requirement::{self, PackageLine};
use super::setting::scope_of_entries;
use crate::passes::context::Context;
use crate::passes::sorter::{Alphabetical, Divider, Order, Unsortable, keeps_order};
use crate::syntax::{Document, Entry, List, Text, Value};

pub(in crate::passes) fn tidy_arrays(document: &mut Document, context: &mut Context) {
    for section in &mut document.sections {
        let Some(scope) = scope_of_entries(section) else { continue };
        for entry in section.entries.iter_mut().filter(|entry| !entry.value.children().is_empty()) {
            let key = entry.name().and_then(|name| keys::find(scope, name)).filter(|key| key.sort != Sort::Never);
            let Some(key) = key.filter(|key| !context.references.need_verbatim(&section.path, key.name)) else {
                continue;
            };
            let may_sort = !keeps_order(entry);
            let options = context.options;
            match (key.sort, &mut entry.value) {
                (Sort::Requirements, value) => tidy_requirements(value, may_sort, context),
                _ if !may_sort => {}
                (Sort::Environments, Value::Array(list)) if options.settings.sort_env_list => {
                    env_list::sort(list, entry.keys[0].span.clone(), context);
                }
                (Sort::Alphabetical, Value::Array(list)) => {
                    let names = list.entries.iter().map(|item| Some(Alphabetical::new(item.value.as_str()?, options)));
                    let order = plan(list, &names.collect::<Vec<_>>(), context);
                    apply(order, list, context);
                }
                (Sort::TablesFirst, Value::Array(list)) => {
                    let name = |text| Alphabetical::new(text, options);
                    let names = list.entries.iter().map(|item| Some(item.value.as_str().map(name)));
                    let order = plan(list, &names.collect::<Vec<_>>(), context);
                    apply(order, list, context);
                }
                _ => {}
            }
        }
    }
}

/// Tidies a list of requirements, and those in the branches of `replace = "if"`.
fn tidy_requirements(value: &mut Value, may_sort: bool, context: &mut Context) {
    let is_condition = value.get("replace").and_then(Value::as_str) == Some("if") && !context.options.mimics();
    match value {
        Value::String(line) => _ = respell(line, context),
        Value::Table(list) if is_condition => {
            for branch in list.entries.iter_mut().filter(|entry| matches!(entry.name(), Some("then" | "else"))) {
                let may_sort = may_sort && !keeps_order(branch);
                tidy_requirements(&mut branch.value, may_sort, context);
            }
        }
        Value::Array(list) => {
            let mut names = Vec::with_capacity(list.entries.len());
            for index in 0..list.entries.len() {
                // `"-r", "file"` is one line to pip, so neither half may move or be respelt.
                let is_free = !is_tied_to_neighbour(&list.entries, index);
                names.push(match &mut list.entries[index].value {
                    Value::String(line) if is_free => respell(line, context),
                    nested if is_free => {
                        tidy_requirements(nested, may_sort, context);
                        None
                    }
                    _ => None,
                });
            }
            if may_sort {
                let keys = names.iter().map(|name| Some(Alphabetical::new(name.as_deref()?, context.options)));
                let order = plan(list, &keys.collect::<Vec<_>>(), context);
                apply(order, list, context);
            }
        }
        _ => {}
    }
}

fn is_tied_to_neighbour(items: &[Entry], index: usize) -> bool {
    let line = |index: usize| items.get(index).and_then(|item| item.value.as_str());
    index.checked_sub(1).and_then(line).is_some_and(requirement::is_unfinished)
        || line(index + 1).is_some_and(requirement::continues_requirement)
}

/// Respells a line if it is a requirement, and returns the package's canonical name.
fn respell(line: &mut Text, context: &mut Context) -> Option<String> {
    let requirement = PackageLine::parse(line)?;
    let name = requirement.canonical_name();
    if **line == name {
        return Some(name);
    }
    let respelt = if context.options.mimics() { Some(requirement.respelt_tightly()?) } else { requirement.respelt() };
    if let Some(respelt) = respelt.filter(|respelt| **line != *respelt) {
        line.set(respelt);
        context.is_digest_stale = true;
    }
    Some(name)
}

/// Items without a key keep their places. tox-toml-fmt does not sort a list that has any.
fn plan<K: Ord>(list: &List, keys: &[Option<K>], context: &Context) -> Option<Order> {
    if context.options.mimics() && keys.iter().any(Option::is_none) {
        return None;
    }
    Divider::for_tox_arrays(context.options).plan(&list.entries, keys, Unsortable::Divides)
}

fn apply(order: Option<Order>, list: &mut List, context: &mut Context) {
    list.has_free_order = true;
    if let Some(order) = order {
        order.apply(&mut list.entries);
        context.is_digest_stale = true;
    }
}
