//! Text that is about to be parsed, with the way back from each byte to the file.
//!
//! A command passes through several languages: a YAML scalar holds an expression, whose value is read by the shell. Each
//! reader takes a [`Source`] and hands on another, so that a word can still be edited where it is written.

use std::sync::Arc;

use super::place::Place;
use super::word::{Part, Word};
use crate::Span;

/// Stands in the text for a part that is not text. Every reader takes it for a letter.
const STAND_IN: &str = "\u{e000}";

#[derive(Debug, Clone)]
pub(super) struct Source {
    /// The file in which it stands.
    pub(super) file: Arc<str>,
    pub(super) text: String,
    segments: Vec<Segment>,
}

#[derive(Debug, Clone)]
struct Segment {
    /// In the text.
    span: Span,
    part: Part,
    /// What stands for it in the file: itself, or the reference whose value it is.
    written: Span,
    is_substituted: bool,
}

impl Source {
    pub(super) fn empty(file: &Arc<str>) -> Self {
        Self { file: Arc::clone(file), text: String::new(), segments: Vec::new() }
    }

    pub(super) fn of_file(file: &Arc<str>, text: &str) -> Self {
        let mut source = Self::empty(file);
        source.append_written(text, 0..text.len());
        source
    }

    /// Adds a piece of `text`, which is that of the file.
    pub(super) fn append_written(&mut self, text: &str, span: Span) {
        self.push(Part::Text(text[span.clone()].to_owned(), Some((Arc::clone(&self.file), span.start))), span, false);
    }

    /// A word of the command at `place`, to be parsed in its turn.
    pub(super) fn of_word(word: &Word, place: &Place) -> Self {
        let mut source = Self::empty(&place.file);
        for part in &word.parts {
            match part {
                Part::Text(text, Some((file, at))) if *file == place.file && place.span.contains(at) => {
                    source.push(part.clone(), *at..at + text.len(), false);
                }
                _ => source.push(part.clone(), place.span.clone(), true),
            }
        }
        source
    }

    fn push(&mut self, part: Part, written: Span, is_substituted: bool) {
        let start = self.text.len();
        self.text += if let Part::Text(text, _) = &part { text } else { STAND_IN };
        if start < self.text.len() {
            self.segments.push(Segment { span: start..self.text.len(), part, written, is_substituted });
        }
    }

    /// Adds text that is written nowhere.
    pub(super) fn append_text(&mut self, text: &str) {
        let end = self.segments.last().map_or(0, |last| last.written.end);
        self.push(Part::Text(text.to_owned(), None), end..end, true);
    }

    /// Adds a piece of another source in the same file.
    pub(super) fn append(&mut self, other: &Self, span: Span) {
        for (segment, inner) in other.overlapping(span) {
            let start = segment.written.start;
            let written =
                if segment.is_substituted { segment.written.clone() } else { start + inner.start..start + inner.end };
            if let Some(part) = segment.part.slice(inner) {
                self.push(part, written, segment.is_substituted);
            }
        }
    }

    /// Adds the value of the reference at `place`.
    pub(super) fn substitute(&mut self, value: Word, place: &Place) {
        value.parts.into_iter().for_each(|part| self.push(part, place.span.clone(), true));
    }

    pub(super) fn part(&self, span: Span) -> Self {
        let mut part = Self::empty(&self.file);
        part.append(self, span);
        part
    }

    /// Each segment that `span` touches, with the bytes of it that are meant.
    fn overlapping(&self, span: Span) -> impl Iterator<Item = (&Segment, Span)> {
        let first = self.segments.partition_point(|segment| segment.span.end <= span.start);
        self.segments[first..].iter().take_while(move |segment| segment.span.start < span.end).map(move |segment| {
            let start = segment.span.start;
            (segment, span.start.saturating_sub(start)..span.end.min(segment.span.end) - start)
        })
    }

    pub(super) fn word(&self, span: Span) -> Word {
        Word { parts: self.overlapping(span).filter_map(|(segment, inner)| segment.part.slice(inner)).collect() }
    }

    pub(super) fn whole(&self) -> Word {
        self.word(0..self.text.len())
    }

    /// Where `span` of the text stands in the file.
    pub(super) fn place(&self, span: Span) -> Place {
        let written = |at: usize| {
            let (segment, inner) = self.overlapping(at..at + 1).next()?;
            let start = segment.written.start + inner.start;
            Some(if segment.is_substituted { segment.written.clone() } else { start..start + 1 })
        };
        let start = written(span.start).map_or(0, |first| first.start);
        let end = written(span.end.saturating_sub(1)).filter(|_| !span.is_empty()).map_or(start, |last| last.end);
        Place::new(&self.file, start..end.max(start))
    }

    /// Replaces each `open ... close` for which `value_of` has a value. It is given the span between the two marks.
    pub(super) fn filled(&self, (open, close): (&str, &str), mut value_of: impl FnMut(Span) -> Option<Word>) -> Self {
        let (mut filled, mut done, mut from) = (Self::empty(&self.file), 0, 0);
        while let Some(start) = self.text[from..].find(open).map(|at| from + at) {
            let inner = start + open.len();
            let Some(end) = self.text[inner..].find(close).map(|at| inner + at) else { break };
            from = end + close.len();
            if let Some(value) = value_of(inner..end) {
                filled.append(self, done..start);
                filled.substitute(value, &self.place(start..from));
                done = from;
            }
        }
        filled.append(self, done..self.text.len());
        filled
    }
}
