//! TOML text to a tree of values with their places. Knows nothing of tox.
//!
//! This crate is internal to toxfmt. Only what the other crates re-export is stable.

mod builder;
mod comments;
mod edit;
mod error;
pub mod events;
mod invisible;
pub mod limits;
mod offsets;
mod parse;
mod spell;
mod statement;
mod tree;

pub use builder::{Key, TreeBuilder};
pub use comments::comments;
pub use edit::{Edit, Span};
pub use error::{Error, ErrorKind, code};
pub use invisible::invisible_name;
pub use offsets::StringOffsets;
pub use parse::{parse, parse_what_can_be};
pub use spell::{is_bare_key, quoted, quoted_items, spelt_key};
pub use tree::{Document, Entry, Form, Newer, Node, NodeId, Table, Value};
