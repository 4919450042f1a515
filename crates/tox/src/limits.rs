//! The documented limits, which keep time and memory in step with the input.

pub use toxfmt_syntax::limits::{MOST_BYTES, MOST_NESTING};

pub const MOST_NAMES: usize = 100_000;

/// The limit that an expansion would pass.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Limit {
    Names,
    Bytes,
}
