//! A command whose words are expanded.

use std::ops::Range;

use super::place::Place;
use super::word::Word;
use crate::Span;

pub(super) struct Invocation {
    pub(super) place: Place,
    pub(super) words: Vec<Word>,
    /// For each word, the bytes of the file that give it. Empty if the words are the items of a list.
    pub(super) written: Vec<Span>,
    pub(super) redirections: Vec<Word>,
}

impl Invocation {
    pub(super) fn new(place: Place, words: Vec<Word>) -> Self {
        Self { place, words, written: Vec::new(), redirections: Vec::new() }
    }

    pub(super) fn has(&self, wanted: &str) -> bool {
        self.words.iter().any(|word| word.to_string() == wanted)
    }

    /// The values that the words in `range` give to any of `options`, apart or after `=`.
    pub(super) fn values(&self, range: Range<usize>, options: &[&str]) -> Vec<Word> {
        let value = |at: usize| {
            let shown = self.words[at].to_string();
            match shown.split_once('=') {
                Some((option, _)) if options.contains(&option) => Some(self.words[at].after(option.len() + 1)),
                _ => self.words.get(at + 1).filter(|_| options.contains(&shown.as_str())).cloned(),
            }
        };
        range.filter_map(value).collect()
    }
}
