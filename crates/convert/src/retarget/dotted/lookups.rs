//! One value that gives each name its own strings.
//!
//! `"{[by_name.{env_name}]deps:}"` finds `[by_name.py3.12]` in every release, since the path is split at all its dots.

use toxfmt_tox::substitution::{self, is_key_char};

use crate::read::slot::Slot;
use crate::read::text::{Part, Text};
use crate::retarget::environments::FreeNames;
use crate::retarget::walk::{children, is_unordered, items};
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

    /// A value that gives each name its row's, and any other name `common`; `None` if no lookup can.
    pub(super) fn of_key(&mut self, common: &Row, rows: &[Row]) -> Option<Value> {
        self.origins = rows.iter().map(|row| row.origin).collect();
        let values: Vec<&Value> = rows.iter().map(|row| &row.value).collect();
        let (keys, lengths): (_, Vec<usize>) = (self.keys.clone(), self.rows.iter().map(Vec::len).collect());
        let value = match (common.key.as_str(), &common.value) {
            (_, common) if values.iter().all(|value| *value == common) => Some(common.clone()),
            ("deps", deps) => self.deps(items(deps), &values),
            ("set_env", Value::Fields(fields)) if values.iter().any(|value| children(value).len() > fields.len()) => {
                self.variables(fields, &values)
            }
            (key, set) if is_unordered(common) => self.set(key, set, &values),
            (key, other) => self.merged(key, other, &values),
        };
        if value.is_none() {
            self.keys = keys;
            self.rows.iter_mut().zip(lengths).for_each(|(rows, length)| rows.truncate(length));
        }
        value
    }

    /// A lookup always gives one entry, so a shorter set repeats its last.
    fn set(&mut self, key: &str, common: &Value, values: &[&Value]) -> Option<Value> {
        let longest = values.iter().chain([&common]).map(|value| items(value).len()).max()?;
        let padded = |value: &Value| {
            let entries = items(value).iter().chain(std::iter::repeat(items(value).last()?));
            Some(Value::Array(entries.take(longest).cloned().collect()))
        };
        let values: Vec<Value> = values.iter().map(|value| padded(value)).collect::<Option<_>>()?;
        self.merged(key, &padded(common)?, &values.iter().collect::<Vec<_>>())
    }

    /// Only as text can `set_env` look up which variables there are: tox spells a table as `NAME=value` lines.
    fn variables(&mut self, common: &[(String, Item)], values: &[&Value]) -> Option<Value> {
        let mut lines = Vec::new();
        for (name, item) in common {
            let own: Vec<&Value> = values.iter().map(|value| variable(value, name)).collect::<Option<_>>()?;
            own.iter().chain([&&item.value]).all(|value| fits_a_line(name, value)).then_some(())?;
            lines.push(match self.merged(name, &item.value, &own)? {
                Value::Plain(lookup) => format!("{name}={lookup}"),
                same => format!("{name}={}", self.encoded(same.as_text()?)),
            });
        }
        let key = self.keys.take("set_env");
        for ((value, rows), &origin) in values.iter().zip(&mut self.rows).zip(&self.origins) {
            let Value::Fields(fields) = value else { return None };
            let is_extra = |(name, _): &&(String, Item)| common.iter().all(|(other, _)| other != name);
            let extra: Vec<(String, Item)> = fields.iter().filter(is_extra).cloned().collect();
            extra.iter().all(|(name, item)| fits_a_line(name, &item.value)).then_some(())?;
            rows.extend((!extra.is_empty()).then(|| Row::new(&key, Value::Fields(extra), origin)));
        }
        lines.push(self.spelt(&key, ""));
        Some(Value::Plain(lines.join("\n") + "\n"))
    }

    /// Values of one shape, which differ only in their strings.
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
        // What every name has stays in the list. The rest of each name's lines follow it, by lookup.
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
        // A default is one line, so each line that only other names get takes a lookup. The first has the extras too.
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
        let default = self.encoded(default);
        (!default.contains("{[")).then(|| Value::Plain(self.spelt(&key, &default)))
    }

    fn encoded(&self, text: &Text) -> String {
        Encoder { root: self.root, needs_backslash: false }.encode(text)
    }

    fn spelt(&self, key: &str, default: &str) -> String {
        let table = self.root.iter().chain([&self.table]).copied().collect::<Vec<_>>().join(".");
        format!("{{[{table}.{{env_name}}]{key}:{default}}}")
    }
}

/// Whether `NAME=value` gives the variable this value in every release. They trim the line and cut it at `;`. The
/// floor scan does not look for the interpreter's paths in such a text, so those are kept out.
fn fits_a_line(name: &str, value: &Value) -> bool {
    let needs_interpreter = |part: &&Part| matches!(part, Part::Setting(name) if substitution::find(name).is_some_and(|row| row.needs_interpreter));
    name != "file"
        && name.chars().all(is_key_char)
        && value.as_text().is_some_and(|text| {
            needs_no_escape(text, ";#\n\r") && text.trimmed() == *text && !text.walk().iter().any(needs_interpreter)
        })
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
