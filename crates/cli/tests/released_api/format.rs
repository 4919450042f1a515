//! The released items of `toxfmt_format`.

use std::fmt::Debug;
use std::ops::Range;

use toxfmt_format::{
    Edit, Error, ErrorKind, FileKind, Formatted, Packing, Rule, Settings, Span, Style, SyntaxNode, TableFormat,
    Warning, format, has_tool_tox, keys, lint, syntax_tree,
};

fn alias_keys_key(value: keys::Key) -> toxfmt_tox::keys::Key {
    value
}

fn alias_keys_scope(value: keys::Scope) -> toxfmt_tox::keys::Scope {
    value
}

fn alias_keys_value_type(value: keys::ValueType) -> toxfmt_tox::keys::ValueType {
    value
}

fn call_keys_all(scope: toxfmt_tox::keys::Scope) -> impl Iterator<Item = &'static toxfmt_tox::keys::Key> {
    keys::all(scope)
}

fn call_keys_find(scope: toxfmt_tox::keys::Scope, name_or_alias: &str) -> Option<&'static toxfmt_tox::keys::Key> {
    keys::find(scope, name_or_alias)
}

fn call_keys_position(scope: toxfmt_tox::keys::Scope, name_or_alias: &str) -> Option<usize> {
    keys::position(scope, name_or_alias)
}

fn call_keys_suggest(scope: toxfmt_tox::keys::Scope, typo: &str) -> Option<&'static toxfmt_tox::keys::Key> {
    keys::suggest(scope, typo)
}

fn fields_of_edit(this: Edit) {
    let Edit { span, replacement, .. } = this;
    let _: Span = span;
    let _: String = replacement;
}

fn traits_of_edit(this: Edit) -> impl Clone + Debug + Eq + Send + Sync {
    this
}

fn fields_of_error(this: Error) {
    let Error { kind, message, remedy, span, .. } = this;
    let _: ErrorKind = kind;
    let _: String = message;
    let _: String = remedy;
    let _: Option<Span> = span;
}

fn traits_of_error(this: Error) -> impl Clone + Eq + Send + Sync + std::error::Error {
    this
}

fn variants_of_error_kind(this: ErrorKind) {
    match this {
        ErrorKind::Invalid | ErrorKind::Limit | ErrorKind::Bug => {}
    }
}

fn traits_of_error_kind(this: ErrorKind) -> impl Copy + Debug + Eq + Send + Sync {
    this
}

fn alias_span(value: Span) -> Range<usize> {
    value
}

fn fields_of_warning(this: Warning) {
    let Warning { code, message, remedy, span, fix, .. } = this;
    let _: &'static str = code;
    let _: String = message;
    let _: String = remedy;
    let _: Span = span;
    let _: Option<Edit> = fix;
}

fn traits_of_warning(this: Warning) -> impl Clone + Debug + Eq + Send + Sync {
    this
}

fn variants_of_file_kind(this: FileKind) {
    match this {
        FileKind::ToxToml | FileKind::Pyproject | FileKind::Other => {}
    }
}

fn call_file_kind_detect(file_name: &str, text: &str) -> FileKind {
    FileKind::detect(file_name, text)
}

fn traits_of_file_kind(this: FileKind) -> impl Copy + Debug + Eq + Send + Sync {
    this
}

fn call_has_tool_tox(text: &str) -> bool {
    has_tool_tox(text)
}

fn fields_of_formatted(this: Formatted) {
    let Formatted { text, warnings, .. } = this;
    let _: String = text;
    let _: Vec<Warning> = warnings;
}

fn traits_of_formatted(this: Formatted) -> impl Clone + Debug + Eq + Send + Sync {
    this
}

fn call_format(text: &str, kind: FileKind, settings: &Settings) -> Result<Formatted, Error> {
    format(text, kind, settings)
}

fn call_lint(text: &str, kind: FileKind) -> Result<Vec<Warning>, Error> {
    lint(text, kind)
}

fn variants_of_packing(this: Packing) {
    match this {
        Packing::Auto | Packing::Always | Packing::Never => {}
    }
}

fn traits_of_packing(this: Packing) -> impl Copy + Debug + Default + Eq + Send + Sync {
    this
}

fn fields_of_rule(this: Rule) {
    let Rule { keys, column_width, indent, reorder_keys, reorder_arrays, inline_table_expand, .. } = this;
    let _: Vec<String> = keys;
    let _: Option<usize> = column_width;
    let _: Option<String> = indent;
    let _: Option<bool> = reorder_keys;
    let _: Option<bool> = reorder_arrays;
    let _: Option<bool> = inline_table_expand;
}

fn traits_of_rule(this: Rule) -> impl Clone + Debug + Default + Eq + Send + Sync {
    this
}

fn fields_of_settings(this: Settings) {
    let Settings {
        style,
        column_width,
        indent,
        table_format,
        pack_arrays,
        expand_tables,
        collapse_tables,
        skip_wrap_for_keys,
        pin_envs,
        sub_table_spacing,
        separate_root_table,
        sort_env_list,
        upgrade_use_develop,
        reorder_keys,
        reorder_arrays,
        inline_table_expand,
        rules,
        tolerate_parsing_errors,
        skip_idempotence,
        ..
    } = this;
    let _: Style = style;
    let _: usize = column_width;
    let _: String = indent;
    let _: TableFormat = table_format;
    let _: Packing = pack_arrays;
    let _: Vec<String> = expand_tables;
    let _: Vec<String> = collapse_tables;
    let _: Vec<String> = skip_wrap_for_keys;
    let _: Vec<String> = pin_envs;
    let _: usize = sub_table_spacing;
    let _: usize = separate_root_table;
    let _: bool = sort_env_list;
    let _: bool = upgrade_use_develop;
    let _: bool = reorder_keys;
    let _: bool = reorder_arrays;
    let _: bool = inline_table_expand;
    let _: Vec<Rule> = rules;
    let _: bool = tolerate_parsing_errors;
    let _: bool = skip_idempotence;
}

fn call_settings_for_style(style: Style) -> Settings {
    Settings::for_style(style)
}

fn traits_of_settings(this: Settings) -> impl Clone + Debug + Default + Eq + Send + Sync {
    this
}

fn variants_of_style(this: Style) {
    match this {
        Style::Default | Style::ToxTomlFmt => {}
    }
}

fn traits_of_style(this: Style) -> impl Copy + Debug + Default + Eq + Send + Sync {
    this
}

fn variants_of_table_format(this: TableFormat) {
    match this {
        TableFormat::Short | TableFormat::Long => {}
    }
}

fn traits_of_table_format(this: TableFormat) -> impl Copy + Debug + Default + Eq + Send + Sync {
    this
}

fn fields_of_syntax_node(this: SyntaxNode) {
    let SyntaxNode { kind, text, span, children, .. } = this;
    let _: &'static str = kind;
    let _: Option<String> = text;
    let _: Span = span;
    let _: Vec<SyntaxNode> = children;
}

fn traits_of_syntax_node(this: SyntaxNode) -> impl Clone + Debug + Eq + Send + Sync {
    this
}

fn call_syntax_tree(text: &str) -> Result<SyntaxNode, Error> {
    syntax_tree(text)
}
