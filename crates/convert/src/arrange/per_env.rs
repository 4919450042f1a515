//! Writes out, for each environment, the keys that no shared value can serve.

use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};
use toxfmt_marks::Mark;
use toxfmt_tox::condition::Guard;
use toxfmt_tox::names;

use super::inheritance::shield_heirs;
use super::notes::ArrangeNote;
use super::tables::{TableKey, Tables};
use crate::Error;
use crate::lower::Lowering;
use crate::lower::defaults::{cannot_unset, interpreter_of, spelt_default};
use crate::lower::list::first_that_applies;
use crate::lower::setting::{Outcome, outcome};
use crate::read::config::Config;
use crate::read::line::Line;
use crate::read::slot::Slot;
use crate::resolve::placement::{HomeKind, env_path};
use crate::resolve::scope::for_name;
use crate::resolve::shape::shape_of;
use crate::resolve::view::Resolved;
use crate::sink::{Sink, Trace, Traced};
use crate::tree::document::Document;
use crate::tree::marks::{Directive, add_marks};
use crate::tree::tidy::tidy;
use crate::tree::value::{Item, Value};

struct OwnValue<'a> {
    name: &'a String,
    slot: Slot,
    value: Traced<Value>,
}

/// Gives each environment its own value of the keys in `tables.per_env`, except for the `dropped` names.
pub(super) fn add_settings_per_env(
    tables: &mut Tables<'_>,
    values: &Lowering<'_>,
    dropped: &HashSet<String>,
) -> Result<(), Error> {
    let file = values.file;
    // Shielding the heirs can find further keys that no one value serves.
    while !tables.per_env.is_empty() {
        // An environment's own table goes first, since it hides its bases.
        let mut pending = std::mem::take(&mut tables.per_env);
        pending.sort_by_cached_key(|entry| file.placement.homes[entry.home].scope.names.is_none());
        let mut added = Vec::new();
        for &entry in &pending {
            if let Some(names) = served_names(entry, file, dropped)? {
                added.extend(write_out(tables, entry, names, values)?);
            }
        }
        let placed = tables.document.origins();
        for entry in pending.iter().filter(|entry| !placed.contains(&entry.slot.origin())) {
            let written = file.config.entry(entry.slot);
            values.sink.note(ArrangeNote::NotInherited, &written.key_span);
            tables.document.closing.push(file.config.ini.text[written.span.clone()].to_owned());
        }
        shield_heirs(tables, added, values)?;
    }
    Ok(())
}

/// The environments that may read the entry's table. `None` if each of them has its own value already.
fn served_names<'f>(
    entry: TableKey,
    file: &'f Resolved<'_>,
    dropped: &HashSet<String>,
) -> Result<Option<Vec<&'f String>>, Error> {
    let (home, envs) = (&file.placement.homes[entry.home], &file.envs);
    Ok(match (&home.scope.names, &home.kind) {
        (Some(names), _) if names.len() > 1 => Some(names.iter().collect()),
        (Some(_), _) => return Err(cannot_unset(entry.key).at(&file.config.entry(entry.slot).span)),
        (None, HomeKind::DefaultBase) => Some(envs.known().filter(|name| !dropped.contains(*name)).collect()),
        (None, _) => None,
    })
}

/// Writes one key out for these names. Returns the keys that sections' own tables have gained.
fn write_out(
    tables: &mut Tables<'_>,
    entry: TableKey,
    names: Vec<&String>,
    values: &Lowering<'_>,
) -> Result<Vec<TableKey>, Error> {
    let (file, sink, placement) = (values.file, values.sink, &values.file.placement);
    let home = &placement.homes[entry.home];
    if home.scope.names.is_none() && add_interpreter_list(tables, entry, values)? {
        return Ok(Vec::new());
    }
    let own_values = own_values(&tables.document, entry, names, values)?;
    // A base also served names that are not listed, and those now lose their conditions. One mark says so: on the
    // base's row if it keeps one, else on the first environment's.
    let mut mark = Trace::default();
    if home.scope.names.is_none() {
        mark = mark_for(entry, file.config);
        if !mark.marks().is_empty() {
            mark_readers(&mut tables.document, entry, file, sink);
        }
    }
    if let Some(shared) = tables.document.table(&home.path).row_mut(entry.key.name) {
        add_marks(&mut shared.directives, &mark);
        sink.absorb(&std::mem::take(&mut mark));
    }
    let mut added = Vec::new();
    let shared = tables.document.find(&home.path).and_then(|table| table.row(entry.key.name));
    let mut marks: HashSet<Directive> = shared.into_iter().flat_map(|row| row.directives.clone()).collect();
    for OwnValue { name, slot, mut value } in own_values {
        let path = env_path(name);
        let table = file.config.env_section(name).and_then(|section| placement.of_section(section));
        added.extend(table.filter(|&home| placement.homes[home].path == path).map(|home| TableKey {
            home,
            slot,
            ..entry
        }));
        value.trace.absorb(&std::mem::take(&mut mark));
        tables.add_row(&path, entry.key, slot, value.value, &value.trace);
        // One line of the INI gets its mark once, however many environments it is written out for.
        if let Some(row) = tables.document.table(&path).rows.last_mut() {
            row.directives.retain(|mark| marks.insert(mark.clone()));
        }
    }
    sink.absorb(&mark);
    Ok(added)
}

