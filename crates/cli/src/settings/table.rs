//! The one table of settings. It drives the flags, the reader of settings files, `toxfmt config` and the schema.

use toxfmt_format::{Rule, Settings};

use super::field::Field;

#[derive(Debug)]
pub(crate) struct FormatSetting {
    pub(crate) name: &'static str,
    /// The flag, then its other spellings.
    pub(crate) flags: &'static [&'static str],
    pub(crate) help: &'static str,
    pub(crate) field: Field,
    /// Copies the value into a rule, for a setting that can differ from key to key.
    pub(crate) scope: Option<fn(&mut Rule, Settings)>,
}

impl FormatSetting {
    const fn new(name: &'static str, flags: &'static [&'static str], field: Field, help: &'static str) -> Self {
        Self { name, flags, help, field, scope: None }
    }

    const fn scoped(mut self, scope: fn(&mut Rule, Settings)) -> Self {
        self.scope = Some(scope);
        self
    }

    /// Whether both say the same thing, as `indent` and `indent_string` do.
    pub(crate) fn overlaps(&self, other: &Self) -> bool {
        self.name == other.name || self.field.is_indent() && other.field.is_indent()
    }
}

pub(crate) fn find(name: &str) -> Option<&'static FormatSetting> {
    SETTINGS.iter().find(|setting| setting.name == name)
}

pub(super) const STYLE: &FormatSetting = &SETTINGS[0];

#[rustfmt::skip]
pub(crate) static SETTINGS: [FormatSetting; 17] = [
    FormatSetting::new("style", &["style"], Field::Style,
        "The overall look; tox-toml-fmt gives that tool's"),
    FormatSetting::new("column_width", &["column-width", "line-width"], Field::Count(|s| &mut s.column_width),
        "Where arrays break and strings wrap, in display columns")
        .scoped(|rule, s| rule.column_width = Some(s.column_width)),
    FormatSetting::new("indent", &["indent"], Field::IndentWidth,
        "Spaces per level")
        .scoped(|rule, s| rule.indent = Some(s.indent)),
    FormatSetting::new("indent_string", &["indent-string"], Field::IndentString,
        "One level of indentation, as spaces or tabs")
        .scoped(|rule, s| rule.indent = Some(s.indent)),
    FormatSetting::new("pack_arrays", &["pack-arrays", "no-pack-arrays"], Field::Packing,
        "Put several words on each line of a long command; auto does so where you did"),
    FormatSetting::new("table_format", &["table-format"], Field::TableFormat,
        "Sub-tables as dotted keys (short) or under headers (long)"),
    FormatSetting::new("expand_tables", &["expand-tables"], Field::Patterns(|s| &mut s.expand_tables),
        "Tables that always get a header"),
    FormatSetting::new("collapse_tables", &["collapse-tables"], Field::Patterns(|s| &mut s.collapse_tables),
        "Tables that always become dotted keys"),
    FormatSetting::new("skip_wrap_for_keys", &["skip-wrap-for-keys"], Field::Patterns(|s| &mut s.skip_wrap_for_keys),
        "Patterns of keys whose strings never wrap"),
    FormatSetting::new("pin_envs", &["pin-env", "pin-envs"], Field::Names(|s| &mut s.pin_envs),
        "Environments that lead env_list, in this order"),
    FormatSetting::new("sub_table_spacing", &["sub-table-spacing"], Field::Spacing(|s| &mut s.sub_table_spacing),
        "Blank lines before a sub-table's header"),
    FormatSetting::new("separate_root_table", &["separate-root-table"], Field::Spacing(|s| &mut s.separate_root_table),
        "Blank lines before any other header"),
    FormatSetting::new("sort_env_list", &["sort-env-list", "no-sort-env-list"], Field::Switch(|s| &mut s.sort_env_list),
        "Sort env_list, which is tox's run order"),
    FormatSetting::new("upgrade_use_develop", &["upgrade-use-develop", "no-upgrade-use-develop"],
        Field::Switch(|s| &mut s.upgrade_use_develop),
        "Write use_develop = true as package = \"editable\""),
    FormatSetting::new("reorder_keys", &["reorder-keys", "no-reorder-keys"], Field::Switch(|s| &mut s.reorder_keys),
        "Sort keys within runs that no blank line divides")
        .scoped(|rule, s| rule.reorder_keys = Some(s.reorder_keys)),
    FormatSetting::new("reorder_arrays", &["reorder-arrays", "no-reorder-arrays"], Field::Switch(|s| &mut s.reorder_arrays),
        "Sort arrays within runs that no blank line divides")
        .scoped(|rule, s| rule.reorder_arrays = Some(s.reorder_arrays)),
    FormatSetting::new("inline_table_expand", &["inline-table-expand", "no-inline-table-expand"],
        Field::Switch(|s| &mut s.inline_table_expand),
        "Let an inline table that is too wide break at an array")
        .scoped(|rule, s| rule.inline_table_expand = Some(s.inline_table_expand)),
];

/// Taplo's options that toxfmt lacks.
pub(super) const TAPLO_ONLY: [&str; 17] = [
    "align_comments",
    "align_entries",
    "align_single_comments",
    "allowed_blank_lines",
    "array_auto_collapse",
    "array_auto_expand",
    "array_trailing_comma",
    "compact_arrays",
    "compact_entries",
    "compact_inline_tables",
    "crlf",
    "indent_entries",
    "indent_tables",
    "plugins",
    "reorder_inline_tables",
    "schema",
    "trailing_newline",
];
