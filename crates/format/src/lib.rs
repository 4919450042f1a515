//! TOML text to canonical TOML text.
//!
//! [`format`] parses a text into a tree in which each comment has an owner (`syntax`), runs a list of passes over it
//! (`passes`), prints it (`print`), and checks the result (`pipeline`).
//!
//! ```
//! use toxfmt_format::{FileKind, Settings, format};
//!
//! let formatted = format("envlist=['py312','py313']", FileKind::ToxToml, &Settings::default())?;
//! assert_eq!(formatted.text, "env_list = [\"py313\", \"py312\"]\n");
//! # Ok::<(), toxfmt_format::Error>(())
//! ```

mod diagnostic;
mod findings;
pub mod keys;
mod kind;
mod options;
mod passes;
mod pipeline;
mod print;
mod regions;
mod settings;
mod syntax;
mod table;

pub use diagnostic::{Edit, Error, ErrorKind, Span, Warning};
pub use kind::{FileKind, has_tool_tox};
pub use pipeline::{Formatted, format, lint};
pub use settings::{Packing, Rule, Settings, Style, TableFormat};
pub use syntax::{SyntaxNode, syntax_tree};
