//! The documented limits, which keep time and memory in step with the input.

pub const MOST_NAMES: usize = 100_000;
pub const MOST_NESTING: usize = 80;
pub const MOST_BYTES: usize = 16 << 20;

/// The limit that an expansion would pass.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Limit {
    Names,
    Bytes,
}
