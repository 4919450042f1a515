//! A YAML document as a tree with positions.

use std::collections::BTreeMap;
use std::rc::Rc;

use saphyr_parser::{Event, Marker, Parser};

use crate::{Span, text};

const LONGEST_LINE: usize = 400;
const DEEPEST: usize = 64;
/// Aliases share their nodes, so a walk could take far longer than the text is. No real workflow is near this.
const HEAVIEST: usize = 200_000;

#[derive(Debug)]
pub(super) enum Node {
    Text(String, Span),
    List(Vec<Rc<Node>>),
    /// Keys and values in turn.
    Map(Vec<Rc<Node>>),
}

struct Open {
    is_map: bool,
    anchor: usize,
    children: Vec<Rc<Node>>,
    /// The number of nodes in it, with each alias written out.
    weight: usize,
    height: usize,
}

/// The last document of the text; `None` if it is not valid.
pub(super) fn parse(text: &str) -> Option<Rc<Node>> {
    let lines: Vec<_> = text::lines(text).map(|(start, line)| (start, line, line.is_ascii())).collect();
    // The parser counts characters.
    let offset = |at: Marker| match lines.get(at.line().saturating_sub(1)) {
        Some((start, line, true)) => start + at.col().min(line.len()),
        Some((start, line, false)) => {
            start + line.char_indices().take(LONGEST_LINE).nth(at.col()).map_or(line.len(), |(at, _)| at)
        }
        None => text.len(),
    };
    // CI services accept a closing bracket that is not indented, though YAML does not.
    let is_closer = |line: &str| matches!(line.trim(), "]" | "}");
    let indented = |(_, line, _): &(usize, &str, bool)| {
        if is_closer(line) { format!("{line:>80}\n") } else { format!("{line}\n") }
    };
    let lenient: String = lines.iter().map(indented).collect();
    let open = |is_map, anchor| Open { is_map, anchor, children: Vec::new(), weight: 1, height: 1 };
    let (mut stack, mut anchors) = (vec![open(false, 0)], BTreeMap::new());
    for event in Parser::new_from_str(&lenient) {
        let (event, span) = event.ok()?;
        let (anchor, (node, weight, height)) = match event {
            Event::Scalar(value, _, anchor, _) => {
                let (start, end) = (offset(span.start), offset(span.end));
                let weight = 1 + value.len() / 50;
                (anchor, (Rc::new(Node::Text(value.into_owned(), start..end.max(start))), weight, 1))
            }
            Event::Alias(anchor) => (0, anchors.get(&anchor).cloned()?),
            Event::SequenceStart(anchor, _) | Event::MappingStart(anchor, _) => {
                stack.push(open(matches!(event, Event::MappingStart(..)), anchor));
                continue;
            }
            Event::SequenceEnd | Event::MappingEnd => {
                let Open { is_map, anchor, children, weight, height } = stack.pop()?;
                (anchor, (Rc::new(if is_map { Node::Map(children) } else { Node::List(children) }), weight, height))
            }
            _ => continue,
        };
        anchors.insert(anchor, (Rc::clone(&node), weight, height));
        let parent = stack.last_mut()?;
        parent.children.push(node);
        (parent.weight, parent.height) = (parent.weight + weight, parent.height.max(height + 1));
        if parent.weight > HEAVIEST || parent.height > DEEPEST {
            return None;
        }
    }
    stack.pop()?.children.pop()
}

impl Node {
    /// The value of a key, which may come through a merge (`<<`).
    pub(super) fn get(&self, key: &str) -> Option<&Self> {
        let own = |wanted: &str| self.entries().find(|(name, _)| *name == wanted).map(|(_, value)| value);
        own(key).or_else(|| own("<<")?.items().find_map(|merged| merged.get(key)))
    }

    pub(super) fn at(&self, path: &[&str]) -> Option<&Self> {
        path.iter().try_fold(self, |node, key| match (node, key.parse::<usize>()) {
            (Self::List(items), Ok(index)) => items.get(index).map(Rc::as_ref),
            _ => node.get(key),
        })
    }

    pub(super) fn entries(&self) -> impl Iterator<Item = (&str, &Self)> {
        let children = if let Self::Map(children) = self { &children[..] } else { &[] };
        children.chunks_exact(2).filter_map(|pair| Some((pair[0].text()?, &*pair[1])))
    }

    /// The items of a list, or else the node itself.
    pub(super) fn items(&self) -> impl Iterator<Item = &Self> {
        let (items, own) = if let Self::List(items) = self { (&items[..], None) } else { (&[][..], Some(self)) };
        items.iter().map(Rc::as_ref).chain(own)
    }

    pub(super) fn text(&self) -> Option<&str> {
        if let Self::Text(text, _) = self { Some(text) } else { None }
    }

    pub(super) fn text_at(&self, path: &[&str]) -> Option<&str> {
        self.at(path)?.text()
    }

    /// Whether any text in it contains `part`.
    pub(super) fn mentions(&self, part: &str) -> bool {
        match self {
            Self::Text(text, _) => text.contains(part),
            Self::List(children) | Self::Map(children) => children.iter().any(|child| child.mentions(part)),
        }
    }
}

/// The items of a node that may be missing.
pub(super) fn items(node: Option<&Node>) -> impl Iterator<Item = &Node> {
    node.into_iter().flat_map(Node::items)
}

pub(super) fn entries(node: Option<&Node>) -> impl Iterator<Item = (&str, &Node)> {
    node.into_iter().flat_map(Node::entries)
}
