//! Keeps in one place each longer run of items that several exceptions would repeat.

use foldhash::HashMap;

use super::plan::Change;
use super::reuse::{may_refer, refer};
use crate::Error;
use crate::retarget::context::Context;
use crate::retarget::environments::{Environment, FreeNames};
use crate::retarget::walk::{children, is_unordered, items, reached, row_at, row_path};
use crate::tree::document::{Document, Row};
use crate::tree::value::{Item, Value};

/// The characters of a reference, and those that a line of its own counts for.
const REFERENCE: usize = 70;
const LINE: usize = 30;

pub(super) fn share(
    document: &mut Document,
    changes: &mut [Change],
    environments: &[Environment],
    context: Context<'_>,
) -> Result<(), Error> {
    let table = vec![FreeNames::new(document, environments).take("parts")];
    let has_table = |&user: &usize| context.reads_table_of(&environments[user].name);
    let (mut rows, mut keys) = (Vec::new(), FreeNames::default());
    for change in changes.iter_mut().filter(|change| !change.exceptions.is_empty()) {
        let Some(source) = row_at(document, &change.path).filter(|row| row.key != "set_env" && may_refer(row)) else {
            continue;
        };
        let in_any_order = is_unordered(source);
        for (label, run) in runs(document, &source.value, in_any_order) {
            let size = weight(&run, !source.key.contains("command"));
            if size <= REFERENCE {
                continue;
            }
            // The values of the others will be looked up by name, as plain strings.
            let exceptions =
                change.exceptions.iter_mut().filter(|(_, users)| users.iter().any(has_table)).map(|(value, _)| value);
            let mut lists: Vec<&mut Vec<Item>> =
                exceptions.chain([&mut change.value]).filter_map(Value::items_mut).collect();
            context.file.budget.spend(lists.iter().map(|list| list.len()).sum())?;
            // A trial on copies shows whether the run is repeated often enough to pay for its references.
            let count = lists.iter().filter(|list| refer(&mut list.to_vec(), &table, &run, in_any_order)).count();
            if count.saturating_sub(1) * size > count * REFERENCE {
                let key = keys.take(&format!("{}_{label}", source.key));
                lists.iter_mut().for_each(|list| _ = refer(list, &row_path(&table, &key), &run, in_any_order));
                rows.push(Row::new(&key, Value::Array(run), source.origin));
            }
        }
    }
    if !rows.is_empty() {
        let table = document.table(&table);
        table.explanation = Some(toxfmt_marks::Explanation::SharedRuns.text());
        table.rows.append(&mut rows);
    }
    Ok(())
}

/// The runs of items without a condition inside, each with the factors of the condition around it.
fn runs(document: &Document, value: &Value, in_any_order: bool) -> Vec<(String, Vec<Item>)> {
    let values = reached(document, value);
    let mut labels: HashMap<*const Value, String> = HashMap::default();
    let mut runs = Vec::new();
    for value in values {
        if let Value::If { guard, then, otherwise } = value {
            // A side that applies to a name without factors is named for the lack of them.
            let factors = guard.factors().take(3).collect::<Vec<_>>().join("_");
            let is_negated = guard.holds(&|_| false);
            for (side, holds) in [(Some(then), true), (otherwise.as_ref(), false)] {
                let label = if holds == is_negated { format!("not_{factors}") } else { factors.clone() };
                labels.extend(side.map(|side| (std::ptr::from_ref(&**side), label)));
            }
        }
        let label = labels.get(&std::ptr::from_ref(value)).map_or("common", String::as_str);
        let pieces = items(value).split(|item| has_condition(&item.value)).filter(|run| !run.is_empty());
        let pieces: Vec<Vec<Item>> = pieces.map(<[Item]>::to_vec).collect();
        runs.extend((in_any_order && pieces.len() > 1).then(|| (label.to_owned(), pieces.concat())));
        runs.extend(pieces.into_iter().map(|run| (label.to_owned(), run)));
    }
    runs
}

fn has_condition(value: &Value) -> bool {
    matches!(value, Value::If { .. }) || children(value).into_iter().any(has_condition)
}

/// Roughly the characters that the items take.
fn weight(run: &[Item], has_a_line_each: bool) -> usize {
    let size = |item: &Item| match &item.value {
        Value::Text(text) if has_a_line_each => (text.size() + 4).max(LINE),
        Value::Text(text) => text.size() + 4,
        Value::Array(words) => weight(words, false).max(LINE),
        _ => LINE,
    };
    run.iter().map(size).sum()
}
