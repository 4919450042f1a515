//! What a caller can choose.

/// How to format one file. Start from [`Settings::default`] or [`Settings::for_style`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settings {
    pub style: Style,
    /// Where arrays break and strings wrap, in display columns.
    pub column_width: usize,
    /// One level of indentation: spaces or tabs.
    pub indent: String,
    pub table_format: TableFormat,
    pub pack_arrays: Packing,
    /// Patterns of tables that get a header whatever `table_format` says.
    pub expand_tables: Vec<String>,
    /// Patterns of tables that become dotted keys whatever `table_format` says. They win over `expand_tables`.
    pub collapse_tables: Vec<String>,
    /// Patterns of keys whose strings never wrap.
    pub skip_wrap_for_keys: Vec<String>,
    /// Environments that lead `env_list`, in this order.
    pub pin_envs: Vec<String>,
    /// The number of blank lines before a sub-table's header.
    pub sub_table_spacing: usize,
    /// The number of blank lines before any other header.
    pub separate_root_table: usize,
    pub sort_env_list: bool,
    pub upgrade_use_develop: bool,
    /// Sort keys within runs that no blank line divides, where tox gives their order no meaning.
    pub reorder_keys: bool,
    /// Sort arrays within runs that no blank line divides, where tox gives their order no meaning.
    pub reorder_arrays: bool,
    /// Whether an inline table that is too wide may break at an array inside it.
    pub inline_table_expand: bool,
    /// The scoped rules that apply to this file. Later rules win.
    pub rules: Vec<Rule>,
    /// Format what parses, and leave the rest byte for byte.
    pub tolerate_parsing_errors: bool,
    /// Do not format the output again to check that it is stable.
    pub skip_idempotence: bool,
}

/// Settings for a part of a file, in the shape of Taplo's `[[rule]]`. `None` keeps the weaker value.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rule {
    /// Globs over dotted paths. The rule covers all that is at or below them, or the whole file if there are none.
    pub keys: Vec<String>,
    pub column_width: Option<usize>,
    pub indent: Option<String>,
    pub reorder_keys: Option<bool>,
    pub reorder_arrays: Option<bool>,
    pub inline_table_expand: Option<bool>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Style {
    #[default]
    Default,
    /// The look of tox-toml-fmt 1.11.
    ToxTomlFmt,
}

/// How the tables inside an environment are written.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum TableFormat {
    /// As dotted keys.
    #[default]
    Short,
    /// Under headers of their own.
    Long,
}

/// When the words of a command, or names whose order is kept, share lines in an array that takes several.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Packing {
    /// If the array takes several lines already, and one of them holds more than one item.
    #[default]
    Auto,
    /// Also if the array is on one line that is too wide.
    Always,
    Never,
}

impl Settings {
    /// The defaults of a style.
    pub fn for_style(style: Style) -> Self {
        Self {
            style,
            column_width: 120,
            indent: "  ".to_owned(),
            table_format: TableFormat::Short,
            pack_arrays: Packing::Auto,
            expand_tables: Vec::new(),
            collapse_tables: Vec::new(),
            skip_wrap_for_keys: Vec::new(),
            pin_envs: Vec::new(),
            sub_table_spacing: usize::from(style == Style::Default),
            separate_root_table: 1,
            sort_env_list: true,
            upgrade_use_develop: true,
            reorder_keys: false,
            reorder_arrays: false,
            inline_table_expand: true,
            rules: Vec::new(),
            tolerate_parsing_errors: false,
            skip_idempotence: false,
        }
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self::for_style(Style::Default)
    }
}
