//! Internal to toxfmt: its interface may change in any release.
//!
//! Reads shell text into a tree, and finds the program that a list of words starts. It runs and expands nothing.
//!
//! Every literal is a range of the text, so that a caller can edit one name inside quotes. A line that cannot be parsed
//! costs only that line, and nesting is limited.

mod compound;
mod launch;
mod parser;
#[cfg(test)]
mod tests;
mod tree;
mod words;

pub use launch::{Launch, Launcher, Step, launch, program_name, script_index};
pub use parser::{Dialect, parse};
pub use tree::{Assignment, Command, Fault, Link, Operator, Piece, PieceKind, Redirection, Simple, Word};

/// A range of bytes in the text that was parsed.
pub type Span = std::ops::Range<usize>;
