//! A YAML document as a tree with positions.

use std::collections::HashMap;
use std::rc::Rc;

use saphyr_parser::{Event, Marker, Parser, ScalarStyle};

use crate::Span;
use crate::facts::unread::Obstacle;

const DEEPEST: usize = 64;
/// Aliases share their nodes, so a walk could take far longer than the text is. No real file is near this.
const HEAVIEST: usize = 1_000_000;
/// A mapping with more keys gets an index.
const MOST_SEARCHED: usize = 16;
/// What is put before a closing bracket on a line of its own.
const PADDING: &str = "                                                                                ";

/// An alias is the node of its anchor, and so has the place of that.
#[derive(Debug)]
pub(crate) struct Node {
    /// With the quotes of a scalar, but without the header of a block scalar.
    pub(crate) span: Span,
    pub(crate) kind: Kind,
    /// Whether it has GitLab's tag `!reference`.
    pub(crate) is_reference: bool,
}

#[derive(Debug)]
pub(crate) enum Kind {
    Scalar(String, Style),
    List { items: Vec<Rc<Node>>, is_flow: bool },
    Map { entries: Vec<(Rc<Node>, Rc<Node>)>, index: HashMap<String, usize> },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Style {
    Plain,
    SingleQuoted,
    DoubleQuoted,
    /// `|`.
    Literal,
    /// `>`.
    Folded,
}

/// A node, with its number of nodes and its height once each alias is written out.
type Measured = (Rc<Node>, usize, usize);

#[derive(Default)]
struct Open {
    start: usize,
    is_map: bool,
    is_reference: bool,
    anchor: usize,
    children: Vec<Rc<Node>>,
    weight: usize,
    height: usize,
}

/// The last document of the text.
pub(crate) fn parse(text: &str) -> Result<Rc<Node>, Obstacle> {
    documents(text)?.pop().ok_or(Obstacle::Syntax)
}

pub(crate) fn documents(text: &str) -> Result<Vec<Rc<Node>>, Obstacle> {
    // CI services accept a closing bracket that is not indented, though YAML does not.
    read(text, false).or_else(|obstacle| if obstacle == Obstacle::Syntax { read(text, true) } else { Err(obstacle) })
}

fn read(text: &str, pads_closers: bool) -> Result<Vec<Rc<Node>>, Obstacle> {
    let mut lines = Lines::new(text, pads_closers);
    let input = lines.input();
    let (mut stack, mut anchors) = (vec![Open::default()], HashMap::<usize, Measured>::new());
    for event in Parser::new_from_str(&input) {
        let is_too_deep = |error: &saphyr_parser::ScanError| error.info().contains("recursion limit");
        let (event, span) =
            event.map_err(|error| if is_too_deep(&error) { Obstacle::TooDeep } else { Obstacle::Syntax })?;
        let (anchor, (node, weight, height)) = match event {
            Event::Scalar(value, style, anchor, _) => {
                let (start, weight) = (lines.offset(span.start), 1 + value.len() / 50);
                let span = scalar_span(text, start..lines.offset(span.end).max(start), style);
                let kind = Kind::Scalar(value.into_owned(), Style::of(style));
                (anchor, (Rc::new(Node { span, kind, is_reference: false }), weight, 1))
            }
            Event::Alias(anchor) => (0, anchors.get(&anchor).cloned().ok_or(Obstacle::Syntax)?),
            Event::SequenceStart(..) | Event::MappingStart(..) if stack.len() > DEEPEST => {
                return Err(Obstacle::TooDeep);
            }
            Event::SequenceStart(anchor, ref tag) | Event::MappingStart(anchor, ref tag) => {
                let (start, is_map) = (lines.offset(span.start), matches!(event, Event::MappingStart(..)));
                let is_reference = tag.as_ref().is_some_and(|tag| tag.suffix == "reference");
                stack.push(Open { start, is_map, is_reference, anchor, ..Open::default() });
                continue;
            }
            Event::SequenceEnd | Event::MappingEnd => {
                let open = stack.pop().ok_or(Obstacle::Syntax)?;
                (open.anchor, open.close(text, lines.offset(span.start)))
            }
            _ => continue,
        };
        if anchor != 0 {
            anchors.insert(anchor, (Rc::clone(&node), weight, height));
        }
        let parent = stack.last_mut().ok_or(Obstacle::Syntax)?;
        parent.children.push(node);
        (parent.weight, parent.height) = (parent.weight + weight, parent.height.max(height));
        match () {
            () if parent.weight > HEAVIEST => return Err(Obstacle::TooLarge),
            () if parent.height > DEEPEST => return Err(Obstacle::TooDeep),
            () => {}
        }
    }
    Ok(stack.pop().map(|root| root.children).unwrap_or_default())
}

/// The parser's span takes in the header of a block scalar, and the spaces and the comment after a quoted one.
fn scalar_span(text: &str, span: Span, style: ScalarStyle) -> Span {
    let (quote, bytes) = match style {
        ScalarStyle::SingleQuoted => (b'\'', text.as_bytes()),
        ScalarStyle::DoubleQuoted => (b'"', text.as_bytes()),
        ScalarStyle::Plain => return span,
        _ => return text[span.clone()].find('\n').map_or(span.end, |end| span.start + end + 1)..span.end,
    };
    let mut at = span.start + 1;
    while at < span.end {
        let is_escape = if quote == b'"' { bytes[at] == b'\\' } else { bytes[at..].starts_with(b"''") };
        if !is_escape && bytes[at] == quote {
            return span.start..at + 1;
        }
        at += 1 + usize::from(is_escape);
    }
    span
}

impl Open {
    /// `closer` is where the parser found its end.
    fn close(self, text: &str, closer: usize) -> Measured {
        let is_flow = text[self.start..].starts_with(['[', '{']) && text[closer..].starts_with([']', '}']);
        let last = self.children.last().map_or(self.start, |last| last.span.end.max(self.start));
        let kind = if self.is_map {
            let pairs = self.children.chunks_exact(2).map(|pair| (Rc::clone(&pair[0]), Rc::clone(&pair[1])));
            let entries: Vec<_> = pairs.collect();
            let keys = entries.iter().enumerate().filter(|_| entries.len() > MOST_SEARCHED);
            let index = keys.filter_map(|(at, (key, _))| Some((key.text()?.to_owned(), at))).collect();
            Kind::Map { entries, index }
        } else {
            Kind::List { items: self.children, is_flow }
        };
        let span = self.start..if is_flow { closer + 1 } else { last };
        (Rc::new(Node { span, kind, is_reference: self.is_reference }), self.weight + 1, self.height + 1)
    }
}

/// Turns the parser's lines and columns, which count characters, into offsets.
struct Lines<'a> {
    /// The offset, the text and the padding of each.
    lines: Vec<(usize, &'a str, &'static str)>,
    length: usize,
    /// The last line, column and offset that were asked for. Going on from there keeps a long line linear.
    last: (usize, usize, usize),
}

