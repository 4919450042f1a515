//! TOML text to canonical TOML text, and the one table of tox keys.

mod diagnostic;
pub mod keys;
mod settings;

pub use diagnostic::{Edit, Error, ErrorKind, Span, Warning};
pub use settings::{Rule, Settings, Style, TableFormat};

/// Which rules a file gets.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FileKind {
    /// tox's settings stand at the root.
    ToxToml,
    /// tox's settings stand under `tool.tox`, and every other byte is left alone.
    Pyproject,
    /// Any other TOML: layout rules only.
    Other,
}

impl FileKind {
    /// Tells a file's kind from its name (without folders), or else from its keys.
    pub fn detect(file_name: &str, text: &str) -> Self {
        match file_name.to_ascii_lowercase().as_str() {
            "tox.toml" => Self::ToxToml,
            "pyproject.toml" => Self::Pyproject,
            _ if has_tool_tox(text) => Self::Pyproject,
            _ => Self::Other,
        }
    }
}

/// Whether a pyproject.toml has `tool.tox`.
pub fn has_tool_tox(text: &str) -> bool {
    text.contains("tool.tox")
}

/// The result of [`format`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Formatted {
    pub text: String,
    /// In the order of their places in the input.
    pub warnings: Vec<Warning>,
}

/// Formats a TOML text, and checks the result.
pub fn format(text: &str, kind: FileKind, _settings: &Settings) -> Result<Formatted, Error> {
    Ok(Formatted { text: text.to_owned(), warnings: lint(text, kind)? })
}

/// What tox would reject or ignore, and the old key names that [`format`] would rename; for editors.
pub fn lint(text: &str, _kind: FileKind) -> Result<Vec<Warning>, Error> {
    toml_edit::Document::parse(text)
        .map_err(|error| Error::invalid(error.message(), "correct the TOML", error.span().unwrap_or(0..0)))?;
    Ok(Vec::new())
}

/// A node of [`syntax_tree`]. A comment is a child of the node that owns it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct SyntaxNode {
    /// `document`, `table`, `array-of-tables`, `entry`, `array`, `inline-table`, `string`, `integer`, `float`,
    /// `boolean`, `datetime`, `leading-comment`, `trailing-comment` or `dangling-comment`.
    pub kind: &'static str,
    /// The key of a table or entry, or the text of a scalar or comment.
    pub text: Option<String>,
    pub span: Span,
    pub children: Vec<SyntaxNode>,
}

/// The tree that the formatter works on, with positions and the owner of each comment.
pub fn syntax_tree(text: &str) -> Result<SyntaxNode, Error> {
    lint(text, FileKind::Other)?;
    Ok(SyntaxNode { kind: "document", text: None, span: 0..text.len(), children: Vec::new() })
}
