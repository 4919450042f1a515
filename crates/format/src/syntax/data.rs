//! The data that a tree stands for: whether each key is defined once, and a digest to compare two trees by.

use std::hash::{BuildHasher, Hash};

use foldhash::quality::FixedState;
use foldhash::{HashMap, HashMapExt};
use toxfmt_syntax::{Error, ErrorKind};

use super::text::Text;
use super::tree::{Document, Entry, Header, Value};

pub(crate) struct Data {
    /// The same for any two trees with the same data, however their tables are written and their keys ordered.
    pub digest: u64,
    /// The first key that TOML does not allow where it stands.
    pub conflict: Option<Error>,
}

impl Data {
    pub(crate) fn of(document: &Document) -> Self {
        let size = document.sections.iter().map(|section| 2 + section.entries.len()).sum();
        let data = Self { digest: 0, conflict: None };
        let mut walk = Walk { data, nodes: Vec::with_capacity(size), children: HashMap::new() };
        let root = walk.add(0, Definition::Header);
        for section in &document.sections {
            let table = walk.header(root, &section.path, section.header);
            walk.entries(table, &section.entries);
        }
        walk.data
    }
}

type NodeId = usize;

const ROOT: NodeId = 0;

/// A table's first few children are found by a walk among nodes that lie close together, which is quicker than a map.
const WALKED_CHILDREN: u8 = 8;

struct KeyNode<'d> {
    /// A hash of the path to the node.
    place: u64,
    definition: Definition,
    key: &'d str,
    /// These two link the children that are walked. The root, which is nobody's child, ends the chain.
    last_child: NodeId,
    previous_sibling: NodeId,
    walked_children: u8,
}

/// How a node came to be, which decides what may still be added to it.
#[derive(Clone, Copy, PartialEq)]
enum Definition {
    /// As a part of a longer header.
    Implied,
    Header,
    DottedKey,
    Value,
    ArrayOfTables {
        last: NodeId,
    },
}

struct Walk<'d> {
    data: Data,
    nodes: Vec<KeyNode<'d>>,
    /// Those that are not walked.
    children: HashMap<(NodeId, &'d str), NodeId>,
}

impl<'d> Walk<'d> {
    fn header(&mut self, root: NodeId, path: &'d [Text], header: Header) -> NodeId {
        let Some((last, parents)) = path.split_last() else { return root };
        let mut table = root;
        for key in parents {
            table = match self.child(table, key, Definition::Implied) {
                (_, Some(Definition::ArrayOfTables { last })) => last,
                (node, Some(Definition::Value)) => self.conflict(node, key),
                (node, _) => node,
            };
        }
        let (node, before) = self.child(table, last, Definition::Header);
        let previous_element = match (header, before) {
            (Header::ArrayOfTables, None) => node,
            (Header::ArrayOfTables, Some(Definition::ArrayOfTables { last })) => last,
            (Header::Table, None | Some(Definition::Implied)) => {
                self.nodes[node].definition = Definition::Header;
                return node;
            }
            _ => return self.conflict(node, last),
        };
        // Each element gets its place from the one before, so that their order is a part of the digest.
        let element = self.add(hash((self.nodes[previous_element].place, "next")), Definition::Header);
        self.nodes[node].definition = Definition::ArrayOfTables { last: element };
        element
    }

    fn entries(&mut self, mut table: NodeId, entries: &'d [Entry]) {
        for entry in entries {
            let Some((last, parents)) = entry.keys.split_last() else {
                // A broken part may hide a header, so what follows it is a table of its own.
                self.value(self.nodes[table].place, &entry.value);
                table = self.add(hash((self.nodes[table].place, "broken")), Definition::Header);
                continue;
            };
            let mut parent = table;
            for key in parents {
                parent = match self.child(parent, key, Definition::DottedKey) {
                    (node, None | Some(Definition::DottedKey)) => node,
                    (node, _) => self.conflict(node, key),
                };
            }
            let (node, before) = self.child(parent, last, Definition::Value);
            if before.is_some() {
                self.conflict(node, last);
            }
            match &entry.value {
                Value::Table(list) => self.entries(node, &list.entries),
                value => self.value(self.nodes[node].place, value),
            }
        }
    }

    fn value(&mut self, place: u64, value: &'d Value) {
        match value {
            Value::String(text) => self.count(hash((place, 0_u8, text))),
            Value::Scalar(_, raw, _) | Value::Broken(raw, _) => self.count(hash((place, 1_u8, raw))),
            Value::Array(list) => {
                self.count(hash((place, 2_u8)));
                for (index, item) in list.entries.iter().enumerate() {
                    self.value(hash((place, index)), &item.value);
                }
            }
            Value::Table(list) => {
                let table = self.add(place, Definition::Value);
                self.entries(table, &list.entries);
            }
        }
    }

    /// Finds or adds a child, and says how it was defined if it was there already.
    fn child(&mut self, parent: NodeId, key: &'d Text, definition: Definition) -> (NodeId, Option<Definition>) {
        let (key, next): (&str, _) = (key, self.nodes.len());
        let mut node = self.nodes[parent].last_child;
        while node != ROOT && self.nodes[node].key != key {
            node = self.nodes[node].previous_sibling;
        }
        let is_walked = self.nodes[parent].walked_children < WALKED_CHILDREN;
        if node == ROOT {
            node = if is_walked { next } else { *self.children.entry((parent, key)).or_insert(next) };
        }
        if let Some(found) = self.nodes.get(node) {
            return (node, Some(found.definition));
        }
        self.add(hash((self.nodes[parent].place, key)), definition);
        if is_walked {
            self.nodes[parent].walked_children += 1;
            self.nodes[node].previous_sibling = std::mem::replace(&mut self.nodes[parent].last_child, node);
            self.nodes[node].key = key;
        }
        (node, None)
    }

    fn add(&mut self, place: u64, definition: Definition) -> NodeId {
        self.count(place);
        self.nodes.push(KeyNode {
            place,
            definition,
            key: "",
            last_child: ROOT,
            previous_sibling: ROOT,
            walked_children: 0,
        });
        self.nodes.len() - 1
    }

    fn count(&mut self, fact: u64) {
        // A sum does not depend on the order in which the facts are met.
        self.data.digest = self.data.digest.wrapping_add(fact);
    }

    fn conflict(&mut self, node: NodeId, key: &Text) -> NodeId {
        self.data.conflict.get_or_insert_with(|| {
            let message = format!("`{}` is already defined", key.escape_debug());
            let remedy = "define each key and table once: merge the two, or remove one";
            Error::new(ErrorKind::Invalid, message, remedy, Some(key.span.clone()))
        });
        node
    }
}

pub(super) fn hash(fact: impl Hash) -> u64 {
    FixedState::default().hash_one(fact)
}