impl<'a> Lines<'a> {
    fn new(text: &'a str, pads_closers: bool) -> Self {
        let body = text.trim_start_matches('\u{feff}');
        let mut start = text.len() - body.len();
        let ends_line = |(at, _): &(usize, &str)| !body[*at..].starts_with("\r\n");
        let ends = body.match_indices(['\n', '\r']).filter(ends_line).map(|(at, _)| text.len() - body.len() + at + 1);
        let line = |end: usize| {
            let line = &text[start..end];
            let padding = if pads_closers && matches!(line.trim(), "]" | "}") { PADDING } else { "" };
            (std::mem::replace(&mut start, end), line, padding)
        };
        Self { lines: ends.chain([text.len()]).map(line).collect(), length: text.len(), last: (0, 0, 0) }
    }

    fn input(&self) -> String {
        self.lines.iter().flat_map(|(_, line, padding)| [*padding, line]).collect()
    }

    fn offset(&mut self, marker: Marker) -> usize {
        let Some(&(start, line, padding)) = self.lines.get(marker.line().saturating_sub(1)) else { return self.length };
        let column = marker.col().saturating_sub(padding.len());
        let (from_column, from) = if self.last.0 == marker.line() { (self.last.1, self.last.2) } else { (0, 0) };
        let at = match column.checked_sub(from_column) {
            Some(ahead) => line[from..].char_indices().nth(ahead).map_or(line.len(), |(at, _)| from + at),
            None => line[..from].char_indices().nth_back(from_column - column - 1).map_or(0, |(at, _)| at),
        };
        self.last = (marker.line(), column, at);
        start + at
    }
}

