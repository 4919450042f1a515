//! The TOML that a translation builds, and its text.

pub(crate) mod document;
pub(crate) mod value;

mod data;
mod strings;
mod write;

pub(crate) use data::data_of;
pub(crate) use strings::{UNTRANSLATED, is_verbatim};
pub(crate) use write::{Written, write};
