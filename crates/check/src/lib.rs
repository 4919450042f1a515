//! Finds the mistakes in tox's configuration, and answers an editor's questions about it.
//!
//! [`check`] parses a text into a tree with places (`toxfmt_syntax`), works out what tox would read where
//! (`toxfmt_model`), and runs each rule over that (`rules`, one file a rule). [`check_ini`] builds the same tree from
//! INI (`ini`), so the same rules serve it.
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
mod fixing;
mod ini;
mod notes;
mod options;
mod project;
mod report;
mod rule;
mod rules;
mod run;
mod wording;
mod words;

pub use finding::{Edit, Error, ErrorKind, Finding, Fix, Safety, Span};
pub use fixing::{Fixed, apply_fixes, fix, fix_ini};
#[doc(hidden)]
pub use notes::notes_that_say;
pub use options::{ALL_RULES, FileKind, IniKind, Options};
pub use rule::Rule;
pub use rules::{find_rule, rules, rules_page};
#[doc(hidden)]
pub use run::check_what_can_be;
pub use run::{check, check_ini, configures_tox, holds_ini, is_ini};
pub use toxfmt_tox::release::Release;
