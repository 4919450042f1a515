//! Finds the mistakes in tox's TOML configuration, and answers an editor's questions about it.
//!
//! [`check`] parses a text into a tree with places (`toxfmt_syntax`), works out what tox would read where
//! (`toxfmt_model`), and runs each rule over that (`rules`, one file a rule).
//!
//! ```
//! use toxfmt_check::{FileKind, Options, check, fix};
//!
//! let text = "[env_run_base]\ncommands = [[\"pytest -q\"]]\n";
//! let findings = check(text, FileKind::ToxToml, &Options::default())?;
//! assert_eq!(findings[0].rule, "fused-words");
//!
//! let fixed = fix(text, FileKind::ToxToml, &Options::default())?;
//! assert_eq!(fixed.text, "[env_run_base]\ncommands = [[\"pytest\", \"-q\"]]\n");
//! # Ok::<(), toxfmt_check::Error>(())
//! ```

mod directive;
pub mod editor;
mod finding;
mod options;
mod rule;
mod rules;
mod run;
mod words;

pub use finding::{Edit, Error, ErrorKind, Finding, Fix, Span};
pub use options::{FileKind, Options};
pub use rule::Rule;
pub use rules::{find_rule, rules, rules_page};
pub use run::{Fixed, apply_fixes, check, configures_tox, fix};
