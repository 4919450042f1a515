//! Hands the document to the model, for the few passes that must know what tox makes of it.
//!
//! This copies the tree, so a pass first makes sure by a cheap test that it has work to do.

use std::borrow::Cow;

use toxfmt_model::{FileKind, Layout};
use toxfmt_syntax::events::Scalar;
use toxfmt_syntax::{Form, Key, Node, TreeBuilder};

use crate::options::Options;
use crate::syntax::{Document, Entry, Header, Text, Value};

/// The data of a document as it stands now, with the places that its parts had in the input.
pub(super) struct Meaning<'d> {
    file: Node<'d>,
    kind: FileKind,
}

impl<'d> Meaning<'d> {
    /// A part that does not parse, or that defines a key again, is left out.
    pub(super) fn of(document: &'d Document, options: &Options) -> Self {
        let kind = if options.prefix().is_empty() { FileKind::ToxToml } else { FileKind::Pyproject };
        let mut tree = TreeBuilder::default();
        for section in &document.sections {
            // The formatter's paths start below `tool.tox`, and references start above it.
            let prefix = kind.prefix().iter().map(|&key| (Cow::Borrowed(key), 0..0));
            let path = prefix.chain(keys(&section.path)).collect();
            if tree.open(path, section.header == Header::ArrayOfTables, section.span.clone()).is_ok() {
                section.entries.iter().filter_map(entry).for_each(|(keys, node)| _ = tree.add(keys, node));
            }
        }
        Self { file: tree.finish(), kind }
    }

    /// `None` for a pyproject.toml without `tool.tox`.
    pub(super) fn layout(&self) -> Option<Layout<'_>> {
        Layout::new(&self.file, self.kind)
    }
}

/// One value as the model takes it; `None` if it does not parse.
pub(super) fn node<'d>(value: &'d Value) -> Option<Node<'d>> {
    let span = value.span();
    let value = match value {
        Value::String(text) => toxfmt_syntax::Value::String(Cow::Borrowed(text)),
        Value::Scalar(_, written, _) => Scalar::parse_bare(written).ok()?.into_value(),
        Value::Array(list) => {
            toxfmt_syntax::Value::Array(list.entries.iter().filter_map(|item| node(&item.value)).collect())
        }
        Value::Table(list) => {
            let mut table = Node::table(span, Form::Inline, []);
            list.entries.iter().filter_map(entry).for_each(|(keys, node)| _ = table.assign(keys, node));
            return Some(table);
        }
        Value::Broken(..) => return None,
    };
    Some(Node { span, value })
}

fn entry<'d>(entry: &'d Entry) -> Option<(Vec<Key<'d>>, Node<'d>)> {
    Some((keys(&entry.keys).collect(), node(&entry.value)?))
}

fn keys<'d>(keys: &'d [Text]) -> impl Iterator<Item = Key<'d>> {
    keys.iter().map(|key| (Cow::Borrowed(&**key), key.span.clone()))
}
