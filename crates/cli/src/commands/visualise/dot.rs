//! A tree in Graphviz's DOT language.

use super::tree::Node;
use crate::report::escape;

/// Graphviz rejects a very wide node, and a quoted string of more than 16 kB.
const CHARACTERS_A_LINE: usize = 100;

pub(super) fn render(root: &Node) -> String {
    let mut graph = Graph { statements: String::new(), nodes: 0 };
    graph.add(root);
    format!("digraph {{\n  rankdir=LR;\n  ordering=out;\n  node [shape=box];\n{}}}\n", graph.statements)
}

struct Graph {
    statements: String,
    nodes: usize,
}

impl Graph {
    fn add(&mut self, node: &Node) {
        let id = self.nodes;
        self.nodes += 1;
        let shape = if node.kind.ends_with("comment") { ", shape=note" } else { "" };
        self.statements += &format!("  n{id} [label={}{shape}];\n", label(node));
        for child in &node.children {
            self.statements += &format!("  n{id} -> n{};\n", self.nodes);
            self.add(child);
        }
    }
}

fn label(node: &Node) -> String {
    let (start, end) = (node.start, node.end);
    let mut label = format!("\"{} {}:{}-{}:{}", node.kind, start.line, start.column, end.line, end.column);
    let characters: Vec<_> = escape(node.text.as_deref().unwrap_or_default()).chars().collect();
    for (number, line) in characters.chunks(CHARACTERS_A_LINE).enumerate() {
        label += if number == 0 { "\\n" } else { "\" + \"\\n" };
        // Graphviz reads entities such as `&lt;` in any label.
        label += &String::from_iter(line).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    }
    label + "\""
}
