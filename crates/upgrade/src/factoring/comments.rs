//! A new place for each comment of the rows and tables that a fold removes.

use foldhash::HashSet;
use toxfmt_syntax::Span;
use toxfmt_tox::condition::Guard;

use super::spell::Merged;
use crate::editor::Editor;
use crate::own_comments::{self, Fate};

/// Lines that are removed, and what they were about.
pub(super) struct Removed {
    pub(super) span: Span,
    /// Where the first item could start. A comment before that is about the whole row or table.
    pub(super) body: usize,
    /// The index of the new value that takes its place.
    pub(super) merged: Option<usize>,
    pub(super) is_home: bool,
    /// An environment that it served.
    pub(super) member: Option<usize>,
}

/// Where an item of a new value was written.
struct Origin {
    span: Span,
    merged: usize,
    item: usize,
}

/// Rows must come before the tables around them, since a comment goes by the first that holds it.
pub(super) fn carry(editor: &Editor<'_>, removed: &[Removed], merged: &mut [Merged]) {
    let mut origins = Vec::new();
    for (index, value) in merged.iter().enumerate() {
        for (item, spans) in value.items.iter().map(|item| &item.origins).enumerate() {
            origins.extend(spans.iter().map(|span| Origin { span: span.clone(), merged: index, item }));
        }
    }
    origins.sort_by_key(|origin| origin.span.start);

    let mut placed = HashSet::default();
    for lines in removed {
        let index = |offset| origins.partition_point(|origin| origin.span.start < offset);
        let inside = &origins[index(lines.span.start)..index(lines.span.end)];
        for (comment, fate) in own_comments::sorted(editor, &lines.span) {
            if !placed.insert(comment.start) {
                continue;
            }
            let text = editor.text(&comment).trim_end().to_owned();
            match (fate, lines.merged) {
                (Fate::Author, _) => place(editor, &comment, text, lines, inside, merged),
                (Fate::WithKey, Some(at)) if !merged[at].above.contains(&text) => merged[at].above.push(text),
                _ => {}
            }
        }
    }
}

fn place(
    editor: &Editor<'_>,
    comment: &Span,
    text: String,
    lines: &Removed,
    origins: &[Origin],
    merged: &mut [Merged],
) {
    let (before, after) = origins.split_at(origins.partition_point(|origin| origin.span.start < comment.start));
    if let Some(last) = before.last() {
        let item = &mut merged[last.merged].items[last.item];
        if last.span.contains(&comment.start) {
            // The item's own text has the comment already, unless it is spelt anew or taken from another row.
            let is_copied = item.is_verbatim && item.origins[0] == last.span;
            return item.above.extend((!is_copied).then_some(text));
        }
        if !editor.text(&(last.span.end..comment.start)).contains('\n') {
            return if item.beside.is_none() { item.beside = Some(text) } else { item.above.push(text) };
        }
    }
    let is_heading = comment.start < lines.body;
    let home = lines.merged.filter(|_| lines.is_home);
    if let Some(at) = home.filter(|_| is_heading || after.is_empty()) {
        let list = if is_heading || !merged[at].is_list { &mut merged[at].above } else { &mut merged[at].below };
        return list.push(text);
    }

    // What is said about a whole row or table is about what set it apart, which is now under a condition.
    let is_special = |(at, item): &(usize, usize)| merged[*at].items[*item].guard != Guard::Always;
    let address = |origin: &Origin| (origin.merged, origin.item);
    let all = merged.iter().enumerate().flat_map(|(at, value)| (0..value.items.len()).map(move |item| (at, item)));
    let mut of_member = all.filter(|&(at, item)| {
        lines.merged.is_none_or(|own| own == at)
            && lines.member.is_some_and(|it| merged[at].items[item].users.contains(it))
    });
    let next = after.iter().map(address).find(|next| !is_heading || is_special(next));
    match next.or_else(|| origins.iter().map(address).find(is_special)).or_else(|| of_member.find(is_special)) {
        Some((at, item)) => merged[at].items[item].above.push(text),
        None => merged[lines.merged.unwrap_or(0)].above.push(text),
    }
}
