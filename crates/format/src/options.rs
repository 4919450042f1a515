//! The settings that hold at one place in a file, once patterns and scoped rules are applied.

use toxfmt_tox::tables::Table;
use wildmatch::WildMatch;

use crate::kind::FileKind;
use crate::settings::{Rule, Settings, Style, TableFormat};
use crate::syntax::Text;

pub(crate) struct Options<'s> {
    pub settings: &'s Settings,
    pub kind: FileKind,
    rules: Vec<(Patterns, &'s Rule)>,
    expand_tables: Patterns,
    collapse_tables: Patterns,
    skip_wrap_for_keys: Patterns,
}

/// The settings that can differ from key to key.
#[derive(Clone, Copy)]
pub(crate) struct Local<'s> {
    pub column_width: usize,
    pub indent: &'s str,
    pub reorder_keys: bool,
    pub reorder_arrays: bool,
    pub inline_table_expand: bool,
    pub wrap_strings: bool,
}

impl<'s> Options<'s> {
    pub(crate) fn new(settings: &'s Settings, kind: FileKind) -> Self {
        Self {
            settings,
            kind,
            rules: settings.rules.iter().map(|rule| (Patterns::at_or_below(&rule.keys), rule)).collect(),
            expand_tables: Patterns::exactly(&settings.expand_tables),
            collapse_tables: Patterns::exactly(&settings.collapse_tables),
            skip_wrap_for_keys: Patterns::at_or_below(&settings.skip_wrap_for_keys),
        }
    }

    /// Whether the file is to look as tox-toml-fmt would have it.
    pub(crate) fn mimics(&self) -> bool {
        self.settings.style == Style::ToxTomlFmt
    }

    /// The keys above tox's root table, which paths in the tree leave out.
    pub(crate) fn prefix(&self) -> &'static [&'static str] {
        if self.kind == FileKind::Pyproject { toxfmt_tox::tables::IN_PYPROJECT } else { &[] }
    }

    /// The settings for `keys` in the table at `table`.
    pub(crate) fn at(&self, table: &[Text], keys: &[Text]) -> Local<'s> {
        let settings = self.settings;
        let mut local = Local {
            column_width: settings.column_width,
            indent: &settings.indent,
            reorder_keys: settings.reorder_keys,
            reorder_arrays: settings.reorder_arrays,
            inline_table_expand: settings.inline_table_expand,
            wrap_strings: !self.matches(&self.skip_wrap_for_keys, table, keys),
        };
        for (patterns, rule) in &self.rules {
            if rule.keys.is_empty() || self.matches(patterns, table, keys) {
                local.column_width = rule.column_width.unwrap_or(local.column_width);
                local.indent = rule.indent.as_deref().unwrap_or(local.indent);
                local.reorder_keys = rule.reorder_keys.unwrap_or(local.reorder_keys);
                local.reorder_arrays = rule.reorder_arrays.unwrap_or(local.reorder_arrays);
                local.inline_table_expand = rule.inline_table_expand.unwrap_or(local.inline_table_expand);
            }
        }
        local
    }

    /// Whether `expand_tables` gives a table a header or `collapse_tables` takes it away, if either names it.
    pub(crate) fn forces_header(&self, table: &[Text]) -> Option<bool> {
        match self.matches(&self.collapse_tables, table, &[]) {
            true => Some(false),
            false => self.matches(&self.expand_tables, table, &[]).then_some(true),
        }
    }

    /// The blank lines that the settings put between the tables at two paths.
    pub(crate) fn spacing(&self, previous: &[Text], path: &[Text]) -> usize {
        let settings = self.settings;
        let family = match self.kind {
            FileKind::Other => 1,
            FileKind::ToxToml | FileKind::Pyproject => Table::of(path).depth().max(1),
        };
        let is_sub_table = path.len() > family && previous.starts_with(&path[..family]);
        // tox-toml-fmt knows sub-tables only in the long format, and counts no repeated `[[table]]` among them.
        let is_sub_table =
            is_sub_table && (!self.mimics() || (settings.table_format == TableFormat::Long && previous != path));
        if is_sub_table { settings.sub_table_spacing } else { settings.separate_root_table }
    }

    /// In pyproject.toml a pattern may start with `tool.tox` or leave it out.
    fn matches(&self, patterns: &Patterns, table: &[Text], keys: &[Text]) -> bool {
        if patterns.0.is_empty() {
            return false;
        }
        let own = table.iter().chain(keys).map(|key| &**key);
        let parts: Vec<&str> = self.prefix().iter().copied().chain(own).collect();
        let paths = [parts.join("."), parts[self.prefix().len()..].join(".")];
        patterns.0.iter().any(|pattern| paths.iter().any(|path| pattern.matches(path)))
    }
}

/// Globs over dotted paths, in which `*` also matches dots. Quotes around a key are optional.
struct Patterns(Vec<WildMatch>);

impl Patterns {
    fn exactly(globs: &[String]) -> Self {
        Self(globs.iter().map(|glob| WildMatch::new(&glob.replace(['"', '\''], ""))).collect())
    }

    fn at_or_below(globs: &[String]) -> Self {
        Self::exactly(&globs.iter().flat_map(|glob| [glob.clone(), format!("{glob}.*")]).collect::<Vec<_>>())
    }
}
