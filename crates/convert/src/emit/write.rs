//! Writes a document as valid TOML. Layout is left to the formatter.

use std::borrow::Cow;
use std::fmt::Write;

use foldhash::HashSet;
use toml_writer::{ToTomlKey, ToTomlValue, TomlKeyBuilder, TomlStringBuilder};

use crate::read::line::Comment;
use crate::tree::document::{Document, Row, Table};
use crate::tree::marks::Directive;
use crate::tree::strings::{BACKSLASH, Encoder};
use crate::tree::value::{Comments, Item, Value};
use crate::tree::width::width;

/// With a longer condition, `{ replace = "if", condition = "...", then = [` is too wide for the usual 120 columns.
const LONGEST_CONDITION_IN_LINE: usize = 76;
/// With wider branches, `""", then = [...], extend = true },` is too wide.
const WIDEST_BRANCHES_IN_LINE: usize = 80;

pub(crate) struct Written {
    pub text: String,
    /// Where each comment that the text holds starts in the source.
    pub comments: HashSet<usize>,
}

/// `root` is the path of tox's root table. A comment that stands in several places is written in the first.
pub(crate) fn write(document: &Document, root: &[&str]) -> Written {
    let mut writer = Writer::new(root);
    writer.lines(&document.opening);
    let (roots, others): (Vec<_>, Vec<_>) = document.tables.iter().partition(|table| table.path.is_empty());
    roots.into_iter().chain(others).for_each(|table| writer.table(table));
    // Whether any string needs this table is known only once all are written.
    if writer.encoder.needs_backslash {
        let rows = vec![Row::new(BACKSLASH[1], Value::plain("\\"), None)];
        let explanation = Some("A backslash that tox does not take for an escape.");
        writer.table(&Table { path: vec![BACKSLASH[0].to_owned()], rows, explanation, ..Table::default() });
    }
    for block in &document.closing {
        writer.out.push('\n');
        block.lines().for_each(|line| writer.comment_line(&format!("# {line}")));
    }
    Written { text: writer.out.trim_start().to_owned(), comments: writer.written }
}

pub(super) fn header(path: &[String], root: &[&str]) -> String {
    let keys: Vec<_> = root.iter().copied().chain(path.iter().map(String::as_str)).map(key).collect();
    format!("[{}]", keys.join("."))
}

pub(super) fn one_item(item: &Item, root: &[&str]) -> String {
    let mut writer = Writer::for_one_line(root);
    writer.value(&item.value, item.extend);
    writer.out
}

/// `table.name = value`.
pub(super) fn one_field(table: &str, name: &str, value: &Value, root: &[&str]) -> String {
    let mut writer = Writer::for_one_line(root);
    writer.value(value, false);
    format!("{}.{} = {}", key(table), key(name), writer.out)
}

struct Writer<'a> {
    out: String,
    encoder: Encoder<'a>,
    written: HashSet<usize>,
    may_wrap: bool,
}

