//! Reads INI text as Python's `ConfigParser(interpolation=None)` does, and keeps comments and positions.

mod document;
mod error;
mod parse;

pub use document::{Comment, Entry, Ini, Section, Span, ValueLine};
pub use error::{Error, ErrorKind};
pub use parse::parse;
