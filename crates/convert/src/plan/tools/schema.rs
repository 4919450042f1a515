//! How a tool's INI settings are written as TOML.

pub(in crate::plan) struct Schema {
    /// Where a section goes. `None` if TOML has no place for it.
    pub(in crate::plan) table: fn(&str) -> Option<Table>,
    /// `None` if no TOML means the same.
    pub(in crate::plan) kind: fn(&Setting) -> Option<Kind>,
    /// Whether the tool reads a TOML string as it reads an INI value, so that a value which does not fit its kind can
    /// stay text.
    pub(in crate::plan) reads_text: bool,
    /// Whether its INI reader takes `%%` for `%`, and `%(key)s` for another value.
    pub(in crate::plan) interpolates: bool,
    /// Whether its INI reader ends a line at ` #` or ` ;`.
    pub(in crate::plan) has_inline_comments: bool,
    /// Whether its INI reader leaves the empty lines out of a value.
    pub(in crate::plan) drops_empty_lines: bool,
    /// Requirements that let it read TOML before Python 3.11, the usual one first. Empty if it always can.
    pub(in crate::plan) toml_support: &'static [&'static str],
}

pub(in crate::plan) enum Table {
    /// The keys below `tool`.
    Path(Vec<String>),
    /// One `[[tool.mypy.overrides]]`, for these modules.
    Override(Vec<String>),
}

pub(in crate::plan) struct Setting<'a> {
    pub(in crate::plan) section: &'a str,
    pub(in crate::plan) key: &'a str,
    pub(in crate::plan) value: &'a str,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::plan) enum Kind {
    Text,
    /// Text that is not interpolated.
    RawText,
    Bool,
    Integer,
    Number,
    List(Separator),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::plan) enum Separator {
    Lines,
    Commas,
    CommasOrLines,
    /// As a shell splits.
    Words,
}
