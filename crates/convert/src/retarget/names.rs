//! Writes out the names of a `product` or a range: where the target lacks it, and where the names are few.

use toxfmt_model::matrix::Allowance;
use toxfmt_tox::since;

use super::context::Context;
use super::notes::RetargetNote;
use super::walk::{children, field, items};
use crate::Error;
use crate::tree::document::Document;
use crate::tree::node::node_of;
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

/// Replaces tables of names in one value.
#[derive(Default)]
struct Writer {
    /// Which kinds of table have to go.
    products: bool,
    ranges: bool,
    /// The length of the names that were written.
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
        // A range inside a `product` is older than one on its own, and there it can stay open.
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
    field(table, "product").or(field(table, "prefix"))?;
    Allowance::new().names_of_item(&node_of(table))
}
