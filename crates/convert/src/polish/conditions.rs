//! Neighbouring conditions that give the same entries become one, in lists where an entry counts once.

use toxfmt_tox::condition::Guard;
use toxfmt_tox::keys::{self, Scope, ValueType};

use crate::tree::document::Document;
use crate::tree::value::{Item, Value};

/// A longer condition is harder to read than two short ones.
const MOST_FACTORS: usize = 3;

pub(super) fn join_equal_neighbours(document: &mut Document) {
    let is_set = |key: &str| {
        keys::find(Scope::Env, key).is_some_and(|key| matches!(key.value_type, ValueType::StringSet | ValueType::Deps))
    };
    for row in document.tables.iter_mut().flat_map(|table| &mut table.rows).filter(|row| is_set(&row.key)) {
        if let Some(items) = row.value.items_mut() {
            items.dedup_by(|next, previous| absorb(previous, next));
        }
    }
}

fn absorb(first: &mut Item, second: &Item) -> bool {
    let (Some((one, ours, [])), Some((other, theirs, []))) = (first.branches(), second.branches()) else {
        return false;
    };
    let has_comments = !second.comments.is_empty()
        || first.comments.beside.is_some()
        || theirs.iter().any(|item| !item.comments.is_empty());
    if ours != theirs || has_comments || one.atoms().len() + other.atoms().len() > MOST_FACTORS {
        return false;
    }
    let either = Guard::any([one.clone(), other.clone()]);
    if let Value::If { guard, .. } = &mut first.value {
        *guard = either;
    }
    true
}
