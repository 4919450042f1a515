//! The values that something refers to. A key that tox does not know has its use if it is among them.

use foldhash::HashSet;
use toxfmt_syntax::{Node, NodeId};
use toxfmt_tox::braces::{self, Subject};

use crate::layout::Layout;
use crate::reference::Reference;

#[derive(Default)]
pub(crate) struct Used {
    nodes: HashSet<NodeId>,
    /// The tables whose keys are all in `nodes`.
    whole_tables: HashSet<NodeId>,
    /// A substitution gives the name of a table, so any may be meant.
    is_open: bool,
}

impl Used {
    pub(crate) fn new(layout: &Layout) -> Self {
        let mut used = Self::default();
        used.search(layout.root, layout);
        used
    }

    pub(crate) fn contains(&self, node: &Node) -> bool {
        self.is_open || self.nodes.contains(&node.id())
    }

    fn search<'a>(&mut self, node: &'a Node<'a>, layout: &Layout<'a>) {
        for group in node.as_str().map(braces::groups).unwrap_or_default() {
            self.is_open |= matches!(group.subject, Subject::Reference { table: None, .. });
            self.mark(Reference::of_group(&group, layout), layout);
        }
        self.mark(Reference::of_table(node), layout);
        if let Some(bases) = node.get("base") {
            self.mark_bases(bases, layout);
        }
        node.children().for_each(|child| self.search(child, layout));
    }

    fn mark_bases(&mut self, node: &Node, layout: &Layout) {
        self.nodes.extend(node.as_str().and_then(|name| layout.root.get(layout.unprefixed(name))).map(Node::id));
        node.items()
            .iter()
            .chain(["then", "else"].iter().filter_map(|branch| node.get(branch)))
            .for_each(|item| self.mark_bases(item, layout));
    }

    fn mark(&mut self, reference: Option<Reference>, layout: &Layout) {
        let Some(Reference::Path(path) | Reference::AnyKeyOf(path)) = reference else { return };
        let mut node = layout.file;
        for key in path {
            let Some(next) = node.get(key) else { return };
            node = next;
            self.nodes.insert(node.id());
        }
        // A reference to a table uses all its keys; they are added once, however many references there are.
        if self.whole_tables.insert(node.id()) {
            self.nodes.extend(node.entries().iter().map(|entry| entry.node.id()));
        }
    }
}
