//! Keeps a switched-off line inside its list and in TOML's spelling, so that deleting the `#` switches it on.

use foldhash::HashMap;
use toxfmt_tox::braces;
use toxfmt_tox::substitution::setting_name;

use super::write::{one_field, one_item};
use crate::read::line::Comment;
use crate::tree::document::{Document, ParkedLine, Row};
use crate::tree::value::{Comments, Item, Value};

/// `root` is the path of tox's root table.
pub(super) fn place(document: &mut Document, root: &[&str], columns: usize) {
    let mut parked = std::mem::take(&mut document.parked);
    for row in document.tables.iter_mut().flat_map(|table| &mut table.rows) {
        // A comment is written once, so the first row that comes from the entry takes it.
        let is_list = match &row.value {
            Value::Array(_) => true,
            Value::Fields(fields) => !fields.is_empty(),
            _ => false,
        };
        let lines = row.origin.filter(|_| is_list).and_then(|slot| parked.remove(&slot)).unwrap_or_default();
        let comments: Vec<Comment> =
            lines.into_iter().map(|line| respelt(&line, row, root, columns).unwrap_or(line.comment)).collect();
        if !comments.is_empty() {
            put_inside(row, comments);
        }
    }
}

fn respelt(line: &ParkedLine, row: &Row, root: &[&str], columns: usize) -> Option<Comment> {
    let code = match (&row.value, line.items.as_slice()) {
        (_, []) => return None,
        (Value::Array(_), items) => items.iter().map(|item| one_item(item, root) + ",").collect::<Vec<_>>().join(" "),
        (Value::Fields(_), [Item { value: Value::Inline(entries), .. }]) => {
            let [(name, value)] = entries.as_slice() else { return None };
            one_field(&row.key, name, value, root)
        }
        _ => return None,
    };
    // The author's own words are never lost, and a wrong guess at what they were can be seen.
    let words = line.comment.text.trim_start_matches(['#', ';']).trim();
    let code = Some(with_names_of(words, &code)).filter(|code| code.contains(words)).unwrap_or(code);
    let beside = format!("# {code}  # {words}");
    let text = match code.contains(words) {
        true => format!("# {code}"),
        false if "  ".len() + beside.chars().count() <= columns => beside,
        false => format!("# {words}\n# {code}"),
    };
    (!code.contains('\n')).then(|| Comment { text: text.into(), ..line.comment.clone() })
}

/// `code` with the old names, such as `{toxinidir}`, that `words` has. tox takes those in TOML too.
fn with_names_of(words: &str, code: &str) -> String {
    let renamed =
        braces::groups(words).into_iter().filter_map(|group| Some((group.inside, setting_name(group.inside)?)));
    renamed.fold(code.to_owned(), |code, (old, new)| code.replace(&format!("{{{new}}}"), &format!("{{{old}}}")))
}

fn put_inside(row: &mut Row, comments: Vec<Comment>) {
    let mut waiting: HashMap<usize, Comment> = comments.into_iter().map(|comment| (comment.at, comment)).collect();
    let mut items: Vec<&mut Item> = match &mut row.value {
        Value::Array(items) => items.iter_mut().collect(),
        Value::Fields(fields) => fields.iter_mut().map(|(_, item)| item).collect(),
        _ => Vec::new(),
    };
    for item in &mut items {
        let Comments { above, below, .. } = &mut item.comments;
        for comment in above.iter_mut().chain(below.iter_mut()) {
            if let Some(respelt) = waiting.remove(&comment.at) {
                *comment = respelt;
            }
        }
        // Inside a condition of its neighbours the line would come under that condition too.
        item.value.each_item(&mut |inner| {
            for comments in [&mut inner.comments.above, &mut inner.comments.below] {
                comments.retain(|comment| waiting.remove(&comment.at).map(|respelt| below.push(respelt)).is_none());
            }
        });
    }
    let mut rest: Vec<Comment> = waiting.into_values().collect();
    rest.sort_by_cached_key(|comment| comment.at);
    match items.last_mut() {
        Some(last) => last.comments.below.extend(rest),
        None => row.in_empty_array = rest,
    }
}
