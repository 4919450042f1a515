//! YAML, JSON and TOML texts whose strings can be handed to other readers.

use std::rc::Rc;

use super::source::Source;
use super::word::Word;
use crate::facts::unread::Obstacle;
use crate::yaml::{self, Node};

pub(super) struct Document {
    pub(super) source: Source,
    pub(super) root: Rc<Node>,
}

impl Document {
    pub(super) fn parse(source: Source) -> Result<Self, Obstacle> {
        Ok(Self { root: yaml::parse(&source.text)?, source })
    }

    /// Empty for a list or a mapping.
    pub(super) fn scalar(&self, node: &Node) -> Source {
        let mut scalar = Source::empty(&self.source.file);
        for (text, start) in node.pieces(&self.source.text) {
            match start {
                Some(start) => scalar.append(&self.source, start..start + text.len()),
                None => scalar.substitute(Word::plain(text), &self.source.place(node.span.clone())),
            }
        }
        scalar
    }

    pub(super) fn word(&self, node: &Node) -> Word {
        self.scalar(node).whole()
    }
}

/// The text of a TOML string. What an escape stands for is written nowhere.
pub(super) fn toml_string(source: &Source, value: &toml_edit::Value) -> Option<Source> {
    let (text, span) = (value.as_str()?, value.span()?);
    let written = &source.text[span.clone()];
    let (mut string, mut from) = (Source::empty(&source.file), 0);
    for piece in text.split_inclusive(['"', '\\', '\n', '\t']) {
        let plain = piece.trim_end_matches(['"', '\\', '\n', '\t']);
        match written[from..].find(plain).map(|at| from + at) {
            Some(at) => {
                from = at + plain.len();
                string.append(source, span.start + at..span.start + from);
            }
            None => return Some(Source::of_word(&Word::plain(text), &source.place(span))),
        }
        string.append_text(&piece[plain.len()..]);
    }
    Some(string)
}
