//! Says a value with references to the rows that hold parts of it already.

use foldhash::HashMap;

use crate::retarget::evaluate::{Variables, flat_variables};
use crate::retarget::walk::{Path, is_unordered, items, literal, row_at, variables_read};
use crate::tree::document::{Document, Row};
use crate::tree::value::{Item, Value};

/// A reference is some 70 characters, and it takes a look elsewhere to read it.
const FEWEST_ITEMS: usize = 2;

/// What a row that had to change holds afterwards.
pub(super) struct Stored {
    /// With no reference to another such row.
    pub whole: Value,
    /// As it is written.
    pub written: Value,
}

pub(super) struct Reuse<'a> {
    pub document: &'a Document,
    pub stored: &'a HashMap<Path, Stored>,
}

impl Reuse<'_> {
    /// `whole`, which `source` gave, with references to those of the `rows` that it holds.
    pub(super) fn shortened(&self, source: &Row, whole: &Value, rows: &[&Path]) -> Value {
        if !may_refer(source) {
            return whole.clone();
        }
        // The path of a reference is split at dots.
        let rows = rows.iter().filter(|path| !path.iter().any(|key| key.contains('.')));
        let rows: Vec<(&Path, &Value)> = rows.filter_map(|&path| Some((path, self.whole(path)?))).collect();
        if source.key == "set_env" {
            return self.variables(whole, &rows).unwrap_or_else(|| whole.clone());
        }
        let mut value = whole.clone();
        for (path, part) in rows {
            match &mut value {
                Value::Array(list) if is_worth_a_reference(items(part)) => {
                    _ = refer(list, path, items(part), is_unordered(source))
                }
                Value::Text(text) if part.as_text() == Some(text) && text.size() > 60 => {
                    return Value::Reference(path.clone());
                }
                _ => {}
            }
        }
        value
    }

    fn whole(&self, path: &Path) -> Option<&Value> {
        self.stored.get(path).map(|row| &row.whole).or_else(|| Some(&row_at(self.document, path)?.value))
    }

    /// A reference to the row that has most of the variables, then the others.
    fn variables(&self, whole: &Value, rows: &[(&Path, &Value)]) -> Option<Value> {
        let wanted = flat_variables(self.document, whole).filter(|wanted| wanted.get("file").is_none())?;
        let usable = rows.iter().filter_map(|&(path, value)| {
            let shared = flat_variables(self.document, value).filter(|shared| can_stand_first(shared, &wanted))?;
            let rest = wanted.fields.iter().filter(|(name, item)| shared.get(name) != Some(&item.value));
            Some((path, rest.cloned().collect::<Vec<_>>()))
        });
        let (path, rest) = usable.min_by_key(|(_, rest)| rest.len())?;
        let reference = Value::Reference(path.clone());
        let first = if self.is_list(&reference) { Item::many(reference.clone()) } else { Item::one(reference.clone()) };
        let tables = rest.iter().map(|(name, item)| Item {
            value: Value::Inline(vec![(name.clone(), item.value.clone())]),
            ..item.clone()
        });
        match wanted.fields.len() - rest.len() {
            ..FEWEST_ITEMS => None,
            _ if rest.is_empty() => Some(reference),
            _ => Some(Value::Array(std::iter::once(first).chain(tables).collect())),
        }
    }

    fn is_list(&self, value: &Value) -> bool {
        let Value::Reference(path) = value else { return matches!(value, Value::Array(_)) };
        let written = self.stored.get(path).map(|row| &row.written).or_else(|| self.whole(path));
        written.is_some_and(|value| self.is_list(value))
    }
}

/// Whether later tables can make `wanted` of these variables, none of which reads one that those change.
fn can_stand_first(shared: &Variables, wanted: &Variables) -> bool {
    shared.fields.iter().all(|(name, item)| {
        let reads_another =
            |text| variables_read(text).any(|read| read != name && wanted.get(read) != shared.get(read));
        wanted.get(name).is_some() && !item.as_text().is_some_and(reads_another)
    })
}

/// Some releases take `{packages}` for a word like any other if a reference gives it.
pub(super) fn may_refer(row: &Row) -> bool {
    row.key != "install_command"
}

fn is_worth_a_reference(part: &[Item]) -> bool {
    part.len() >= FEWEST_ITEMS || matches!(part, [command] if items(&command.value).len() > 2 * FEWEST_ITEMS)
}

/// Puts a reference to `path` in the place of `part`, in the list or in the lists inside it. Returns whether it did.
pub(super) fn refer(list: &mut Vec<Item>, path: &Path, part: &[Item], in_any_order: bool) -> bool {
    let reference = Item::many(Value::Reference(path.clone()));
    if let Some(start) = list.windows(part.len()).position(|run| run == part) {
        list.splice(start..start + part.len(), [reference]);
    } else if let Some(places) = scattered(list, part).filter(|_| in_any_order) {
        list[places[0]] = reference;
        let mut place = 0..;
        list.retain(|_| place.next().is_none_or(|place| places[1..].binary_search(&place).is_err()));
    } else {
        let inner = list.iter_mut().filter_map(|item| item.value.items_mut());
        return inner.fold(false, |found, inner| refer(inner, path, part, false) | found);
    }
    true
}

/// Where the items of `part` stand in the list, if they all do, in their order, and no option of pip's lies between.
fn scattered(list: &[Item], part: &[Item]) -> Option<Vec<usize>> {
    let mut rest = list.iter().enumerate();
    let places: Vec<usize> =
        part.iter().map(|item| Some(rest.find(|(_, other)| *other == item)?.0)).collect::<Option<_>>()?;
    let is_requirement = |item: &Item| {
        let start = item.as_text().map(|text| text.start()).or_else(|| literal(&item.value));
        start.is_some_and(|start| !start.is_empty() && !start.starts_with('-'))
    };
    let between = (places[0]..places[places.len() - 1]).filter(|place| places.binary_search(place).is_err());
    (between.map(|place| &list[place]).all(is_requirement) || part.iter().all(is_requirement)).then_some(places)
}
