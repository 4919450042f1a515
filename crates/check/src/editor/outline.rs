//! The tables of a file, with their keys.

use toxfmt_model::Layout;
use toxfmt_syntax::{self as syntax, Entry, Form};

use crate::finding::Span;
use crate::options::FileKind;

#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Symbol {
    pub name: String,
    pub kind: SymbolKind,
    /// An environment's `description`.
    pub detail: Option<String>,
    /// All of it, with its children.
    pub span: Span,
    pub name_span: Span,
    pub children: Vec<Symbol>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SymbolKind {
    Environment,
    Table,
    Key,
}

/// The keys and tables of tox's root table, with each environment as a table of its own, in the order of the text.
pub fn outline(text: &str, kind: FileKind) -> Vec<Symbol> {
    let document = syntax::parse_what_can_be(text);
    let Some(layout) = Layout::new(&document.root, kind) else { return Vec::new() };
    let mut symbols = Vec::new();
    for entry in layout.root.entries() {
        match (&*entry.key, entry.node.form()) {
            (group @ ("env" | "env_base"), Some(_)) => {
                let environments = entry.node.entries().iter();
                symbols.extend(
                    environments.map(|inner| table(format!("{group}.{}", inner.key), SymbolKind::Environment, inner)),
                );
            }
            (name, Some(Form::Header | Form::Implied)) => {
                symbols.push(table(name.to_owned(), SymbolKind::Table, entry))
            }
            _ => symbols.push(key(entry)),
        }
    }
    symbols.sort_by_cached_key(|symbol| symbol.span.start);
    symbols
}

fn table(name: String, kind: SymbolKind, entry: &Entry) -> Symbol {
    let (detail, children) =
        (entry.node.get_str("description").map(str::to_owned), entry.node.entries().iter().map(key).collect());
    Symbol { name, kind, detail, children, ..key(entry) }
}

fn key(entry: &Entry) -> Symbol {
    // The protocol forbids a blank name.
    let name = if entry.key.trim().is_empty() { syntax::quoted(&entry.key) } else { entry.key.to_string() };
    let (span, name_span) = (extent(entry), entry.key_span.clone());
    Symbol { name, kind: SymbolKind::Key, detail: None, span, name_span, children: Vec::new() }
}

fn extent(Entry { key_span, node, .. }: &Entry) -> Span {
    let parts = node.entries().iter().map(extent).chain([node.span.clone()]);
    parts.fold(key_span.clone(), |all, part| all.start.min(part.start)..all.end.max(part.end))
}