/// A mark for the names that are not listed, unless a person has nothing to decide about them.
fn mark_for(entry: TableKey, config: &Config<'_>) -> Trace {
    let (key, span) = (entry.key.name, &config.entry(entry.slot).span);
    // Another name with such a factor adds an interpreter, which tox reads from the name.
    let is_for_tasks = key == "base_python"
        && config.lines(entry.slot).lines.iter().all(is_for_a_task)
        && !config.substitutes_anywhere(key);
    if is_for_tasks {
        Trace::of(ArrangeNote::PerEnvironment { key }, span)
    } else {
        Trace::of(Mark::PerEnvironment { key: key.to_owned() }, span)
    }
}

/// A line for a platform also reaches names that hold none of its factors, such as `py`.
fn is_for_a_task(line: &Line) -> bool {
    for_name(&line.guard, "py") == Guard::Never && !line.guard.factors().any(names::is_interpreter)
}

/// A key of the base that substitutes this one differs for the same names.
fn mark_readers(document: &mut Document, entry: TableKey, file: &Resolved<'_>, sink: &Sink<'_>) {
    let name = entry.key.name;
    for row in &mut document.table(&file.placement.homes[entry.home].path).rows {
        if let Some(slot) = row.origin.filter(|&slot| file.config.substitutes(slot, name)) {
            let trace = Trace::of(Mark::ReadsPerEnvironment { key: name.to_owned() }, &file.config.entry(slot).span);
            add_marks(&mut row.directives, &trace);
            sink.absorb(&trace);
        }
    }
}

/// The value of each environment that would otherwise inherit a wrong one.
fn own_values<'n>(
    document: &Document,
    entry: TableKey,
    mut names: Vec<&'n String>,
    values: &Lowering<'_>,
) -> Result<Vec<OwnValue<'n>>, Error> {
    let (file, placement, key) = (values.file, &values.file.placement, entry.key);
    let (home, span) = (&placement.homes[entry.home], &file.config.entry(entry.slot).span);
    // What is added to a table that others inherit from reaches them too.
    names.sort_by_cached_key(|name| placement.of_env(name).is_some_and(|own| own.path != env_path(name)));
    let mut added: HashMap<Vec<String>, Value> = HashMap::default();
    let mut found = Vec::new();
    for name in names {
        file.budget.spend(file.config.lines(entry.slot).lines.len() * 4)?;
        let scope = file.scope_of(name)?;
        let (site, slots, own) = (values.site(&scope).at(span), file.active_slots(key, &scope), placement.of_env(name));
        let bases = scope.chain.iter().skip(usize::from(own.is_some()));
        let tables =
            own.into_iter().chain(bases.filter_map(|&base| Some(&placement.homes[placement.of_section(base)?])));
        let paths: Vec<&[String]> = tables.map(|table| table.path.as_slice()).collect();
        // Skip an environment that does not read this table, or that finds the key before it gets there.
        let Some(position) = paths.iter().position(|path| *path == home.path) else { continue };
        let is_set = |path: &[String]| document.value(path, key.name).is_some();
        if paths[..position].iter().any(|path| is_set(path)) || (home.path != env_path(name) && is_set(&env_path(name)))
        {
            continue;
        }
        let inherited = paths.iter().find_map(|&path| added.get(path).or_else(|| document.value(path, key.name)));
        let Traced { value, trace } = values.sink.traced(|| match outcome(key, &slots, site)? {
            Outcome::Value(value) => Ok(Some(value)),
            Outcome::Unset if inherited.is_none() => Ok(None),
            Outcome::Unset => spelt_default(key, site).map(Some),
            Outcome::PerEnv { .. } => Err(cannot_unset(key).at(span)),
        })?;
        if let Some(value) = value.filter(|value| inherited != Some(value)) {
            added.insert(env_path(name), value.clone());
            found.push(OwnValue {
                name,
                slot: slots.first().copied().unwrap_or(entry.slot),
                value: Traced { value, trace },
            });
        }
    }
    Ok(found)
}

/// Where tox lets a name's interpreter win over a `base_python` that conflicts with it, a last condition can stand for
/// "unset", and the key can stay where it is. Returns whether it does.
fn add_interpreter_list(tables: &mut Tables<'_>, entry: TableKey, values: &Lowering<'_>) -> Result<bool, Error> {
    let (file, home) = (values.file, &values.file.placement.homes[entry.home]);
    let name_wins = entry.key.name == "base_python"
        && tables.document.value(&[], "ignore_base_python_conflict") == Some(&Value::Bool(true));
    let (Some(shape), Some(fallback), true) = (shape_of(entry.key), interpreter_of("", file.config), name_wins) else {
        return Ok(false);
    };
    let (site, slots) = (values.site(&home.scope), file.active_slots(entry.key, &home.scope));
    let unset = site.unset(&slots);
    let missed = file.envs.listed.iter().filter(|name| for_name(&unset, name) != Guard::Never);
    let interpreters: BTreeSet<&str> =
        missed.flat_map(|name| name.split('-')).filter(|factor| names::is_interpreter(factor)).collect();
    let mut list = values.sink.traced(|| first_that_applies(&slots, shape, site))?;
    let mut rest = unset.clone();
    for interpreter in interpreters {
        // No name has two interpreters, so the conditions on the others need not be repeated.
        let here = unset.given(&|atom| {
            atom.factor().filter(|factor| names::is_interpreter(factor)).map(|factor| factor == interpreter)
        });
        list.value.extend(Item::when(Guard::factor(interpreter).and(&here), vec![Item::text(interpreter.into())]));
        rest = !Guard::any([!rest, Guard::factor(interpreter)]);
    }
    list.value.extend(Item::when(rest, vec![Item::text(fallback)]));
    tables.add_row(&home.path, entry.key, entry.slot, Value::Array(tidy(list.value, &Guard::Always)), &list.trace);
    Ok(true)
}
