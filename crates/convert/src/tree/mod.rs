//! The TOML that the later phases hand on: tables of values, in which tox's replacements are nodes and comments belong
//! to items.

pub(crate) mod document;
pub(crate) mod marks;
pub(crate) mod node;
pub(crate) mod strings;
pub(crate) mod tidy;
pub(crate) mod value;
pub(crate) mod width;