impl Style {
    fn of(style: ScalarStyle) -> Self {
        match style {
            ScalarStyle::Plain => Self::Plain,
            ScalarStyle::SingleQuoted => Self::SingleQuoted,
            ScalarStyle::DoubleQuoted => Self::DoubleQuoted,
            ScalarStyle::Literal => Self::Literal,
            ScalarStyle::Folded => Self::Folded,
        }
    }
}

impl Node {
    /// The value of a key, which may come through a merge (`<<`).
    pub(crate) fn get(&self, key: &str) -> Option<&Self> {
        let Kind::Map { entries, index } = &self.kind else { return None };
        let own = |wanted: &str| match index.is_empty() {
            true => entries.iter().find(|(key, _)| key.text() == Some(wanted)),
            false => index.get(wanted).map(|at| &entries[*at]),
        };
        own(key).map(|(_, value)| &**value).or_else(|| own("<<")?.1.items().find_map(|merged| merged.get(key)))
    }

    pub(crate) fn at(&self, path: &[&str]) -> Option<&Self> {
        path.iter().try_fold(self, |node, key| match (&node.kind, key.parse::<usize>()) {
            (Kind::List { items, .. }, Ok(index)) => items.get(index).map(Rc::as_ref),
            _ => node.get(key),
        })
    }

    /// The keys and values of a mapping. Those that it merges come first, so that a later one wins.
    pub(crate) fn entries(&self) -> Vec<(&str, &Self)> {
        let Kind::Map { entries, .. } = &self.kind else { return Vec::new() };
        let all = entries.iter().filter_map(|(key, value)| Some((key.text()?, &**value)));
        let (merges, own): (Vec<_>, Vec<_>) = all.partition(|(key, _)| *key == "<<");
        merges.into_iter().flat_map(|(_, merged)| merged.items().rev().flat_map(Self::entries)).chain(own).collect()
    }

    /// The items of a list, or else the node itself.
    pub(crate) fn items(&self) -> impl DoubleEndedIterator<Item = &Self> {
        let (items, own) =
            if let Kind::List { items, .. } = &self.kind { (&items[..], None) } else { (&[][..], Some(self)) };
        items.iter().map(Rc::as_ref).chain(own)
    }

    pub(crate) fn text(&self) -> Option<&str> {
        if let Kind::Scalar(text, _) = &self.kind { Some(text) } else { None }
    }

    pub(crate) fn text_at(&self, path: &[&str]) -> Option<&str> {
        self.at(path)?.text()
    }

    /// Whether `test` holds for any key or text in it.
    pub(crate) fn any_text(&self, test: &impl Fn(&str) -> bool) -> bool {
        match &self.kind {
            Kind::Scalar(text, _) => test(text),
            Kind::List { items, .. } => items.iter().any(|item| item.any_text(test)),
            Kind::Map { entries, .. } => entries.iter().any(|(key, value)| key.any_text(test) || value.any_text(test)),
        }
    }

