//! What it takes for an older tox to install a newer one and hand over to it.

use foldhash::HashSet;
use toxfmt_tox::floor::{Data, lowest_to_provision};
use toxfmt_tox::names::is_interpreter;
use toxfmt_tox::release::Release;
use toxfmt_tox::since;

use super::context::Context;
use super::environments::{self, PACKAGE_BASE, RUN_BASE, is_default_base, own_name};
use super::notes::RetargetNote;
use super::pins::{package, pin_of};
use super::walk::{items, literal};
use crate::Error;
use crate::error::unsupported;
use crate::resolve::placement::env_path;
use crate::tree::document::{Document, Row};
use crate::tree::value::{Item, Value};

/// Says which releases fail before they see that `requires` asks for a newer one.
pub(super) fn note_obstacles(document: &Document, data: &Data, context: Context<'_>) {
    let need = lowest_to_provision(data);
    let row = need.path.first().and_then(|key| document.find(&[])?.row(key));
    if let Some(row) = row {
        context.sink.note(
            RetargetNote::StopsBeforeProvisioning { release: need.release, construct: need.construct },
            &context.span_of(row),
        );
    }
    let envs = &context.file.envs;
    let tables = document.tables.iter().filter_map(|table| own_name(&table.path));
    let tables = tables
        .chain(document.find(&["env".to_owned()]).into_iter().flat_map(|all| &all.rows).map(|row| row.key.as_str()));
    let declared = envs.listed[..envs.default_count].iter().map(String::as_str).chain(tables);
    let known: HashSet<&str> = declared.flat_map(|name| name.split('-')).collect();
    let is_rejected = |name: &str| name.split('-').any(|factor| !known.contains(factor) && !is_interpreter(factor));
    if need.release < since::ENV_BASE
        && let Some((name, table)) = environments::generated(document).into_iter().find(|(name, _)| is_rejected(name))
    {
        let section = document.find(&table).and_then(|table| table.section);
        let span = section.map(|section| context.request.ini.sections[section].header.clone());
        context.sink.note(RetargetNote::RejectsBeforeProvisioning { name: &name }, &span.unwrap_or_default());
    }
}

/// A provisioned tox has only what `requires` names.
pub(super) fn add_plugins(requires: &mut Vec<Item>, context: Context<'_>) {
    let mut named: HashSet<String> = requires.iter().filter_map(|item| literal(&item.value)).map(package).collect();
    let missing = context.request.plugins.iter().filter(|plugin| named.insert(package(plugin)));
    requires.extend(missing.map(|plugin| Item::text(plugin.as_str().into())));
}

/// Moves a pin of virtualenv that cannot be installed beside tox `floor` to the environments. Returns whether there was
/// one.
pub(super) fn move_virtualenv_pin(
    document: &mut Document,
    floor: Release,
    context: Context<'_>,
) -> Result<bool, Error> {
    let [major, minor, patch] = floor.oldest_virtualenv();
    let oldest = Release::new(major, minor, patch);
    let is_too_old = |item: &Item| pin_of(item, "virtualenv").is_some_and(|pin| pin.specifiers.caps_below(oldest));
    let Some(row) = document.table(&[]).row_mut("requires") else { return Ok(false) };
    let Some(place) = items(&row.value).iter().position(is_too_old) else { return Ok(false) };
    let (span, origin) = (context.span_of(row), row.origin);
    if context.target < since::VIRTUALENV_SPEC {
        let message = format!("tox {floor}, the first that reads the result, needs a newer virtualenv than this");
        let remedy =
            format!("lift the pin, or use tox {}, which takes it as `virtualenv_spec`", since::VIRTUALENV_SPEC);
        return Err(unsupported(message, remedy).at(&span));
    }
    let Some(pin) = row.value.items_mut().map(|items| items.remove(place)) else { return Ok(false) };
    let spec = Row { comments: pin.comments, ..Row::new("virtualenv_spec", pin.value, origin) };

    add_to_every_environment(document, &spec, context);
    context.sink.note(RetargetNote::VirtualenvPinMoved, &span);
    Ok(true)
}

fn add_to_every_environment(document: &mut Document, row: &Row, context: Context<'_>) {
    let builds = document.value(&[], "no_package") != Some(&Value::Bool(true));
    let defaults = [RUN_BASE].into_iter().chain(builds.then_some(PACKAGE_BASE)).map(|name| vec![name.to_owned()]);
    let mut apart = environments::all(document, context);
    apart.retain(|env| !env.chain.iter().any(|table| is_default_base(table)));
    for path in defaults.chain(apart.into_iter().map(|env| env_path(&env.name))) {
        let table = document.table(&path);
        table.rows.extend(table.row(&row.key).is_none().then(|| row.clone()));
    }
    // An environment may be one row of `[env]`.
    let is_apart = |(key, bases): &(String, Item)| {
        key == "base" && items(&bases.value).iter().all(|base| literal(&base.value) != Some(RUN_BASE))
    };
    for gathered in document.tables.iter_mut().filter(|table| table.path == ["env"]).flat_map(|table| &mut table.rows) {
        if let Value::Fields(fields) = &mut gathered.value
            && fields.iter().any(is_apart)
        {
            fields.push((row.key.clone(), Item::one(row.value.clone())));
        }
    }
}
