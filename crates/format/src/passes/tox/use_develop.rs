//! `use_develop = true` becomes `package = "editable"`, where no other environment can tell.
//!
//! tox looks each of the two keys up along an environment's bases, and a true `use_develop` wins wherever it stands. So
//! the change shows in an environment that has, before this table in its chain, another `package` or a `use_develop`
//! that is not plainly true.

use foldhash::HashSet;
use toxfmt_tox::keys::Scope;

use super::env_list;
use super::inheritance::{Inheritance, Path, path_of};
use super::setting::scope_of_entries;
use crate::diagnostic::Warning;
use crate::passes::context::Context;
use crate::syntax::{Document, Section, Text, Value};
use crate::table::Table;

const NAMES: [&str; 2] = ["use_develop", "usedevelop"];
const EDITABLE: &str = "editable";

pub(in crate::passes) fn upgrade_use_develop(document: &mut Document, context: &mut Context) {
    let is_candidate =
        |section: &Section| find(section).is_some() && !context.references.reach(&section.path, NAMES[0]);
    if !context.options.settings.upgrade_use_develop || !document.sections.iter().any(is_candidate) {
        return;
    }
    let Some(blocked) = blocked_tables(document, context.options.prefix()) else { return };
    let is_free = |section| is_candidate(section) && !blocked.contains(&path_of(&section.path));
    let chosen: Vec<bool> = document.sections.iter().map(is_free).collect();
    for (section, _) in document.sections.iter_mut().zip(chosen).filter(|&(_, is_chosen)| is_chosen) {
        upgrade(section, context);
    }
}

/// The place of `use_develop = true` in an environment's table.
fn find(section: &Section) -> Option<usize> {
    let index = section.entries.iter().position(|entry| entry.name() == Some(NAMES[0]) && entry.value.is_true())?;
    (scope_of_entries(section) == Some(Scope::Env)).then_some(index)
}

fn upgrade(section: &mut Section, context: &mut Context) {
    let Some(index) = find(section) else { return };
    context.is_digest_stale = true;
    let Some(package) = section.entries.iter().position(|entry| entry.name() == Some("package")) else {
        let entry = &mut section.entries[index];
        entry.keys[0].set("package");
        entry.value = Value::String(Text::new(EDITABLE, entry.value.span()));
        return;
    };
    let removed = section.entries.remove(index);
    let package = &mut section.entries[package - usize::from(package > index)];
    if package.value.as_str() != Some(EDITABLE) {
        let message = "`use_develop` is gone, so tox now obeys this `package`; until now it made an editable install";
        let remedy = "to keep the editable install, write `package = \"editable\"`";
        context.warnings.push(Warning::new("use-develop", message, remedy, package.span()));
    }
    package.comments.adopt(removed.comments);
}

/// The tables in which the change would show elsewhere; `None` if the bases cannot be told from the text.
fn blocked_tables<'d>(document: &'d Document, prefix: &'static [&'static str]) -> Option<HashSet<Path<'d>>> {
    let tables = Some(Inheritance::of(document, prefix)).filter(|tables| !tables.has_computed_base())?;
    let is_unusual = |&table: &&Path<'d>| {
        tables.has(table, NAMES[1]) || (tables.has(table, "package") && tables.value(table, "package").is_none())
    };
    let mut blocked: HashSet<_> = tables.tables().filter(is_unusual).cloned().collect();
    let has_listed_names = env_list::find(document).is_some_and(|list| !list.children().is_empty());
    // A name with no table of its own has only the base.
    for chain in tables.chains().chain(has_listed_names.then(|| vec![Vec::new(), vec!["env_run_base"]])) {
        let mut would_show = false;
        for (place, path) in chain.into_iter().enumerate() {
            let differs = |key, is_usual: fn(&Value) -> bool| {
                tables.has(&path, key) && !tables.value(&path, key).is_some_and(is_usual)
            };
            would_show |= differs("package", |value| value.as_str() == Some(EDITABLE));
            let is_blocked = would_show && (place > 0 || Table::of(&path) == Table::Template);
            would_show |= NAMES.iter().any(|name| differs(name, |value| value.is_true()));
            if is_blocked {
                blocked.insert(path);
            }
        }
    }
    Some(blocked)
}
