//! Makes the result ask for a tox that can read it, and holds it to the target.

use toxfmt_ini_reader::Span;
use toxfmt_marks::Mark;
use toxfmt_tox::floor::{Demand, greatest_demand};
use toxfmt_tox::release::Release;
use toxfmt_tox::requirement::release;
use toxfmt_tox::since;

use super::context::Context;
use super::environments::own_name;
use super::pins::{pin_of, without_specifiers};
use super::provisioning;
use super::spelling::escaped_placeholders;
use super::walk::{Path, items, literal, row_at};
use crate::error::{bug, unsupported};
use crate::request::Request;
use crate::resolve::view::Resolved;
use crate::sink::Sink;
use crate::tree::document::{Document, Row};
use crate::tree::node::root_node;
use crate::tree::value::{Item, Value};
use crate::{Control, Error, Remedy};

/// Returns the lowest tox that reads the result.
pub(crate) fn require(
    document: &mut Document,
    file: &Resolved<'_>,
    request: &Request<'_>,
    sink: &Sink<'_>,
) -> Result<Release, Error> {
    let context = Context::new(file, request, sink);
    let mut floor = checked_floor(document, context)?;
    if provisioning::move_virtualenv_pin(document, floor, context)? {
        floor = floor.max(since::VIRTUALENV_SPEC);
    }
    let cap = (!escaped_placeholders(document, context).is_empty()).then_some(since::LITERAL_PLACEHOLDER);
    // A tox that `requires` rules out installs another, and that one has only the plugins which are named there.
    let may_provision = cap.is_some() || (request.target_tox.is_none() && floor > since::TOML);

    let root = document.table(&[]);
    // The floor goes where the file states its own: into `min_version`, or else into `requires`.
    let has_min_version = root.row_mut("min_version").is_some_and(|row| raise_min_version(row, floor));
    let needs_plugins = may_provision && !request.plugins.is_empty();
    if root.row("requires").is_none() && (!has_min_version || cap.is_some() || needs_plugins) {
        root.rows.push(Row::new("requires", Value::Array(Vec::new()), None));
    }
    let Some(row) = root.row_mut("requires") else { return Ok(floor) };
    let mut requires = std::mem::take(row.value.items_mut().ok_or_else(|| bug("`requires` is not a list"))?);
    lift_pins(row, &mut requires, floor, context)?;
    bound_tox(&mut requires, (!has_min_version).then_some(floor), cap);
    if needs_plugins {
        provisioning::add_plugins(&mut requires, context);
    }
    row.value = Value::Array(requires);
    Ok(floor)
}

/// The lowest tox that reads the tables, unless that is past the target.
fn checked_floor(document: &Document, context: Context<'_>) -> Result<Release, Error> {
    let root = root_node(document, |_, _| true, &[]);
    let demand = greatest_demand(&root);
    if context.request.target_tox.is_none() {
        provisioning::note_obstacles(document, &root, context);
    } else {
        check_stated(document, context)?;
    }
    match demand {
        Some(demand) if demand.release > context.target => Err(too_new(&demand, document, context)),
        _ => Ok(demand.map_or(since::TOML, |demand| demand.release)),
    }
}

/// Refuses a file that itself asks for a later tox than the target.
fn check_stated(document: &Document, context: Context<'_>) -> Result<(), Error> {
    for row in document.find(&[]).into_iter().flat_map(|root| &root.rows) {
        let stated = match row.key.as_str() {
            "min_version" => literal(&row.value).and_then(release),
            "requires" => items(&row.value).iter().filter_map(|item| pin_of(item, "tox")?.specifiers.lowest()).max(),
            _ => None,
        };
        if let Some(Release { major, minor, patch }) = stated.filter(|&stated| stated > context.target) {
            let stated = format!("{major}.{minor}.{patch}");
            let message = format!("the file asks for tox {stated}, which is later than the target, {}", context.target);
            return Err(unsupported(message, Remedy::with_control("", Control::TargetTox(stated), ""))
                .at(&context.span_of(row)));
        }
    }
    Ok(())
}

/// The refusal of what no pass could put in the target's terms.
fn too_new(demand: &Demand<'_>, document: &Document, context: Context<'_>) -> Error {
    let (release, construct) = (demand.release, demand.construct.describe());
    let path: &Path = &demand.path.iter().map(|&key| key.to_owned()).collect();
    let subject = own_name(path).or(path.last().map(String::as_str)).unwrap_or_default();
    let message =
        format!("`{subject}`: tox {} cannot read {construct}; the first that can is {release}", context.target);
    let (major, minor) = release.oldest_python();
    let otherwise =
        if own_name(path).is_some() { "give the environment a name without a dot" } else { "do without it" };
    let after = format!(", which runs on Python {major}.{minor} and later, or {otherwise}");
    let error = unsupported(message, Remedy::with_control("", Control::TargetTox(release.to_string()), after));
    Error { span: place_of(document, path, context), ..error }
}

/// Where a row or a table comes from. An environment may be one row of `[env]`.
fn place_of(document: &Document, path: &[String], context: Context<'_>) -> Option<Span> {
    let row = row_at(document, path).or_else(|| row_at(document, path.get(..2)?));
    let rows = document.find(path).into_iter().flat_map(|table| &table.rows);
    let header = || Some(context.request.ini.sections[context.file.config.env_section(path.get(1)?)?].header.clone());
    row.into_iter().chain(rows).find(|row| row.origin.is_some()).map(|row| context.span_of(row)).or_else(header)
}

/// Returns whether the row states a version.
fn raise_min_version(row: &mut Row, floor: Release) -> bool {
    let Some(stated) = literal(&row.value).and_then(release) else { return false };
    if stated < floor {
        row.value = Value::plain(&floor.to_string());
    }
    true
}

/// A pin that rules out every tox that reads the result is refused, or with `--force` taken away.
fn lift_pins(row: &mut Row, requires: &mut [Item], floor: Release, context: Context<'_>) -> Result<(), Error> {
    for item in requires {
        let Some(pin) = pin_of(item, "tox").filter(|pin| pin.specifiers.caps_below(floor)) else { continue };
        context.marking(row, |span| context.sink.refuse_or_mark(Mark::PinLifted { needs: floor }, span))?;
        item.value = Value::Plain(format!("{}>={floor}", without_specifiers(&pin)));
    }
    Ok(())
}

/// Makes `requires` ask for a tox from `floor` on, and below `cap`.
fn bound_tox(requires: &mut Vec<Item>, floor: Option<Release>, cap: Option<Release>) {
    let is_stated = |floor: &Release| {
        requires.iter().filter_map(|item| pin_of(item, "tox")).any(|pin| pin.specifiers.lowest() >= Some(*floor))
    };
    let floor = floor.filter(|floor| !is_stated(floor));
    if floor.is_none() && cap.is_none() {
        return;
    }
    if requires.iter().all(|item| pin_of(item, "tox").is_none()) {
        requires.push(Item::one(Value::plain("tox")));
    }
    for item in requires {
        let Some(pin) = pin_of(item, "tox") else { continue };
        item.value = Value::Plain(pin.bounded(floor, cap));
    }
}
