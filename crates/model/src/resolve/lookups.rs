//! `{[TABLE.{env_name}]key:default}`: a value that is looked up by the environment's name.
//!
//! A tox before 4.37 ignores the table of a name with a dot, so a migration for it writes such names' values this way.

use std::borrow::Cow;

use toxfmt_syntax::{Node, Span};
use toxfmt_tox::braces::{self, Subject};

use crate::Layout;

const BY_NAME: &str = ".{env_name}]";

pub struct Lookup<'t> {
    pub span: Span,
    /// The dotted path of the table that has one table for each name.
    pub table: &'t str,
    pub key: &'t str,
    default: Option<&'t str>,
}

/// The lookups of a text, in order. One inside another's default is not among them.
pub fn lookups(text: &str) -> Vec<Lookup<'_>> {
    if !text.contains(BY_NAME) {
        return Vec::new();
    }
    let groups =
        braces::groups(text).into_iter().filter(|it| matches!(it.subject, Subject::Reference { table: None, .. }));
    let lookup = |span: Span| {
        let (table, rest) = text[span.start + "{[".len()..span.end - 1].split_once(BY_NAME)?;
        let (key, default) = rest.split_once(':').map_or((rest, None), |(key, default)| (key, Some(default)));
        (!table.contains(['{', ']']) && !key.contains('{')).then_some(Lookup { span, table, key, default })
    };
    let mut found: Vec<_> = groups.filter_map(|group| lookup(group.span)).collect();
    found.sort_by_cached_key(|lookup| lookup.span.start);
    found.dedup_by(|next, last| next.span.start < last.span.end);
    found
}

impl Lookup<'_> {
    /// The table for one name. tox splits the path at every dot, those of the name too.
    pub fn table_of<'a>(&self, environment: &str, layout: &Layout<'a>) -> Option<&'a Node<'a>> {
        self.table.split('.').chain(environment.split('.')).try_fold(layout.file, |node, key| node.get(key))
    }
}

/// The text with what its lookups give; `None` if it has none, or one that gives more than plain text.
pub(super) fn looked_up(text: &str, environment: &str, layout: &Layout<'_>) -> Option<String> {
    let (mut result, mut done) = (String::new(), 0);
    for lookup in lookups(text) {
        let found = lookup.table_of(environment, layout).and_then(|table| table.get(lookup.key));
        let value = found.map_or(lookup.default.map(Cow::from), as_text).filter(|value| !value.contains('\\'))?;
        result.extend([&text[done..lookup.span.start], &value]);
        done = lookup.span.end;
    }
    (done > 0).then(|| result + &text[done..])
}

/// tox spells a list as lines, and a table as `NAME=value` lines.
fn as_text<'n>(node: &'n Node<'_>) -> Option<Cow<'n, str>> {
    let items = node.items().iter().map(|item| item.as_str().map(str::to_owned));
    let fields = node.entries().iter().map(|entry| Some(format!("{}={}", entry.key, entry.node.as_str()?)));
    let lines = || Some(items.chain(fields).collect::<Option<Vec<_>>>()?.join("\n").into());
    if node.is_array() || node.is_table() { lines() } else { node.as_str().map(Cow::from) }
}
