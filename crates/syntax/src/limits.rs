//! The documented limits on a text, which keep time and memory in step with it.

pub const MOST_BYTES: usize = 16 << 20;
pub const MOST_NESTING: usize = 80;
