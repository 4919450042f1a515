//! `use_develop = true` becomes `package = "editable"`, where no other environment can tell.
//!
//! tox looks each of the two keys up along an environment's bases, and a true `use_develop` wins wherever it stands. So
//! the change shows in an environment that has, before this table in its chain, another `package` or a `use_develop`
//! that is not plainly true.

use foldhash::{HashMap, HashSet};
use toxfmt_tox::keys::Scope;

use super::env_list;
use super::setting::scope_of_entries;
use crate::diagnostic::Warning;
use crate::passes::context::Context;
use crate::syntax::{Document, Entry, Section, Text, Value};
use crate::table::Table;

const NAMES: [&str; 2] = ["use_develop", "usedevelop"];
const EDITABLE: &str = "editable";

type Path<'d> = Vec<&'d str>;

/// What one table says that bears on the rule.
#[derive(Default)]
struct Facts<'d> {
    has_other_package: bool,
    may_not_develop: bool,
    base: Option<Vec<&'d str>>,
}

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
fn blocked_tables<'d>(document: &'d Document, prefix: &[&str]) -> Option<HashSet<Path<'d>>> {
    let mut blocked = HashSet::default();
    let tables = facts(document, &mut blocked)?;
    let has_listed_names = env_list::find(document).is_some_and(|list| !list.children().is_empty());
    let declared = tables.keys().filter(|path| matches!(Table::of(path), Table::Env | Table::Template));
    let chains = declared.map(|path| chain(path, &tables, prefix));
    // A name with no table of its own has only the base.
    for chain in chains.chain(has_listed_names.then(|| vec![Vec::new(), vec!["env_run_base"]])) {
        let mut would_show = false;
        for (place, path) in chain.into_iter().enumerate() {
            let Some(facts) = tables.get(&path) else { continue };
            would_show |= facts.has_other_package;
            let is_inherited = place > 0 || Table::of(&path) == Table::Template;
            if would_show && is_inherited {
                blocked.insert(path);
            }
            would_show |= facts.may_not_develop;
        }
    }
    Some(blocked)
}

/// The facts of every table that can be a base. Blocks tables whose two keys are written in an unusual way.
fn facts<'d>(document: &'d Document, blocked: &mut HashSet<Path<'d>>) -> Option<HashMap<Path<'d>, Facts<'d>>> {
    let mut tables = HashMap::<Path, Facts>::default();
    for section in &document.sections {
        let mut pending: Vec<(Path, Option<&Entry>)> = vec![(path_of(&section.path), None)];
        pending.extend(section.entries.iter().map(|entry| (path_of(&section.path), Some(entry))));
        while let Some((mut path, entry)) = pending.pop() {
            path.extend(entry.iter().flat_map(|entry| path_of(&entry.keys)));
            let (table, below) = path.split_at(Table::of(&path).depth().max(1).min(path.len()));
            let facts = tables.entry(table.to_vec()).or_default();
            let value = entry.map(|entry| &entry.value).filter(|_| below.len() == 1);
            match (below.first().copied(), entry.map(|entry| &entry.value)) {
                (None, Some(Value::Table(list))) => {
                    pending.extend(list.entries.iter().map(|entry| (path.clone(), Some(entry))))
                }
                (Some("base"), _) => facts.base = Some(value?.strings().filter(|names| !names.concat().contains('{'))?),
                (Some("package"), _) => facts.has_other_package |= value.and_then(Value::as_str) != Some(EDITABLE),
                (Some(name), _) if NAMES.contains(&name) => facts.may_not_develop |= !value.is_some_and(Value::is_true),
                _ => {}
            }
            if below.first() == Some(&NAMES[1]) || (below.first() == Some(&"package") && value.is_none()) {
                blocked.insert(table.to_vec());
            }
        }
    }
    Some(tables)
}

/// The tables in which tox may look for the keys of an environment, first to last.
fn chain<'d>(own: &Path<'d>, tables: &HashMap<Path<'d>, Facts<'d>>, prefix: &[&str]) -> Vec<Path<'d>> {
    let mut chain = vec![own.clone()];
    let Some(bases) = tables[own].base.as_ref().filter(|_| Table::of(own) == Table::Env) else {
        let name = own[1];
        chain.extend(name.match_indices('-').map(|(dash, _)| vec!["env_base", &name[..dash]]));
        chain.push(vec!["env_run_base"]);
        return chain;
    };
    for &base in bases {
        let name =
            prefix.iter().try_fold(base, |rest, part| rest.strip_prefix(part)?.strip_prefix('.')).unwrap_or(base);
        match name.strip_prefix("env_base.") {
            Some(template) => chain.push(vec!["env_base", template]),
            None => chain.extend([vec![name], vec!["env", base]]),
        }
    }
    chain
}

fn path_of<'d>(keys: &'d [Text]) -> Path<'d> {
    keys.iter().map(|key| &**key).collect()
}
