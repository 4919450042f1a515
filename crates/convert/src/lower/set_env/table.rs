//! The shape of `set_env`: one table where that can be, else a list of tables.

use foldhash::HashMap;

use crate::tree::value::{Item, Value};
use crate::tree::width::width;

/// References depend on the shape, so it is chosen here, before the layout and its settings come in.
const USUAL_WIDTH: usize = 120;

/// Dotted keys if every variable has a value in every environment, else the list of tables.
pub(crate) fn as_value(items: Vec<Item>) -> Value {
    match items.as_slice() {
        [only @ Item { value: Value::Reference(_), extend: false, .. }] => only.value.clone(),
        _ => as_fields(&items).map_or(Value::Array(items), Value::Fields),
    }
}

fn as_fields(items: &[Item]) -> Option<Vec<(String, Item)>> {
    let mut fields: Vec<(String, Item)> = Vec::new();
    let mut places: HashMap<&str, usize> = HashMap::default();
    // An env file beats what stands before it, so with one no assignment may move.
    let has_file = items.iter().any(|item| matches!(assignment(item), Some(("file", _))));
    for item in items {
        let (name, value) = match item.branches() {
            None => assignment(item).map(|(name, value)| (name, value.clone()))?,
            Some((guard, [then], otherwise)) if !has_file => {
                let (name, then) = assignment(then)?;
                let otherwise = match otherwise {
                    // Without `else` the variable keeps its earlier value. If it has none it must stay unset, which
                    // takes the list.
                    [] => &fields[*places.get(name)?].1.value,
                    [other] => assignment(other).filter(|(other, _)| *other == name)?.1,
                    _ => return None,
                };
                let is_string = |value: &Value| matches!(value, Value::Text(_));
                let choice = (is_string(then) && is_string(otherwise))
                    .then(|| Value::choice(guard.clone(), then.clone(), otherwise.clone()));
                // In the list, a wide choice can be broken at its arrays.
                (name, choice.filter(|choice| "set_env. = ".len() + name.len() + width(choice) <= USUAL_WIDTH)?)
            }
            Some(_) => return None,
        };
        match places.get(name) {
            Some(_) if has_file => return None,
            Some(&place) => {
                let Item { value: old, comments, .. } = &mut fields[place].1;
                *old = value;
                comments.above.extend(item.comments.iter().cloned());
            }
            None => {
                places.insert(name, fields.len());
                fields.push((name.to_owned(), Item { comments: item.comments.clone(), ..Item::one(value) }));
            }
        }
    }
    Some(fields)
}

fn assignment(item: &Item) -> Option<(&str, &Value)> {
    match &item.value {
        Value::Inline(entries) if !item.extend => entries.first().map(|(name, value)| (name.as_str(), value)),
        _ => None,
    }
}
