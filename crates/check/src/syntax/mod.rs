//! TOML text to a tree of values with their places. Knows nothing of tox.

mod parse;
mod spell;
mod statement;
mod tree;

pub(crate) use parse::{parse, parse_what_can_be};
pub(crate) use spell::{quoted, quoted_items, spelt_key};
pub(crate) use tree::{Document, Entry, Form, Newer, Node, NodeId, Value};
