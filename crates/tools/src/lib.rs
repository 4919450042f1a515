//! Internal to toxfmt: its interface may change in any release.
//!
//! The other tools that keep their settings in a tox.ini. [`TOOLS`] has the facts: each tool's sections, files,
//! options and TOML types. [`moving`] works out where a tool's sections can go with the same effect, and their text
//! there. Nothing here asks a question or words a note.

mod known;
pub mod moving;
pub mod names;
pub mod text;

pub use known::{
    Reader, TOOLS, Tool, files, homes, is_other_tools_section, named_in, reader_at, reader_of, reads_only_ini,
    signed_by,
};
