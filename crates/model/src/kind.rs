//! The two files in which tox reads TOML.

/// Where tox's settings stand.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FileKind {
    /// At the root.
    ToxToml,
    /// Under `tool.tox`.
    Pyproject,
}

impl FileKind {
    /// The keys from the top of the file to tox's root table.
    pub fn prefix(self) -> &'static [&'static str] {
        if self == Self::Pyproject { toxfmt_tox::tables::IN_PYPROJECT } else { &[] }
    }
}
