//! Sorting of entries and array items, each with its comments.

use std::cmp::Ordering;

use crate::options::Options;
use crate::syntax::{Comment, Comments, Entry, Value};

/// What divides a list into runs that are sorted one by one.
#[derive(Clone, Copy)]
pub(super) enum Divider {
    Nothing,
    /// A `# Group:` comment.
    GroupMarker,
    BlankLine,
    /// Any comment line. The item directly below it keeps its place, as the comment may be about it alone.
    CommentLine,
}

/// What an entry without a sort key, which keeps its place, does to the others.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Unsortable {
    Divides,
    IsSteppedOver,
}

/// For each place in a list, the index of the entry that goes there.
pub(super) struct Order {
    pub sources: Vec<usize>,
    divider: Divider,
}

impl Divider {
    pub(super) fn for_tox_keys(options: &Options) -> Self {
        if options.mimics() { Self::GroupMarker } else { Self::Nothing }
    }

    pub(super) fn for_tox_arrays(options: &Options) -> Self {
        if options.mimics() { Self::GroupMarker } else { Self::CommentLine }
    }

    fn pins(self, comments: &Comments) -> bool {
        matches!(self, Self::CommentLine) && !comments.leading.is_empty() && !comments.blank_above
    }

    /// If a run starts at this entry, the number of its comments that head the run and so stay where they are.
    fn heading(self, comments: &Comments) -> Option<usize> {
        match self {
            Self::Nothing => None,
            Self::GroupMarker => comments.leading.iter().rposition(is_group_marker).map(|marker| marker + 1),
            Self::BlankLine => comments.has_blank_line().then(|| comments.detached()),
            Self::CommentLine => Some(comments.leading.len()).filter(|&count| count > 0),
        }
    }

    /// The stable order of `entries` by their `keys`, unless they are in that order already.
    pub(super) fn plan<K: Ord>(self, entries: &[Entry], keys: &[Option<K>], unsortable: Unsortable) -> Option<Order> {
        if keys.iter().flatten().is_sorted() {
            return None;
        }
        // With the number of its run first in each key, one sort orders all runs and moves nothing out of its own.
        let mut run = 0;
        let mut movable = Vec::with_capacity(keys.len());
        for (index, (entry, key)) in entries.iter().zip(keys).enumerate() {
            let divides = key.is_none() && unsortable == Unsortable::Divides;
            run += usize::from(divides || self.heading(&entry.comments).is_some());
            movable.extend(key.as_ref().filter(|_| !self.pins(&entry.comments)).map(|key| (run, key, index)));
        }
        // The movable entries change places only among themselves.
        let places: Vec<usize> = movable.iter().map(|&(_, _, index)| index).collect();
        movable.sort_unstable();
        let mut sources: Vec<usize> = (0..entries.len()).collect();
        for (place, (_, _, source)) in places.into_iter().zip(movable) {
            sources[place] = source;
        }
        (!sources.is_sorted()).then_some(Order { sources, divider: self })
    }
}

impl Order {
    pub(super) fn apply(self, entries: &mut Vec<Entry>) {
        // A heading is about its run and not about one entry, so it is taken off, and put back at the same place.
        let mut headings = Vec::new();
        for (place, entry) in entries.iter_mut().enumerate() {
            if let Some(count) = self.divider.heading(&entry.comments) {
                let lines: Vec<_> = entry.comments.leading.drain(..count).collect();
                headings.push((place, lines, std::mem::take(entry.comments.top_blank())));
            }
        }
        let mut unplaced: Vec<_> = entries.drain(..).map(Some).collect();
        entries.extend(self.sources.iter().filter_map(|&source| unplaced[source].take()));
        // A bare blank line parted two neighbours, and means nothing between others.
        for (pair, entry) in self.sources.windows(2).zip(&mut entries[1..]) {
            entry.comments.blank_above &= pair[0] + 1 == pair[1] || !entry.comments.leading.is_empty();
        }
        for (place, lines, blank_below) in headings {
            *entries[place].comments.top_blank() = blank_below;
            entries[place].comments.leading.splice(..0, lines);
        }
    }
}

pub(super) fn is_group_marker(comment: &Comment) -> bool {
    comment.words().get(.."group:".len()).is_some_and(|start| start.eq_ignore_ascii_case("group:"))
}

/// Whether `# toxfmt: keep-order` stands above an entry or at the end of its first or last line.
pub(super) fn keeps_order(entry: &Entry) -> bool {
    let first_line = match &entry.value {
        Value::Array(list) | Value::Table(list) => {
            list.opening.as_ref().or_else(|| list.entries.iter().find_map(|item| item.comments.trailing.as_deref()))
        }
        _ => None,
    };
    entry.comments.iter().chain(first_line).filter_map(Comment::directive).any(|text| text.starts_with("keep-order"))
}

/// A sort key: alphabetical, with case deciding only between names that are otherwise equal.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Alphabetical<'t> {
    text: &'t str,
    /// Compare runs of digits as numbers and put punctuation first, as tox-toml-fmt does.
    is_natural: bool,
}

impl<'t> Alphabetical<'t> {
    pub(super) fn plain(text: &'t str) -> Self {
        Self { text, is_natural: false }
    }

    /// The key for an item of an array.
    pub(super) fn new(text: &'t str, options: &Options) -> Self {
        Self { text, is_natural: options.mimics() }
    }

    fn natural_parts(self) -> impl Iterator<Item = (bool, u8, usize, &'t [u8])> {
        let parts = self.text.as_bytes().chunk_by(|left, right| left.is_ascii_digit() && right.is_ascii_digit());
        parts.map(|part| match part[0] {
            // A longer run of digits is the larger number.
            b'0'..=b'9' => (true, b'0', part.len(), part),
            byte => (byte.is_ascii_alphabetic() || !byte.is_ascii(), byte.to_ascii_lowercase(), 0, &[][..]),
        })
    }
}

impl Ord for Alphabetical<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        let letters = |key: &Self| key.text.bytes().map(|byte| byte.to_ascii_lowercase());
        let order = match self.is_natural {
            true => self.natural_parts().cmp(other.natural_parts()),
            false => letters(self).cmp(letters(other)),
        };
        order.then_with(|| self.text.cmp(other.text))
    }
}

impl PartialOrd for Alphabetical<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
