//! What is left without a purpose once some rows are gone: shared values, tables, and their names in `base`.

use foldhash::{HashMap, HashSet};
use toxfmt_model::{Role, Section};
use toxfmt_syntax::{Entry, Form, Node, NodeId, Span, spelt_key};
use toxfmt_tox::tables::ENV;

use crate::editor::Changes;
use crate::file::File;

/// The parts of a text that are removed.
pub(crate) struct Cut(Vec<Span>);

impl Cut {
    pub(crate) fn new(mut spans: Vec<Span>) -> Self {
        spans.sort_by_key(|span| span.start);
        // With those inside another left out, the last span that starts before an offset is the one to ask.
        spans.dedup_by(|next, last| next.end <= last.end);
        Self(spans)
    }

    pub(crate) fn contains(&self, offset: usize) -> bool {
        self.0[..self.0.partition_point(|span| span.start <= offset)].last().is_some_and(|span| span.contains(&offset))
    }
}

/// Takes the values that are `gone`, and the lines that they are `cut` from. Gives the further lines to remove, each
/// with the environment that it was for. What has to be rewritten instead goes to `changes`.
pub(crate) fn clear<'a>(
    file: &File<'a>,
    references: &HashMap<NodeId, Vec<usize>>,
    home: usize,
    mut gone: HashSet<NodeId>,
    cut: Vec<Span>,
    changes: &mut Changes,
) -> Vec<(Span, Option<&'a str>)> {
    let (layout, editor) = (file.layout, &file.editor);
    let mut lines = Vec::new();
    let mut remove = |entry: &Entry<'_>, name, gone: &mut HashSet<NodeId>| {
        gone.insert(entry.node.id());
        lines.extend(editor.extent(entry).into_iter().map(|span| (span, name)));
    };

    // Values of the author's own tables that only the removed rows referred to.
    let cut = Cut::new(cut);
    let is_orphan = |node: &Node| references.get(&node.id()).is_some_and(|all| all.iter().all(|&at| cut.contains(at)));
    let own_tables = || layout.root.entries().iter().filter(|entry| !layout.is_own_table(&entry.key));
    for table in own_tables().filter(|table| layout.find(Role::Shared, &table.key).is_none()) {
        table.node.entries().iter().filter(|it| is_orphan(&it.node)).for_each(|it| remove(it, None, &mut gone));
    }

    let is_emptied = |table: &Node, gone: &HashSet<NodeId>| {
        let is_gone = |entry: &Entry| gone.contains(&entry.node.id());
        table.entries().iter().any(is_gone) && table.entries().iter().all(is_gone)
    };
    for table in own_tables().filter(|table| table.node.id() != layout.sections[home].node.id()) {
        if is_emptied(&table.node, &gone) {
            remove(table, None, &mut gone);
        }
    }

    let Some(environments) = layout.root.get(ENV) else { return lines };
    // An environment that others name as their base gives them its keys, but never its own `base`.
    let gives_nothing = |section: &Section, gone: &HashSet<NodeId>| {
        let mut given = section.node.entries().iter().filter(|entry| entry.key != "base").peekable();
        section.node.id() != layout.sections[home].node.id()
            && given.peek().is_some()
            && given.all(|entry| gone.contains(&entry.node.id()))
    };
    let spent: HashSet<_> =
        (0..layout.sections.len()).filter(|&at| gives_nothing(&layout.sections[at], &gone)).collect();
    for table in environments.entries() {
        let name = Some(&*table.key);
        if let Some(base) = table.node.entry("base") {
            let is_spent = |item: &Node| {
                let mut named = item.as_str().into_iter().flat_map(|name| layout.base(name)).peekable();
                named.peek().is_some() && named.all(|at| spent.contains(&at))
            };
            let kept: Vec<_> = base.node.items().iter().filter(|item| !is_spent(item)).collect();
            let named = kept.iter().filter_map(|item| item.as_str()).flat_map(|name| layout.base(name));
            if kept.len() == base.node.items().len() {
            } else if named.eq(layout.default_bases(&table.key)) {
                remove(base, name, &mut gone);
            } else {
                let kept: Vec<_> = kept.iter().map(|item| editor.document.source(item)).collect();
                changes.replace(base.node.span.clone(), format!("[{}]", kept.join(", ")));
            }
        }
        if !is_emptied(&table.node, &gone) {
        } else if file.is_listed(&table.key) {
            remove(table, name, &mut gone);
        } else if table.node.form() != Some(Form::Header) {
            // Its table is all that declares it, so an empty one stays in its place.
            let first = editor.lines(&table.key_span).start;
            changes.insert(first, format!("{} = {{}}\n", spelt_key(&table.key)));
        }
    }

    // `[env]` was kept as a list for its many short rows. A few that are left read better as tables.
    let mut listed = environments.entries().iter().filter(|table| table.node.form() != Some(Form::Header));
    let left = listed.clone().filter(|table| !gone.contains(&table.node.id())).count();
    if let Some(header) = editor.header(environments).filter(|_| listed.any(|it| gone.contains(&it.node.id()))) {
        match left {
            0 => lines.push((header, None)),
            1..=3 => changes.cut(file.directives(&header, "keep-inline").map(|comment| editor.lines(comment))),
            _ => {}
        }
    }
    lines
}
