//! Writes out the names of a `product` or a range: where the target lacks it, and where the names are few.

use foldhash::HashSet;
use toxfmt_tox::{names, since};

use super::context::Context;
use super::notes::RetargetNote;
use super::walk::{children, field, items, literal};
use crate::Error;
use crate::tree::document::Document;
use crate::tree::value::{Item, Value, annotate};

/// Up to this many names take little more room than their `product`, and let any older tox provision a newer one.
const FEW: usize = 12;

pub(super) fn write_out(document: &mut Document, context: Context<'_>) -> Result<(), Error> {
    for table in &mut document.tables {
        let is_plugins = table.path.first().is_some_and(|name| name == "gh");
        for row in table.rows.iter_mut().filter(|row| row.key != "factors") {
            let is_read_first = table.path.is_empty() && matches!(row.key.as_str(), "env_list" | "labels");
            let is_short = is_read_first && count(&row.value).is_some_and(|count| count <= FEW);
            let target = if is_short { since::TOML } else { context.target };
            let product = if is_plugins || row.key == "labels" { since::PRODUCT_IN_LABELS } else { since::PRODUCT };
            let mut writer =
                Writer { products: target < product, ranges: target < since::BARE_RANGE, ..Writer::default() };
            writer.value(&mut row.value);
            if writer.bytes > 0 {
                context.file.budget.spend(writer.bytes)?;
            }
            if writer.closed_a_range {
                context.sink.note(RetargetNote::RangeClosed { target }, &context.span_of(row));
            }
        }
    }
    Ok(())
}

#[derive(Default)]
struct Writer {
    products: bool,
    ranges: bool,
    bytes: usize,
    closed_a_range: bool,
}

impl Writer {
    fn value(&mut self, value: &mut Value) {
        match value {
            Value::Array(items) if self.products || self.ranges => {
                *items = std::mem::take(items).into_iter().flat_map(|item| self.item(item)).collect();
            }
            Value::Fields(fields) => fields.iter_mut().for_each(|(_, item)| self.value(&mut item.value)),
            Value::If { then, otherwise, .. } => {
                std::iter::once(then).chain(otherwise).for_each(|side| self.value(side))
            }
            _ => {}
        }
    }

    fn item(&mut self, mut item: Item) -> Vec<Item> {
        let is_product = field(&item.value, "product").is_some();
        if !is_product && !self.products && is_open(&item.value) {
            let groups = Value::Array(vec![Item::one(item.value)]);
            return vec![Item { value: Value::inline([("product", groups)]), ..item }];
        }
        let is_unread = if is_product { self.products } else { self.ranges };
        let Some(names) = is_unread.then(|| generated(&item.value)).flatten() else {
            self.value(&mut item.value);
            return vec![item];
        };
        self.closed_a_range |= is_open(&item.value);
        self.bytes += names.iter().map(String::len).sum::<usize>();
        let mut items: Vec<Item> = names.iter().map(|name| Item::text(name.as_str().into())).collect();
        annotate(&mut items, item.comments);
        items
    }
}

/// How many names a value lists; `None` if later releases of tox will add to them.
fn count(value: &Value) -> Option<usize> {
    match value {
        Value::Inline(_) if is_open(value) => None,
        Value::Inline(_) => Some(generated(value).map_or(1, |names| names.len())),
        Value::Array(_) | Value::Fields(_) | Value::If { .. } => children(value).into_iter().map(count).sum(),
        _ => Some(1),
    }
}

fn is_open(table: &Value) -> bool {
    let is_bound = |name| matches!(field(table, name), Some(Value::Number(_)));
    let groups = field(table, "product").map(items).unwrap_or_default();
    is_bound("start") != is_bound("stop") || groups.iter().any(|group| is_open(&group.value))
}

/// The names of a `product` or a range.
fn generated(table: &Value) -> Option<Vec<String>> {
    let Some(Value::Array(groups)) = field(table, "product") else { return range(table) };
    let excluded = field(table, "exclude").map(items).unwrap_or_default();
    let excluded: HashSet<&str> = excluded.iter().filter_map(|name| literal(&name.value)).collect();
    let mut names = product(groups)?;
    names.retain(|name| !excluded.contains(name.as_str()));
    Some(names)
}

/// What follows the name of an `env_base` in each name that its `factors` generate.
pub(super) fn of_factors(factors: &Value) -> Vec<String> {
    group(factors).or_else(|| product(items(factors))).unwrap_or_default()
}

fn product(groups: &[Item]) -> Option<Vec<String>> {
    let groups: Vec<Vec<String>> = groups.iter().map(|item| group(&item.value)).collect::<Option<_>>()?;
    groups.into_iter().reduce(|names, ends| {
        names.iter().flat_map(|name| ends.iter().map(move |end| format!("{name}-{end}"))).collect()
    })
}

fn group(value: &Value) -> Option<Vec<String>> {
    match value {
        Value::Array(names) => names.iter().map(|name| literal(&name.value).map(str::to_owned)).collect(),
        other => range(other),
    }
}

fn range(table: &Value) -> Option<Vec<String>> {
    let prefix = literal(field(table, "prefix")?)?;
    let bound = |name| if let Some(Value::Number(digits)) = field(table, name) { digits.as_str() } else { "" };
    let (start, stop) = Some((bound("start"), bound("stop"))).filter(|bounds| *bounds != ("", ""))?;
    let numbers = names::expand(&format!("{{{start}-{stop}}}")).ok()??;
    Some(numbers.iter().map(|number| format!("{prefix}{number}")).collect())
}