    /// The text of a scalar in pieces, each with the offset in `source` at which it is written, unless it comes from an
    /// escape or from folding.
    pub(crate) fn pieces<'a>(&'a self, source: &str) -> Vec<(&'a str, Option<usize>)> {
        let Kind::Scalar(value, style) = &self.kind else { return Vec::new() };
        let is_quoted = matches!(style, Style::SingleQuoted | Style::DoubleQuoted);
        let (source, mut from) = (&source[..self.span.end], self.span.start + usize::from(is_quoted));
        let mut pieces: Vec<(Span, Option<usize>)> = Vec::new();
        for (at, character) in value.char_indices() {
            let written = locate(source, &mut from, character, *style);
            match pieces.last_mut() {
                Some((span, start)) if start.map(|start| start + span.len()) == written => {
                    span.end += character.len_utf8()
                }
                _ => pieces.push((at..at + character.len_utf8(), written)),
            }
        }
        pieces.into_iter().map(|(span, start)| (&value[span], start)).collect()
    }
}

/// Where the next character of a scalar is written, if it is written as itself. Moves `from` past it.
fn locate(source: &str, from: &mut usize, wanted: char, style: Style) -> Option<usize> {
    loop {
        let (at, rest) = (*from, source.get(*from..)?);
        match rest.chars().next()? {
            '\\' if style == Style::DoubleQuoted => {
                let escaped = rest[1..].chars().next()?;
                *from += match escaped {
                    'x' => 4,
                    'u' => 6,
                    'U' => 10,
                    _ => 1 + escaped.len_utf8(),
                };
                // A backslash before the end of a line stands for nothing.
                if !matches!(escaped, '\n' | '\r') {
                    return None;
                }
                *from = source.len() - source[*from..].trim_start().len();
            }
            next if next == wanted => {
                *from += if next == '\'' && style == Style::SingleQuoted { 2 } else { next.len_utf8() };
                return Some(at);
            }
            ' ' | '\t' | '\r' | '\n' => {
                *from += 1;
                // A line break has been folded into this space.
                if wanted == ' ' && rest.starts_with('\n') {
                    return None;
                }
            }
            _ => return None,
        }
    }
}

/// The items of a node that may be missing.
pub(crate) fn items(node: Option<&Node>) -> impl Iterator<Item = &Node> {
    node.into_iter().flat_map(Node::items)
}

pub(crate) fn entries(node: Option<&Node>) -> Vec<(&str, &Node)> {
    node.map(Node::entries).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_style_leads_back_to_the_source() {
        for scalar in [
            "é tox.ini # c",
            "a\n  tox.ini",
            "'it''s\n  tox.ini' # c",
            "\"\\\"\\u00e9\\\n  \\ tox.ini\"",
            "| # c\r\n  a\r\n\r\n    tox.ini\r\n",
            ">-\n\n  > a\n  tox.ini\n",
        ] {
            let text = format!("\u{feff}é: {scalar}\nz: [\n  a\n]\n");
            let root = parse(&text).unwrap();
            let pieces = root.get("é").unwrap().pieces(&text);
            let (piece, start) = pieces.iter().find(|(piece, _)| piece.contains("tox.ini")).expect(scalar);
            assert_eq!(&text[start.expect(scalar)..][..piece.len()], *piece);
            assert_eq!(&text[root.get("z").unwrap().span.clone()], "[\n  a\n]");
        }
    }

    #[test]
    fn depth_and_aliases_are_limited() {
        assert_eq!(parse(&"[".repeat(100_000)).unwrap_err(), Obstacle::TooDeep);
        assert_eq!(parse(&"- ".repeat(100_000)).unwrap_err(), Obstacle::TooDeep);
        let doubling: String = (1..40).map(|n| format!("a{n}: &a{n} [*a{0}, *a{0}]\n", n - 1)).collect();
        assert_eq!(parse(&format!("a0: &a0 x\n{doubling}")).unwrap_err(), Obstacle::TooLarge);
    }
}
