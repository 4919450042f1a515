//! The released items of `toxfmt_check`.

use std::fmt::Debug;
use std::ops::Range;

use toxfmt_check::{
    Edit, Error, ErrorKind, FileKind, Finding, Fix, Fixed, Options, Rule, Span, apply_fixes, check, configures_tox,
    editor, find_rule, fix, rules, rules_page,
};

fn call_editor_complete(text: &str, kind: FileKind, offset: usize) -> Vec<editor::Completion> {
    editor::complete(text, kind, offset)
}

fn call_editor_definition(text: &str, kind: FileKind, offset: usize) -> Option<Span> {
    editor::definition(text, kind, offset)
}

fn fields_of_editor_hover(this: editor::Hover) {
    let editor::Hover { span, markdown, .. } = this;
    let _: Span = span;
    let _: String = markdown;
}

fn traits_of_editor_hover(this: editor::Hover) -> impl Clone + Debug + Eq + Send + Sync {
    this
}

fn call_editor_hover(text: &str, kind: FileKind, offset: usize) -> Option<editor::Hover> {
    editor::hover(text, kind, offset)
}

fn fields_of_editor_completion(this: editor::Completion) {
    let editor::Completion { label, kind, documentation, span, text, .. } = this;
    let _: String = label;
    let _: editor::CompletionKind = kind;
    let _: String = documentation;
    let _: Span = span;
    let _: String = text;
}

fn traits_of_editor_completion(this: editor::Completion) -> impl Clone + Debug + Eq + Send + Sync {
    this
}

fn variants_of_editor_completion_kind(this: editor::CompletionKind) {
    match this {
        editor::CompletionKind::Key
        | editor::CompletionKind::Table
        | editor::CompletionKind::Value
        | editor::CompletionKind::Substitution
        | editor::CompletionKind::Environment => {}
    }
}

fn traits_of_editor_completion_kind(this: editor::CompletionKind) -> impl Copy + Debug + Eq + Send + Sync {
    this
}

fn fields_of_editor_symbol(this: editor::Symbol) {
    let editor::Symbol { name, kind, detail, span, name_span, children, .. } = this;
    let _: String = name;
    let _: editor::SymbolKind = kind;
    let _: Option<String> = detail;
    let _: Span = span;
    let _: Span = name_span;
    let _: Vec<editor::Symbol> = children;
}

fn traits_of_editor_symbol(this: editor::Symbol) -> impl Clone + Debug + Eq + Send + Sync {
    this
}

fn variants_of_editor_symbol_kind(this: editor::SymbolKind) {
    match this {
        editor::SymbolKind::Environment | editor::SymbolKind::Table | editor::SymbolKind::Key => {}
    }
}

fn traits_of_editor_symbol_kind(this: editor::SymbolKind) -> impl Copy + Debug + Eq + Send + Sync {
    this
}

fn call_editor_outline(text: &str, kind: FileKind) -> Vec<editor::Symbol> {
    editor::outline(text, kind)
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

fn fields_of_finding(this: Finding) {
    let Finding { rule, span, message, remedy, fix, .. } = this;
    let _: &'static str = rule;
    let _: Span = span;
    let _: String = message;
    let _: String = remedy;
    let _: Option<Fix> = fix;
}

fn traits_of_finding(this: Finding) -> impl Clone + Debug + Eq + Send + Sync {
    this
}

fn fields_of_fix(this: Fix) {
    let Fix { title, edits, .. } = this;
    let _: String = title;
    let _: Vec<Edit> = edits;
}

fn traits_of_fix(this: Fix) -> impl Clone + Debug + Eq + Send + Sync {
    this
}

fn alias_span(value: Span) -> Range<usize> {
    value
}

fn variants_of_file_kind(this: FileKind) {
    match this {
        FileKind::ToxToml | FileKind::Pyproject => {}
    }
}

fn traits_of_file_kind(this: FileKind) -> impl Copy + Debug + Eq + Send + Sync {
    this
}

fn fields_of_options(this: Options) {
    let Options { select, ignore, hidden_by, .. } = this;
    let _: Option<Vec<String>> = select;
    let _: Vec<String> = ignore;
    let _: Option<String> = hidden_by;
}

fn traits_of_options(this: Options) -> impl Clone + Debug + Default + Eq + Send + Sync {
    this
}

fn fields_of_rule(this: Rule) {
    let Rule { name, summary, explanation, mistake, remedy, has_fix, .. } = this;
    let _: &'static str = name;
    let _: &'static str = summary;
    let _: &'static str = explanation;
    let _: &'static str = mistake;
    let _: &'static str = remedy;
    let _: bool = has_fix;
}

fn call_rule_documentation(this: &Rule) -> String {
    Rule::documentation(this)
}

fn traits_of_rule(this: Rule) -> impl Debug + Send + Sync {
    this
}

fn call_find_rule(name: &str) -> Option<&'static Rule> {
    find_rule(name)
}

fn call_rules() -> impl Iterator<Item = &'static Rule> {
    rules()
}

fn call_rules_page() -> String {
    rules_page()
}

fn fields_of_fixed(this: Fixed) {
    let Fixed { text, count, remaining, .. } = this;
    let _: String = text;
    let _: usize = count;
    let _: Vec<Finding> = remaining;
}

fn traits_of_fixed(this: Fixed) -> impl Clone + Debug + Eq + Send + Sync {
    this
}

fn call_apply_fixes(text: &str, findings: &[Finding]) -> (String, usize) {
    apply_fixes(text, findings)
}

fn call_check(text: &str, kind: FileKind, options: &Options) -> Result<Vec<Finding>, Error> {
    check(text, kind, options)
}

fn call_configures_tox(pyproject: &str) -> bool {
    configures_tox(pyproject)
}

fn call_fix(text: &str, kind: FileKind, options: &Options) -> Result<Fixed, Error> {
    fix(text, kind, options)
}