impl<'a> Writer<'a> {
    fn new(root: &'a [&'a str]) -> Self {
        Self {
            out: String::new(),
            encoder: Encoder { root, needs_backslash: false },
            written: HashSet::default(),
            may_wrap: true,
        }
    }

    fn for_one_line(root: &'a [&'a str]) -> Self {
        Self { may_wrap: false, ..Self::new(root) }
    }

    fn table(&mut self, table: &Table) {
        self.out.push('\n');
        self.lines(&table.comments.above);
        table.explanation.into_iter().for_each(|text| self.comment_line(&format!("# {text}")));
        table.directive.iter().for_each(|directive| self.directive(directive));
        if table.path.is_empty() && self.encoder.root.is_empty() {
            self.lines(table.comments.beside.as_slice());
            self.out.push('\n');
        } else {
            self.out.push_str(&header(&table.path, self.encoder.root));
            self.end_line(&table.comments);
        }
        table.rows.iter().for_each(|row| self.row(row));
        self.lines(&table.comments.below);
    }

    fn row(&mut self, row: &Row) {
        self.lines(&row.comments.above);
        row.directives.iter().for_each(|directive| self.directive(directive));
        match &row.value {
            Value::Fields(fields) if !fields.is_empty() => {
                self.fields(&key(&row.key), fields);
                // Dotted keys have no one line to stand beside, so the comment goes below them.
                self.lines(row.comments.beside.as_slice());
            }
            value => {
                let _ = write!(self.out, "{} = ", key(&row.key));
                match value {
                    Value::Array(items) if items.is_empty() && !row.in_empty_array.is_empty() => {
                        self.out.push_str("[\n");
                        self.lines(&row.in_empty_array);
                        self.out.push(']');
                    }
                    Value::Array(items) => self.array_or_sole(items, row.is_tall),
                    other => self.value(other, false),
                }
                self.end_line(&row.comments);
            }
        }
        self.lines(&row.comments.below);
    }

    /// Writes a table as dotted keys, one a line.
    fn fields(&mut self, path: &str, fields: &[(String, Item)]) {
        for (name, item) in fields {
            self.lines(&item.comments.above);
            let path = format!("{path}.{}", key(name));
            match &item.value {
                Value::Fields(inner) if !inner.is_empty() => {
                    self.lines(item.comments.beside.as_slice());
                    self.fields(&path, inner);
                }
                value => {
                    let _ = write!(self.out, "{path} = ");
                    match value {
                        Value::Array(items) => self.array_or_sole(items, false),
                        other => self.value(other, false),
                    }
                    self.end_line(&item.comments);
                }
            }
            self.lines(&item.comments.below);
        }
    }

    fn value(&mut self, value: &Value, extend: bool) {
        match value {
            Value::Bool(value) => self.out.push_str(if *value { "true" } else { "false" }),
            Value::Number(digits) => self.out.push_str(digits),
            Value::Plain(text) => self.string(text),
            Value::Text(text) => {
                let encoded = self.encoder.encode(text);
                self.string(&encoded);
            }
            Value::Array(items) => self.array(items, false),
            table => self.inline(table, extend),
        }
    }

    fn inline(&mut self, table: &Value, extend: bool) {
        let is_choice = matches!(table, Value::If { .. }) && self.may_wrap;
        self.out.push('{');
        for (index, (name, value)) in table.entries(self.encoder.root).into_iter().enumerate() {
            let _ = write!(self.out, "{} {} = ", if index > 0 { "," } else { "" }, key(name));
            match &*value {
                Value::Array(items) if matches!(name, "then" | "else") => self.array_or_sole(items, false),
                Value::Text(text) if is_choice => {
                    let encoded = self.encoder.encode(text);
                    self.wrappable_string(&encoded);
                }
                Value::Plain(condition) if is_choice && may_wrap_condition(condition, table) => {
                    self.wrappable_string(condition)
                }
                other => self.value(other, false),
            }
        }
        self.out.push_str(if extend { ", extend = true }" } else { " }" });
    }

    /// An array that is nothing but a reference to another is that reference.
    fn array_or_sole(&mut self, items: &[Item], is_tall: bool) {
        match items {
            [Item { value: value @ Value::Reference(_), extend: true, comments }] if !self.has_new(comments) => {
                self.value(value, false);
            }
            _ => self.array(items, is_tall),
        }
    }

    fn array(&mut self, items: &[Item], is_tall: bool) {
        // The formatter takes its layout from the line breaks here: shared lines stay packed, a last comma keeps one a
        // line.
        let is_packed = !is_tall && items.iter().any(|item| item.comments.starts_line);
        let is_broken = is_tall || is_packed || items.iter().any(|item| self.has_new(&item.comments));
        self.out.push_str(if is_broken { "[\n" } else { "[" });
        for (index, item) in items.iter().enumerate() {
            self.lines(&item.comments.above);
            self.value(&item.value, item.extend);
            let next = items.get(index + 1);
            let has_comment = item.comments.beside.is_some() || !item.comments.below.is_empty();
            let shares_line =
                |next: &Item| is_packed && !has_comment && !next.comments.starts_line && next.comments.above.is_empty();
            if is_broken && !next.is_some_and(shares_line) {
                self.out.push(',');
                self.end_line(&item.comments);
                self.lines(&item.comments.below);
            } else if next.is_some() {
                self.out.push_str(", ");
            }
        }
        self.out.push(']');
    }

    fn string(&mut self, text: &str) {
        if text.bytes().all(|byte| matches!(byte, b' '..=b'~') && !matches!(byte, b'"' | b'\\')) {
            return self.out.extend(["\"", text, "\""]);
        }
        let builder = TomlStringBuilder::new(text);
        // A multi-line string is readable only as the whole value of a key.
        let is_lines =
            text.contains('\n') && self.out.rsplit('\n').next().is_some_and(|line| !line.contains(['{', '[']));
        let literal = || builder.as_literal().filter(|_| text.contains(['"', '\\']));
        let string = if is_lines { builder.as_ml_basic() } else { literal().unwrap_or_else(|| builder.as_basic()) };
        self.out.push_str(&string.to_toml_value());
    }

    /// In TOML 1.0 an inline table can go on in the next line only inside a value. The formatter wraps a string there
    /// only if it is written wrapped, and unwraps it again where the line has room.
    fn wrappable_string(&mut self, text: &str) {
        // A backslash at the end of a line would swallow the blanks that start the value.
        if !text.contains(' ') || text.starts_with([' ', '\t']) || text.contains('\n') {
            return self.string(text);
        }
        let quoted = TomlStringBuilder::new(text).as_basic().to_toml_value();
        self.out.extend(["\"\"\"\\\n", &quoted[1..], "\"\""]);
    }

    fn has_new(&self, comments: &Comments) -> bool {
        comments.iter().any(|comment| !self.written.contains(&comment.at))
    }

    fn end_line(&mut self, comments: &Comments) {
        match comments.beside.as_ref().filter(|comment| !self.written.contains(&comment.at)) {
            Some(comment) => {
                self.out.push_str("  ");
                self.lines(std::slice::from_ref(comment));
            }
            None => self.out.push('\n'),
        }
    }

    fn lines(&mut self, comments: &[Comment]) {
        for comment in comments {
            if self.written.insert(comment.at) {
                comment.as_toml().split('\n').for_each(|line| self.comment_line(line));
                self.out.push_str(if comment.ends_paragraph { "\n" } else { "" });
            }
        }
    }

    fn directive(&mut self, directive: &Directive) {
        match directive {
            Directive::KeepOrder => self.comment_line("# toxfmt: keep-order"),
            Directive::KeepInline => self.comment_line("# toxfmt: keep-inline"),
            Directive::Review(mark) => mark.comment_lines().iter().for_each(|line| self.comment_line(line)),
        }
    }

    /// TOML allows no control character but the tab in a comment.
    fn comment_line(&mut self, line: &str) {
        for c in line.trim_end().chars() {
            if c.is_ascii_control() && c != '\t' { self.out.extend(c.escape_default()) } else { self.out.push(c) }
        }
        self.out.push('\n');
    }
}

/// A wrapped condition takes two more lines. That pays only if nothing else can be broken, or if the rest of the table
/// then fits on one line.
fn may_wrap_condition(condition: &str, choice: &Value) -> bool {
    let branches =
        || width(choice).saturating_sub(condition.len() + "{ replace = \"if\", condition = \"\", then = }".len());
    !can_break(choice) || (condition.len() > LONGEST_CONDITION_IN_LINE && branches() <= WIDEST_BRANCHES_IN_LINE)
}

/// Whether a line can be broken anywhere in the value, not counting its conditions.
fn can_break(value: &Value) -> bool {
    match value {
        Value::If { then, otherwise, .. } => can_break(then) || otherwise.as_deref().is_some_and(can_break),
        Value::Text(text) => text.has_char(|c| c == ' '),
        Value::Bool(_) | Value::Number(_) | Value::Plain(_) => false,
        _ => true,
    }
}

fn key(name: &str) -> Cow<'_, str> {
    let builder = TomlKeyBuilder::new(name);
    builder.as_unquoted().map_or_else(|| builder.as_basic().to_toml_key().into(), |_| name.into())
}
