//! What it takes for an older tox to install a newer one and hand over to it.

use foldhash::HashSet;
use toxfmt_syntax::Node;
use toxfmt_tox::floor::{Demand, greatest_demand_to_provision};
use toxfmt_tox::names::is_interpreter;
use toxfmt_tox::release::Release;
use toxfmt_tox::since;
use toxfmt_tox::tables::{ENV, PKG_BASE, RUN_BASE};

use super::context::Context;
use super::environments::{self, is_default_base};
use super::notes::RetargetNote;
use super::pins::{package, pin_of};
use super::walk::{items, literal, row_at_mut};
use crate::Error;
use crate::error::unsupported;
use crate::resolve::placement::env_path;
use crate::tree::document::{Document, Row, Table};
use crate::tree::value::{Item, Value};

/// Says which releases fail before they see that `requires` asks for a newer one.
pub(super) fn note_obstacles(document: &Document, root: &Node<'_>, context: Context<'_>) {
    let demand = greatest_demand_to_provision(root);
    if let Some(Demand { release, construct, path, .. }) = &demand
        && let Some(row) = path.first().and_then(|key| document.find(&[])?.row(key))
    {
        let note = RetargetNote::StopsBeforeProvisioning { release: *release, construct: construct.describe() };
        context.sink.note(note, &context.span_of(row));
    }
    if demand.is_some_and(|demand| demand.release >= since::ENV_BASE) {
        return;
    }
    // Such a release checks the names after `-e` against the factors that it knows, and it knows no `env_base`.
    let envs = &context.file.envs;
    let with_table = root.get(ENV).map_or(&[][..], Node::entries).iter().map(|entry| &*entry.key);
    let declared = envs.listed[..envs.default_count].iter().map(String::as_str).chain(with_table);
    let known: HashSet<&str> = declared.flat_map(|name| name.split('-')).collect();
    let is_rejected = |name: &String| name.split('-').any(|factor| !known.contains(factor) && !is_interpreter(factor));
    let rejected = |table: &Table| Some((table.generated_names().into_iter().find(is_rejected)?, table.section));
    if let Some((name, section)) = document.tables.iter().find_map(rejected) {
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

/// Puts the row in the default bases, and in the table of each environment that inherits from neither.
fn add_to_every_environment(document: &mut Document, row: &Row, context: Context<'_>) {
    let builds = document.value(&[], "no_package") != Some(&Value::Bool(true));
    let defaults = [RUN_BASE].into_iter().chain(builds.then_some(PKG_BASE)).map(|name| vec![name.to_owned()]);
    let mut apart = environments::all(document, context);
    apart.retain(|env| !env.chain.iter().any(|table| is_default_base(table)));
    for path in defaults.chain(apart.into_iter().map(|env| env_path(&env.name))) {
        // An environment with few keys is by now one row of `[env]`.
        if let Some(Value::Fields(fields)) = row_at_mut(document, &path).map(|gathered| &mut gathered.value) {
            fields.push((row.key.clone(), Item::one(row.value.clone())));
            continue;
        }
        let table = document.table(&path);
        table.rows.extend(table.row(&row.key).is_none().then(|| row.clone()));
    }
}
