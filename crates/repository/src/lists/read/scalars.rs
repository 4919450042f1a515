//! Lists in YAML: the items of a sequence, and the lines or parts of one scalar.

use crate::lists::item::{COMMAS, Item, Layout};
use crate::lists::list::{Base, Entry, List, Purpose, Tail};
use crate::lists::pattern::Dialect;
use crate::yaml::{Kind, Node, Style};
use crate::{Span, text};

/// The text of a scalar, with the place in the file of each byte.
pub(super) struct Scalar<'a> {
    pub(super) value: &'a str,
    pub(super) style: Style,
    places: Vec<Span>,
}

/// What the lists that are read from a file have in common.
#[derive(Clone)]
pub(super) struct Reading<'a> {
    pub(super) text: &'a str,
    pub(super) base: Base,
    pub(super) dialect: Dialect,
    /// Whether a `!` starts an exception.
    pub(super) can_negate: bool,
}

impl<'a> Scalar<'a> {
    pub(super) fn of(text: &str, node: &'a Node) -> Option<Self> {
        let Kind::Scalar(value, style) = &node.kind else { return None };
        let mut places: Vec<Span> = Vec::with_capacity(value.len());
        let mut end = node.span.start + usize::from(matches!(style, Style::SingleQuoted | Style::DoubleQuoted));
        for (piece, start) in node.pieces(text) {
            for (at, byte) in piece.bytes().enumerate() {
                // Of the bytes that are not written as themselves, only a doubled backslash matters to a pattern.
                let escaped =
                    if byte == b'\\' && text.get(end..end + 2) == Some("\\\\") { end..end + 2 } else { end..end };
                let place = start.map_or(escaped, |start| start + at..start + at + 1);
                end = place.end;
                places.push(place);
            }
        }
        Some(Self { value, style: *style, places })
    }

    /// Where `part`, which is a slice of the value and not empty, is written.
    pub(super) fn span(&self, part: &str) -> Span {
        self.between(text::span_of(self.value, part))
    }

    pub(super) fn between(&self, Span { start, end }: Span) -> Span {
        self.places[start].start..self.places[end - 1].end
    }

    /// The item at `index` of a list inside the scalar.
    pub(super) fn item(&self, text: &str, spans: &[Span], index: usize, layout: Layout) -> Item {
        Item { doubles_backslashes: self.style == Style::DoubleQuoted, ..Item::among(text, spans, index, layout) }
    }
}

impl Reading<'_> {
    /// A sequence of patterns, or one pattern alone.
    pub(super) fn sequence(&self, node: &Node, purpose: Purpose) -> List {
        let layout = match node.kind {
            Kind::List { is_flow: true, .. } => COMMAS,
            Kind::List { .. } => Layout::Lines,
            _ => Layout::Single,
        };
        let nodes: Vec<_> = node.items().collect();
        let spans: Vec<_> = nodes.iter().map(|item| self.whole_item(item)).collect();
        let entry = |(index, item): (usize, &&Node)| {
            // An alias has the place of its anchor, which is not in this list.
            let scalar = Scalar::of(self.text, item).filter(|_| item.span.start >= node.span.start)?;
            self.entry(&scalar, scalar.value.trim(), scalar.item(self.text, &spans, index, layout))
        };
        let entries: Vec<_> = nodes.iter().enumerate().filter_map(entry).collect();
        let last = entries.last().map_or("", |entry| &self.text[entry.item.span.clone()]);
        let quote = ["'", "\""].into_iter().find(|quote| last.starts_with(quote)).unwrap_or_default();
        List { tail: Tail::Item { quote }, ..self.list(purpose, entries) }
    }

    /// The input of an action: a scalar with a pattern on each line.
    pub(super) fn lines(&self, node: &Node, purpose: Purpose) -> Option<List> {
        let scalar = Scalar::of(self.text, node)?;
        let lines: Vec<_> =
            scalar.value.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#')).collect();
        let layout = if scalar.style == Style::Literal { Layout::Lines } else { Layout::Single };
        Some(self.parts(&scalar, &lines, layout, purpose))
    }

    /// The list whose items are these slices of a scalar. Each is a pattern, in quotes or not.
    pub(super) fn parts(&self, scalar: &Scalar, parts: &[&str], layout: Layout, purpose: Purpose) -> List {
        let spans: Vec<_> = parts.iter().map(|part| scalar.span(part)).collect();
        let entry = |(index, part): (usize, &&str)| {
            self.entry(scalar, part.trim_matches(['\'', '"']), scalar.item(self.text, &spans, index, layout))
        };
        let entries = parts.iter().enumerate().filter_map(entry).collect();
        let quote = ["'", "\""].into_iter().find(|quote| parts.last().is_some_and(|last| last.starts_with(quote)));
        List { tail: Tail::Item { quote: quote.unwrap_or_default() }, ..self.list(purpose, entries) }
    }

    pub(super) fn list(&self, purpose: Purpose, entries: Vec<Entry>) -> List {
        List { can_negate: self.can_negate, ..List::new(purpose, self.dialect, self.base.clone(), entries) }
    }

    /// `None` if a variable makes the pattern unknown.
    fn entry(&self, scalar: &Scalar, written: &str, item: Item) -> Option<Entry> {
        let is_known = !written.is_empty() && (self.dialect == Dialect::Expression || !written.contains(['$', '%']));
        let span = is_known
            .then(|| scalar.span(written))
            .filter(|span| item.span.start <= span.start && span.end <= item.span.end)?;
        let entry = Entry::new(self.dialect, written, span, item);
        Some(if self.can_negate { entry.signed() } else { entry })
    }

    /// With the header of a block scalar, and without the line end after it.
    fn whole_item(&self, item: &Node) -> Span {
        let Kind::Scalar(_, Style::Literal | Style::Folded) = item.kind else { return item.span.clone() };
        let start = self.text[..item.span.start].rfind(['|', '>']).unwrap_or(item.span.start);
        start..self.text[..item.span.end].trim_end().len().max(start)
    }
}

/// Calls `visit` with each value below `node`, and the keys that lead to it.
pub(super) fn walk<'a>(node: &'a Node, keys: &mut Vec<&'a str>, visit: &mut impl FnMut(&[&'a str], &'a Node)) {
    visit(keys, node);
    match &node.kind {
        Kind::Scalar(..) => {}
        Kind::List { items, .. } => {
            keys.push(ITEM);
            items.iter().for_each(|item| walk(item, keys, visit));
            keys.pop();
        }
        Kind::Map { entries, .. } => {
            for (key, value) in entries {
                keys.push(key.text().unwrap_or_default());
                walk(value, keys, visit);
                keys.pop();
            }
        }
    }
}

/// Stands among the keys for any item of a sequence.
pub(super) const ITEM: &str = "-";
