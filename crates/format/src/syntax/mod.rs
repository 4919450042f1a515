//! The syntax tree, in which each comment belongs to a node, and the steps that build and check it.

mod data;
mod document;
mod export;
mod recover;
mod statement;
mod text;
mod tree;

pub(crate) use data::Data;
pub(crate) use document::{Recovery, parse};
pub use export::{SyntaxNode, syntax_tree};
pub(crate) use text::Text;
pub(crate) use toxfmt_syntax::is_bare_key;
pub(crate) use tree::{Comment, Comments, Document, Entry, Header, List, ScalarKind, Section, Value, dotted};
