//! The order of `depends` means nothing, so names with optional suffixes can be a product there.

use toxfmt_tox::since;

use crate::resolve::host::Host;
use crate::tree::document::Document;
use crate::tree::value::{Item, Value};
use crate::tree::width::width;

pub(super) fn shorten(document: &mut Document, host: &Host, columns: usize) {
    for row in document.tables.iter_mut().flat_map(|table| &mut table.rows).filter(|row| row.key == "depends") {
        if host.reads(since::PRODUCT)
            && "depends = ".len() + width(&row.value) > columns
            && let Some(items) = row.value.items_mut()
        {
            *items = with_products(std::mem::take(items));
        }
    }
}

fn with_products(items: Vec<Item>) -> Vec<Item> {
    const FEWEST: usize = 6;
    let split = |item: &Item| {
        let (head, tail) = item.value.as_plain().filter(|_| item.comments.is_empty())?.split_once('-')?;
        Some((head.to_owned(), tail.to_owned()))
    };
    let (suffixed, mut result): (Vec<Item>, Vec<Item>) = items.into_iter().partition(|item| split(item).is_some());
    let pairs: Vec<(String, String)> = suffixed.iter().filter_map(split).collect();
    let tails = |run: &[(String, String)]| run.iter().map(|(_, tail)| tail.clone()).collect::<Vec<_>>();
    let heads: Vec<(&str, Vec<String>)> =
        pairs.chunk_by(|a, b| a.0 == b.0).map(|run| (run[0].0.as_str(), tails(run))).collect();
    // Neighbouring first factors with the same endings form a matrix.
    for matrix in heads.chunk_by(|a, b| a.1 == b.1) {
        let tails = &matrix[0].1;
        if matrix.len() > 1 && tails.len() > 1 && matrix.len() * tails.len() >= FEWEST {
            let groups = [Value::strings(matrix.iter().map(|(head, _)| head)), Value::strings(tails)];
            result.push(Item::one(Value::inline([("product", Value::Array(groups.map(Item::one).into()))])));
        } else {
            let names = matrix.iter().flat_map(|(head, _)| tails.iter().map(move |tail| format!("{head}-{tail}")));
            result.extend(names.map(|name| Item::text(name.as_str().into())));
        }
    }
    result
}
