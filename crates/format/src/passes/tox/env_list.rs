//! The order of `env_list`, and the names that it stands for.

use std::cmp::Reverse;

use foldhash::{HashMap, HashSet};
use toxfmt_model::matrix::{self, Allowance};

use super::meaning;
use super::setting::root_value;
use crate::diagnostic::{Span, Warning};
use crate::options::Options;
use crate::passes::context::Context;
use crate::passes::sorter::{Alphabetical, Divider, Order, Unsortable};
use crate::syntax::{Document, List, Value};

/// How many bytes of generated names are worth making just to order tables by them.
const EXPANSION_BUDGET: usize = 2 << 20;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Pinned(usize),
    CPython(Reverse<(u32, Option<u32>)>),
    PyPy(Reverse<(u32, Option<u32>)>),
    Named,
}

/// Sorts the list, and warns if that changes more than the order of Python versions.
pub(super) fn sort(list: &mut List, key: Span, context: &mut Context) {
    list.has_free_order = true;
    let options = context.options;
    let pinned = |name: &str| options.settings.pin_envs.iter().position(|pin| pin == name).map(Rank::Pinned);
    let names = list.entries.iter().map(|item| item.value.as_str().filter(|name| !name.contains('{')));
    let key_of = |name| (pinned(name).unwrap_or_else(|| version(name, options)), Alphabetical::new(name, options));
    let keys: Vec<_> = names.map(|name| name.map(key_of)).collect();
    let Some(order) = Divider::for_tox_arrays(options).plan(&list.entries, &keys, Unsortable::IsSteppedOver) else {
        return;
    };
    if let Some(name) = named_environment_that_changes_sides(list, &order, options) {
        let message = format!("sorting `env_list` changes when `{}` runs", name.escape_debug());
        let remedy = "if the run order matters, restore it and put `# toxfmt: keep-order` above the key";
        context.warnings.push(Warning::new("env-order", message, remedy, key));
    }
    order.apply(&mut list.entries);
    context.is_digest_stale = true;
}

/// An item changes sides with no other if it stays in its place and the same items come before it.
fn named_environment_that_changes_sides<'l>(list: &'l List, order: &Order, options: &Options) -> Option<&'l str> {
    let mut latest = 0;
    order.sources.iter().enumerate().find_map(|(place, &source)| {
        latest = latest.max(source);
        let name = list.entries[source].value.as_str()?;
        ((source != place || latest > place) && version(name, options) == Rank::Named).then_some(name)
    })
}

/// The rank of a name's first part that is a Python version.
fn version(name: &str, options: &Options) -> Rank {
    // A name such as `django42-py312` has its version in any part.
    let rank = |part: &str| {
        if options.mimics() {
            return mimicked_version(part);
        }
        // A final `t` is a free-threaded build.
        let part = part.strip_suffix('t').unwrap_or(part);
        match (part.strip_prefix("pypy"), part.strip_prefix("py").or(part.strip_prefix("cpython"))) {
            (Some(digits), _) => number(digits).map(Rank::PyPy),
            (None, Some(digits)) => number(digits).map(Rank::CPython),
            (None, None) => number(part).filter(|_| part.contains('.')).map(Rank::CPython),
        }
    };
    name.split('-').find_map(rank).unwrap_or(Rank::Named)
}

/// `3`, `312`, `3.12` or `3.12.1`.
fn number(digits: &str) -> Option<Reverse<(u32, Option<u32>)>> {
    let (major, rest) = digits.split_at_checked(1)?;
    if !matches!(major, "2" | "3") || !rest.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.') {
        return None;
    }
    let minor = rest.strip_prefix('.').unwrap_or(rest).split('.').next()?;
    Some(Reverse((major.parse().ok()?, minor.parse().ok())))
}

/// tox-toml-fmt reads `py312` as major version 312, and so puts `py39` before `3.12`. Its users' lists are in that order.
fn mimicked_version(part: &str) -> Option<Rank> {
    let digits = part.strip_prefix("pypy").or(part.strip_prefix("py")).unwrap_or(part);
    let version = match digits.split_once('.') {
        Some((major, minor)) => (major.parse().ok()?, Some(minor.parse().ok()?)),
        None => (digits.parse().ok()?, None),
    };
    Some(if part.starts_with("pypy") { Rank::PyPy(Reverse(version)) } else { Rank::CPython(Reverse(version)) })
}

pub(super) fn find<'d, 'a>(document: &'d Document<'a>) -> Option<&'d Value<'a>> {
    root_value(document, "env_list")
}

/// The first place of each name that `env_list` gives. tox-toml-fmt leads with pinned names, and expands no table.
pub(super) fn listed_names(document: &Document, options: &Options) -> HashMap<String, usize> {
    let mut allowance = Allowance::of_bytes(EXPANSION_BUDGET);
    let mut names = if options.mimics() { options.settings.pin_envs.clone() } else { Vec::new() };
    // A name that `exclude` leaves out keeps its place too, so that its table stands among its kind.
    let mut expand = |table| allowance.names(None, &matrix::of_item(&meaning::node(table)?).ok()?);
    for item in find(document).and_then(Value::items).into_iter().flatten() {
        match item {
            Value::String(name) => names.push(name.to_string()),
            table if options.mimics() || has_loose_range(table) => {}
            table => names.extend(expand(table).unwrap_or_default()),
        }
    }
    // Of several places for one name, the map keeps the one that it is given last.
    names.into_iter().enumerate().rev().map(|(place, name)| (name, place)).collect()
}

/// The names that `env_list` gives in every call of tox.
pub(super) fn certain_names(document: &Document) -> HashSet<String> {
    let mut allowance = Allowance::of_bytes(EXPANSION_BUDGET);
    let names_of = |item: &Value| match item.as_str() {
        Some(name) => Some(vec![name.to_owned()]),
        None => allowance.names_of_item(&meaning::node(item)?),
    };
    let items = find(document).and_then(Value::items).into_iter().flatten();
    items.filter(|item| !is_computed(item) && !has_loose_range(item)).filter_map(names_of).flatten().collect()
}

/// Whether a range is open or counts down. Its names differ between releases of tox, so no table is ordered by them.
fn has_loose_range(value: &Value) -> bool {
    let bound = |name| match value.get(name) {
        Some(Value::Scalar(_, digits, _)) => digits.parse::<u32>().ok(),
        _ => None,
    };
    value.get("prefix").is_some() && bound("start").zip(bound("stop")).is_none_or(|(start, stop)| start > stop)
        || value.children().iter().any(|child| has_loose_range(&child.value))
}

fn is_computed(value: &Value) -> bool {
    value.as_str().is_some_and(|text| text.contains('{'))
        || value.get("replace").is_some()
        || value.children().iter().any(|child| is_computed(&child.value))
}
