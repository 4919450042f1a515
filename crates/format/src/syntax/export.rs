//! The tree in a form for other programs.

use super::data::Data;
use super::document::{Recovery, parse};
use super::text::Text;
use super::tree::{Comment, Comments, Entry, Header, ScalarKind, Section, Value};
use crate::diagnostic::{Error, Span};

/// A node of [`syntax_tree`]. A comment is a child of the node that owns it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct SyntaxNode {
    /// `document`, `table`, `array-of-tables`, `entry`, `array`, `inline-table`, `string`, `integer`, `float`,
    /// `boolean`, `datetime`, `leading-comment`, `trailing-comment` or `dangling-comment`.
    pub kind: &'static str,
    /// The key of a table or entry, or the text of a scalar or comment, as written.
    pub text: Option<String>,
    pub span: Span,
    pub children: Vec<SyntaxNode>,
}

/// The tree that the formatter works on, with positions and the owner of each comment.
pub fn syntax_tree(text: &str) -> Result<SyntaxNode, Error> {
    let document = parse(text, Recovery::Fail)?;
    if let Some(conflict) = Data::of(&document).conflict {
        return Err(conflict.into());
    }
    let mut children = comments("leading-comment", &document.opening);
    for section in &document.sections {
        let mut body: Vec<_> = section.entries.iter().map(entry).collect();
        body.extend(comments("dangling-comment", &section.dangling));
        match section.header {
            Header::None => children.extend(body),
            Header::Table => children.push(table("table", section, body)),
            Header::ArrayOfTables => children.push(table("array-of-tables", section, body)),
        }
    }
    children.extend(comments("dangling-comment", &document.closing));
    Ok(SyntaxNode { kind: "document", text: None, span: 0..text.len(), children })
}

fn table(kind: &'static str, section: &Section, children: Vec<SyntaxNode>) -> SyntaxNode {
    let node = SyntaxNode { kind, text: Some(as_written(&section.path)), span: section.span.clone(), children };
    with_comments(node, &section.comments)
}

fn entry(entry: &Entry) -> SyntaxNode {
    let mut node = value(&entry.value);
    if !entry.keys.is_empty() {
        node =
            SyntaxNode { kind: "entry", text: Some(as_written(&entry.keys)), span: entry.span(), children: vec![node] };
    }
    with_comments(node, &entry.comments)
}

fn value(value: &Value) -> SyntaxNode {
    let (kind, text) = match value {
        Value::String(text) => ("string", Some(text.raw)),
        Value::Scalar(ScalarKind::Boolean, raw, _) => ("boolean", Some(*raw)),
        Value::Scalar(ScalarKind::Integer, raw, _) => ("integer", Some(*raw)),
        Value::Scalar(ScalarKind::Float, raw, _) => ("float", Some(*raw)),
        Value::Scalar(ScalarKind::Datetime, raw, _) => ("datetime", Some(*raw)),
        Value::Broken(raw, _) => ("broken", Some(*raw)),
        Value::Array(_) => ("array", None),
        Value::Table(_) => ("inline-table", None),
    };
    let mut children = Vec::new();
    if let Value::Array(list) | Value::Table(list) = value {
        children.extend(comments("dangling-comment", &list.opening));
        children.extend(list.entries.iter().map(entry));
        children.extend(comments("dangling-comment", &list.dangling));
    }
    SyntaxNode { kind, text: text.map(str::to_owned), span: value.span(), children }
}

fn with_comments(mut node: SyntaxNode, owned: &Comments) -> SyntaxNode {
    node.children.extend(comments("leading-comment", &owned.leading));
    node.children.extend(comments("trailing-comment", owned.trailing.as_deref()));
    node.children.sort_by_cached_key(|child| child.span.start);
    node
}

fn comments<'c>(kind: &'static str, comments: impl IntoIterator<Item = &'c Comment<'c>>) -> Vec<SyntaxNode> {
    let node = |comment: &Comment| SyntaxNode {
        kind,
        text: Some(comment.text.to_owned()),
        span: comment.span(),
        children: Vec::new(),
    };
    comments.into_iter().map(node).collect()
}

fn as_written(keys: &[Text]) -> String {
    keys.iter().map(|key| key.raw).collect::<Vec<_>>().join(".")
}
