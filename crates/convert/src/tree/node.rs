//! A document as the tree that tox will read from it, which is what the model and the floors are asked about.

use std::borrow::Cow;
use std::collections::BTreeMap;

use toxfmt_model::matrix::{self, Allowance};
use toxfmt_syntax::{Form, Node, Value as Parsed};

use super::document::{Document, Row, Table};
use super::strings::Encoder;
use super::value::Value;

/// tox's root table, with the rows that are `wanted`, and with the tables `also` even if they have none.
pub(crate) fn root_node<'a>(
    document: &'a Document,
    wanted: impl Fn(&[String], &Row) -> bool,
    also: &[&'a str],
) -> Node<'a> {
    let mut root = Branch { rows: Vec::new(), tables: also.iter().map(|&name| (name, Branch::default())).collect() };
    for table in &document.tables {
        let branch = table.path.iter().fold(&mut root, |branch, key| branch.tables.entry(key).or_default());
        let rows = table.rows.iter().filter(|row| wanted(&table.path, row));
        branch.rows.extend(rows.map(|row| (row.key.as_str(), node_of(&row.value))));
    }
    root.into_node()
}

impl Table {
    /// The environments that an `[env_base.NAME]` declares, in tox's order.
    pub(crate) fn generated_names(&self) -> Vec<String> {
        let (Some(row), [_, stem]) = (self.row("factors"), self.path.as_slice()) else { return Vec::new() };
        let factors = node_of(&row.value);
        let groups = matrix::of_factors(&factors).ok();
        groups.and_then(|groups| Allowance::new().names(Some(stem), &groups)).unwrap_or_default()
    }
}

#[derive(Default)]
struct Branch<'a> {
    rows: Vec<(&'a str, Node<'a>)>,
    tables: BTreeMap<&'a str, Branch<'a>>,
}

impl<'a> Branch<'a> {
    fn into_node(self) -> Node<'a> {
        let tables = self.tables.into_iter().map(|(name, table)| (name, table.into_node()));
        table_node(self.rows.into_iter().chain(tables))
    }
}

pub(crate) fn table_node<'a>(entries: impl IntoIterator<Item = (impl Into<Cow<'a, str>>, Node<'a>)>) -> Node<'a> {
    Node::table(0..0, Form::Inline, entries.into_iter().map(|(key, node)| (key.into(), 0..0, node)))
}

pub(crate) fn node_of<'a>(value: &Value) -> Node<'a> {
    spread_or_not(value, false)
}

fn spread_or_not<'a>(value: &Value, extend: bool) -> Node<'a> {
    let leaf = |value| Node { span: 0..0, value };
    leaf(match value {
        Value::Bool(value) => Parsed::Bool(*value),
        Value::Number(digits) => digits.parse().map_or(Parsed::Float, Parsed::Integer),
        Value::Plain(text) => Parsed::String(text.clone().into()),
        Value::Text(text) => Parsed::String(Encoder { root: &[], needs_backslash: false }.encode(text).into()),
        Value::Array(items) => {
            Parsed::Array(items.iter().map(|item| spread_or_not(&item.value, item.extend)).collect())
        }
        table => {
            let entries = table.entries(&[]).into_iter().map(|(key, value)| (key.to_owned(), node_of(&value)));
            return table_node(entries.chain(extend.then(|| ("extend".to_owned(), leaf(Parsed::Bool(true))))));
        }
    })
}
