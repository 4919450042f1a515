//! How a tool's INI settings are written as TOML.

pub(crate) struct Schema {
    /// Where a section goes. `None` if TOML has no place for it.
    pub(crate) table: fn(&str) -> Option<Table>,
    /// `None` if no TOML means the same.
    pub(crate) kind: fn(&IniValue) -> Option<ValueType>,
    /// Whether the tool reads a TOML string as it reads an INI value, so that a value which does not fit its kind can
    /// stay text.
    pub(crate) reads_text: bool,
    /// Whether its INI reader takes `%%` for `%`, and `%(key)s` for another value.
    pub(crate) interpolates: bool,
    /// Whether its INI reader ends a line at ` #` or ` ;`.
    pub(crate) has_inline_comments: bool,
    /// Whether its INI reader leaves the empty lines out of a value.
    pub(crate) drops_empty_lines: bool,
    /// Requirements that let it read TOML before Python 3.11, the usual one first. Empty if it always can.
    pub(crate) toml_support: &'static [&'static str],
}

pub(crate) enum Table {
    /// The keys below `tool`.
    Path(Vec<String>),
    /// One `[[tool.mypy.overrides]]`, for these modules.
    Override(Vec<String>),
}

pub(crate) struct IniValue<'a> {
    pub(crate) section: &'a str,
    pub(crate) key: &'a str,
    pub(crate) value: &'a str,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum ValueType {
    Text,
    /// Text that is not interpolated.
    RawText,
    Bool,
    Integer,
    Number,
    List(Separator),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Separator {
    Lines,
    Commas,
    CommasOrLines,
    CommasOrColons,
    /// As a shell splits.
    Words,
}
