//! One value that gives each name its own strings.
//!
//! `"{[by_name.{env_name}]deps:}"` finds `[by_name.py3.12]` in every release, since the path is split at all its dots.

use crate::read::slot::Slot;
use crate::read::text::{Part, Text};
use crate::retarget::environments::FreeNames;
use crate::retarget::walk::{children, items};
use crate::tree::document::Row;
use crate::tree::strings::Encoder;
use crate::tree::value::{Item, Value};

pub(super) struct Lookups<'a> {
    table: &'a str,
    root: &'a [&'a str],
    keys: FreeNames,
    /// The entry that each name's value of the key in hand comes from.
    origins: Vec<Option<Slot>>,
    /// What is looked up for each name.
    pub rows: Vec<Vec<Row>>,
}

impl<'a> Lookups<'a> {
    pub(super) fn new(table: &'a str, root: &'a [&'a str], names: usize) -> Self {
        Self { table, root, keys: FreeNames::default(), origins: Vec::new(), rows: vec![Vec::new(); names] }
    }

    /// A value that gives each name its row's, and any other name `common`; `None` if more than strings differ.
    pub(super) fn of_key(&mut self, common: &Row, rows: &[Row]) -> Option<Value> {
        self.origins = rows.iter().map(|row| row.origin).collect();
        let values: Vec<&Value> = rows.iter().map(|row| &row.value).collect();
        match common.key.as_str() {
            "deps" => self.deps(items(&common.value), &values),
            key => self.merged(key, &common.value, &values),
        }
    }

    fn merged(&mut self, key: &str, common: &Value, values: &[&Value]) -> Option<Value> {
        if values.iter().all(|value| *value == common) {
            return Some(common.clone());
        }
        if values.iter().any(|value| children(value).len() != children(common).len()) {
            return None;
        }
        let mut merged = common.clone();
        match &mut merged {
            Value::Text(default) => {
                let texts = values.iter().map(|value| {
                    Some((*value != common).then_some(value.as_text()?).map(|text| vec![Item::text(text.clone())]))
                });
                return self.lookup(key, default, texts.collect::<Option<_>>()?, false);
            }
            Value::Array(list) => {
                for (place, item) in list.iter_mut().enumerate() {
                    let others =
                        values.iter().map(|value| items(value).get(place).filter(|other| other.extend == item.extend));
                    let others: Vec<&Value> = others.map(|other| Some(&other?.value)).collect::<Option<_>>()?;
                    item.value = self.merged(key, &item.value, &others)?;
                }
            }
            Value::Fields(fields) => {
                for (name, item) in fields {
                    let others: Vec<&Value> =
                        values.iter().map(|value| variable(value, name)).collect::<Option<_>>()?;
                    item.value = self.merged(name, &item.value, &others)?;
                }
            }
            _ => return None,
        }
        Some(merged)
    }

    /// pip reads lines, so one lookup can give any number of them, or an empty one.
    fn deps(&mut self, common: &[Item], values: &[&Value]) -> Option<Value> {
        let is_everywhere = |item: &Item| values.iter().all(|value| items(value).contains(item));
        let (mut list, others): (Vec<Item>, Vec<Item>) = common.iter().cloned().partition(is_everywhere);
        let mut extras = Vec::new();
        for value in values {
            let (kept, extra): (Vec<Item>, Vec<Item>) =
                items(value).iter().cloned().partition(|item| list.contains(item));
            let keeps_order =
                |new: &[&[Item]], old: &[Item]| new.iter().flat_map(|part| options(part)).eq(options(old));
            if !keeps_order(&[&list, &extra], items(value))
                || !keeps_order(&[&list, &others], common)
                || kept.len() < list.len()
            {
                return None;
            }
            extras.push(Some(extra).filter(|extra| !extra.is_empty() || !others.is_empty()));
        }
        let none = [Item::text(Text::default())];
        for item in if others.is_empty() { &none[..] } else { &others } {
            let lines = std::mem::replace(&mut extras, vec![Some(Vec::new()); values.len()]);
            list.push(Item { value: self.lookup("deps", item.as_text()?, lines, true)?, ..item.clone() });
        }
        Some(Value::Array(list))
    }

    /// `entries` has the texts for each name that does not get the default.
    fn lookup(&mut self, key: &str, default: &Text, entries: Vec<Option<Vec<Item>>>, is_list: bool) -> Option<Value> {
        let key = self.keys.take(key);
        for ((entry, rows), &origin) in entries.into_iter().zip(&mut self.rows).zip(&self.origins) {
            let Some(mut entry) = entry else { continue };
            entry.iter().all(|item| item.as_text().is_some_and(|text| needs_no_escape(text, ""))).then_some(())?;
            let value = if is_list { Value::Array(entry) } else { entry.pop()?.value };
            rows.push(Row::new(&key, value, origin));
        }
        needs_no_escape(default, "[]\n").then_some(())?;
        let default = Encoder { root: self.root, needs_backslash: false }.encode(default);
        let table = self.root.iter().chain([&self.table]).copied().collect::<Vec<_>>().join(".");
        (!default.contains("{[")).then(|| Value::Plain(format!("{{[{table}.{{env_name}}]{key}:{default}}}")))
    }
}

fn variable<'a>(table: &'a Value, name: &str) -> Option<&'a Value> {
    let Value::Fields(fields) = table else { return None };
    fields.iter().find(|(other, _)| other == name).map(|(_, item)| &item.value)
}

/// The lines whose order matters to pip.
fn options(lines: &[Item]) -> impl Iterator<Item = &Item> {
    lines
        .iter()
        .filter(|line| line.as_text().is_none_or(|text| text.start().is_empty() || text.start().starts_with('-')))
}

/// tox undoes the escapes of what it looks up only if that also holds a substitution.
fn needs_no_escape(text: &Text, also_barred: &str) -> bool {
    text.walk().into_iter().all(|part| match part {
        Part::Literal(text) => {
            !text.contains(|c| "\\{}".contains(c) || also_barred.contains(c)) && !text.contains("[]")
        }
        other => !matches!(other, Part::Escaped(_)),
    })
}
