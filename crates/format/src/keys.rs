//! The table of tox keys.

pub use toxfmt_tox::keys::{Key, Scope, ValueType, all, find, position, suggest};
