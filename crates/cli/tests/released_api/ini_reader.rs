//! The released items of `toxfmt_ini_reader`.

use std::borrow::Cow;
use std::fmt::Debug;
use std::ops::Range;

use toxfmt_ini_reader::{Comment, Entry, Error, ErrorKind, Ini, Section, Span, ValueLine, parse};

fn fields_of_comment<'a>(this: Comment<'a>) {
    let Comment { text, span, blank_line_before, blank_line_after } = this;
    let _: &'a str = text;
    let _: Span = span;
    let _: bool = blank_line_before;
    let _: bool = blank_line_after;
}

fn traits_of_comment<'a>(this: Comment<'a>) -> impl Clone + Debug + Eq + Send + Sync {
    this
}

fn fields_of_entry<'a>(this: Entry<'a>) {
    let Entry { key, key_span, span, leading, lines, trailing } = this;
    let _: Cow<'a, str> = key;
    let _: Span = key_span;
    let _: Span = span;
    let _: Vec<Comment<'a>> = leading;
    let _: Vec<ValueLine<'a>> = lines;
    let _: Vec<Comment<'a>> = trailing;
}

fn call_entry_value(this: &Entry<'_>) -> String {
    Entry::value(this)
}

fn traits_of_entry<'a>(this: Entry<'a>) -> impl Clone + Debug + Eq + Send + Sync {
    this
}

fn fields_of_ini<'a>(this: Ini<'a>) {
    let Ini { text, opening, sections } = this;
    let _: &'a str = text;
    let _: Vec<Comment<'a>> = opening;
    let _: Vec<Section<'a>> = sections;
}

fn call_ini_section<'s, 'a>(this: &'s Ini<'a>, name: &str) -> Option<&'s Section<'a>> {
    Ini::section(this, name)
}

fn call_ini_defaults<'s, 'a>(this: &'s Ini<'a>) -> impl Iterator<Item = &'s Entry<'a>> {
    Ini::defaults(this)
}

fn traits_of_ini<'a>(this: Ini<'a>) -> impl Clone + Debug + Eq + Send + Sync {
    this
}

fn fields_of_section<'a>(this: Section<'a>) {
    let Section { name, header, span, leading, after_header, entries, trailing } = this;
    let _: &'a str = name;
    let _: Span = header;
    let _: Span = span;
    let _: Vec<Comment<'a>> = leading;
    let _: Option<Comment<'a>> = after_header;
    let _: Vec<Entry<'a>> = entries;
    let _: Vec<Comment<'a>> = trailing;
}

fn call_section_is_default<'a>(this: &Section<'a>) -> bool {
    Section::is_default(this)
}

fn call_section_entry<'s, 'a>(this: &'s Section<'a>, key: &str) -> Option<&'s Entry<'a>> {
    Section::entry(this, key)
}

fn traits_of_section<'a>(this: Section<'a>) -> impl Clone + Debug + Eq + Send + Sync {
    this
}

fn alias_span(value: Span) -> Range<usize> {
    value
}

fn fields_of_value_line<'a>(this: ValueLine<'a>) {
    let ValueLine { text, span, leading } = this;
    let _: &'a str = text;
    let _: Span = span;
    let _: Vec<Comment<'a>> = leading;
}

fn traits_of_value_line<'a>(this: ValueLine<'a>) -> impl Clone + Debug + Eq + Send + Sync {
    this
}

fn fields_of_error(this: Error) {
    let Error { kind, span } = this;
    let _: ErrorKind = kind;
    let _: Span = span;
}

fn call_error_remedy(this: &Error) -> &'static str {
    Error::remedy(this)
}

fn traits_of_error(this: Error) -> impl Clone + Eq + Send + Sync + std::error::Error {
    this
}

fn variants_of_error_kind(this: ErrorKind) {
    match this {
        ErrorKind::MissingSectionHeader | ErrorKind::MissingDelimiter | ErrorKind::EmptyKey => {}
        ErrorKind::DuplicateSection { name, first } => {
            let _: String = name;
            let _: Span = first;
        }
        ErrorKind::DuplicateKey { key, first } => {
            let _: String = key;
            let _: Span = first;
        }
        _ => {}
    }
}

fn traits_of_error_kind(this: ErrorKind) -> impl Clone + Eq + Send + Sync + std::error::Error {
    this
}

fn call_parse(text: &str) -> Result<Ini<'_>, Error> {
    parse(text)
}
