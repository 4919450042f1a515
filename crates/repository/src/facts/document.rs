//! A YAML or JSON text whose scalars can be handed to other readers.

use std::rc::Rc;

use super::Obstacle;
use super::source::Source;
use super::word::Word;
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
