//! The values of TOML that stand for what INI says in other ways.

use std::borrow::Cow;

use toxfmt_syntax::{Form, Node, Value};

use super::file::{IniFile, Line};
use crate::finding::Span;

/// A key, its place and its value.
pub(super) type Field<'a> = (Cow<'a, str>, Span, Node<'a>);

pub(super) fn string<'a>(span: &Span, text: impl Into<Cow<'a, str>>) -> Node<'a> {
    Node { span: span.clone(), value: Value::String(text.into()) }
}

pub(super) fn list<'a>(span: &Span, items: Vec<Node<'a>>) -> Node<'a> {
    Node { span: span.clone(), value: Value::Array(items) }
}

pub(super) fn table<'a>(span: &Span, fields: impl IntoIterator<Item = (&'static str, Node<'a>)>) -> Node<'a> {
    Node::table(span.clone(), Form::Dotted, fields.into_iter().map(|(key, node)| (key.into(), span.clone(), node)))
}

/// A `ref` without a target: it fits any place, and a rule can tell nothing from it.
pub(super) fn unknown<'a>(span: &Span) -> Node<'a> {
    table(span, [("replace", string(span, "ref"))])
}

/// The items of a list that are there only where the condition of `line` holds.
pub(super) fn items_if<'a>(file: &IniFile<'a>, line: &Line<'a>, items: Vec<Node<'a>>) -> Vec<Node<'a>> {
    let span = file.place(line.code);
    let Some(condition) = condition(file, line) else { return items };
    let extend = Node { span: span.clone(), value: Value::Bool(true) };
    let fields = [("replace", string(&span, "if")), condition, ("then", list(&span, items)), ("extend", extend)];
    vec![table(&span, fields)]
}

/// A value that is there only where the condition of `line` holds.
pub(super) fn value_if<'a>(file: &IniFile<'a>, line: &Line<'a>, value: Node<'a>) -> Node<'a> {
    let span = file.place(line.code);
    let Some(condition) = condition(file, line) else { return value };
    table(&span, [("replace", string(&span, "if")), condition, ("then", value), ("else", unknown(&span))])
}

/// A value that is one of several. They are paired level by level, so that a long list makes no deep tree.
pub(super) fn one_of<'a>(span: &Span, mut values: Vec<Node<'a>>) -> Option<Node<'a>> {
    if values.len() <= 1 {
        return values.pop();
    }
    let second = values.split_off(values.len() / 2);
    let (then, otherwise) = one_of(span, values).zip(one_of(span, second))?;
    Some(table(span, [("replace", string(span, "if")), ("then", then), ("else", otherwise)]))
}

fn condition<'a>(file: &IniFile<'a>, line: &Line<'a>) -> Option<(&'static str, Node<'a>)> {
    let (written, guard) = line.condition.as_ref()?;
    Some(("condition", string(&file.place(written), guard.spelt())))
}
