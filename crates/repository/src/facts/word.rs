//! A word of a command once its variables are filled in, which remembers where each of its bytes is written.

use std::fmt;
use std::sync::Arc;

use super::place::Place;
use crate::Span;

/// A word of a command, or the value of a variable. Parts of it may be unknown.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Word {
    pub(crate) parts: Vec<Part>,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Part {
    /// With the file and the offset at which exactly these bytes stand, if they do anywhere.
    Text(String, Option<(Arc<str>, usize)>),
    /// The absolute path of the checkout.
    Root,
    /// A value that only a run can tell, as it is written.
    Unknown(String),
}

impl Part {
    pub(crate) fn shown(&self) -> &str {
        match self {
            Self::Text(text, _) | Self::Unknown(text) => text,
            Self::Root => "$ROOT",
        }
    }

    /// `None` if `span` is empty. Only text can be cut.
    pub(crate) fn slice(&self, span: Span) -> Option<Self> {
        match self {
            _ if span.is_empty() => None,
            Self::Text(text, source) => {
                let source = source.as_ref().map(|(file, at)| (Arc::clone(file), at + span.start));
                Some(Self::Text(text.get(span)?.to_owned(), source))
            }
            _ => Some(self.clone()),
        }
    }
}

impl Word {
    /// Its text, if all of it is known and it holds no absolute path.
    pub fn text(&self) -> Option<String> {
        self.parts.iter().map(|part| if let Part::Text(text, _) = part { Some(text.as_str()) } else { None }).collect()
    }

    /// Its text in a checkout at `root`, if all of it is known.
    pub fn text_in(&self, root: &str) -> Option<String> {
        let texts = self.parts.iter().map(|part| if *part == Part::Root { root } else { part.shown() });
        self.is_known().then(|| texts.collect())
    }

    pub fn is_known(&self) -> bool {
        !self.parts.iter().any(|part| matches!(part, Part::Unknown(_)))
    }

    /// Where its first known text is written: for `${{ matrix.env }}`, in the matrix.
    pub fn place(&self) -> Option<Place> {
        self.places().next()
    }

    pub(crate) fn plain(text: impl Into<String>) -> Self {
        Self { parts: vec![Part::Text(text.into(), None)] }
    }

    /// A piece of `text`, which is that of `file`.
    pub(crate) fn written(file: &str, text: &str, span: Span) -> Self {
        Self { parts: vec![Part::Text(text[span.clone()].to_owned(), Some((file.into(), span.start)))] }
    }

    pub(crate) fn unknown(written: impl Into<String>) -> Self {
        Self { parts: vec![Part::Unknown(written.into())] }
    }

    /// The absolute path of what lies at `path` in the checkout.
    pub(crate) fn rooted(path: &str) -> Self {
        let below = (!path.is_empty()).then(|| Part::Text(format!("/{path}"), None));
        Self { parts: [Part::Root].into_iter().chain(below).collect() }
    }

    pub(crate) fn joined(words: impl IntoIterator<Item = Self>, separator: &str) -> Self {
        let mut whole = Self::default();
        for (index, word) in words.into_iter().enumerate() {
            whole.parts.extend((index > 0 && !separator.is_empty()).then(|| Part::Text(separator.to_owned(), None)));
            whole.parts.extend(word.parts);
        }
        whole
    }

    /// The length of what [`Display`](fmt::Display) writes.
    pub(crate) fn len(&self) -> usize {
        self.parts.iter().map(|part| part.shown().len()).sum()
    }

    /// Whether it may hold the name of a file that can be migrated. Facts about other words are not kept.
    pub(crate) fn may_name_source(&self) -> bool {
        self.parts.iter().any(|part| matches!(part, Part::Text(text, _) if may_name_source(text)))
    }

    pub(crate) fn known_parts(&self) -> Self {
        Self { parts: self.parts.iter().filter(|part| !matches!(part, Part::Unknown(_))).cloned().collect() }
    }

    pub(crate) fn after(&self, offset: usize) -> Self {
        self.slice(offset..usize::MAX)
    }

    pub(crate) fn trimmed(&self) -> Self {
        let shown = self.to_string();
        self.slice(shown.len() - shown.trim_start().len()..shown.trim_end().len())
    }

    /// The name and the value of `NAME=value`.
    pub(crate) fn assignment(&self) -> Option<(String, Self)> {
        let shown = self.to_string();
        let name = shown.split_once('=')?.0;
        let is_name =
            !name.is_empty() && name.chars().all(|letter| letter.is_ascii_alphanumeric() || "_-".contains(letter));
        is_name.then(|| (name.to_owned(), self.after(name.len() + 1)))
    }

    /// Each place where a part of it is written, with its offset in what [`Display`](fmt::Display) writes.
    pub(crate) fn offsets(&self) -> impl Iterator<Item = (usize, &str, &Arc<str>, usize)> {
        let mut next = 0;
        self.parts.iter().filter_map(move |part| {
            let offset = next;
            next += part.shown().len();
            if let Part::Text(text, Some((file, start))) = part {
                Some((offset, text.as_str(), file, *start))
            } else {
                None
            }
        })
    }

    /// Its place, if all of it is written in one piece.
    pub(crate) fn exact_place(&self) -> Option<Place> {
        self.place().filter(|place| place.span.len() == self.len())
    }

    pub(crate) fn places(&self) -> impl Iterator<Item = Place> {
        self.parts.iter().filter_map(|part| match part {
            Part::Text(text, Some((file, start))) => Some(Place::new(file, *start..start + text.len())),
            _ => None,
        })
    }

    /// The piece that `span` takes of what [`Display`](fmt::Display) writes.
    pub(crate) fn slice(&self, span: Span) -> Self {
        let (mut piece, mut start) = (Self::default(), 0);
        for part in &self.parts {
            let end = start + part.shown().len();
            piece.parts.extend(part.slice(span.start.saturating_sub(start)..span.end.min(end).saturating_sub(start)));
            start = end;
        }
        piece
    }

    /// The pieces between the separators in its known text, without empty ones.
    pub(crate) fn split(&self, is_separator: impl FnMut(char) -> bool) -> Vec<Self> {
        let mut pieces = self.fields(is_separator);
        pieces.retain(|piece| !piece.parts.is_empty());
        pieces
    }

    /// As [`Self::split`], with the empty pieces.
    pub(crate) fn fields(&self, mut is_separator: impl FnMut(char) -> bool) -> Vec<Self> {
        let (mut pieces, mut last) = (Vec::new(), Self::default());
        for part in &self.parts {
            let mut from = 0;
            if let Part::Text(text, _) = part {
                for (at, separator) in text.match_indices(&mut is_separator) {
                    last.parts.extend(part.slice(from..at));
                    pieces.push(std::mem::take(&mut last));
                    from = at + separator.len();
                }
            }
            last.parts.extend(part.slice(from..part.shown().len()));
        }
        pieces.push(last);
        pieces
    }
}

pub(crate) fn may_name_source(text: &str) -> bool {
    let ends_name = |(at, _): (usize, &str)| {
        let extension = text.as_bytes().get(at + 1..at + 4).unwrap_or_default();
        extension.eq_ignore_ascii_case(b"ini")
            || extension == b"cfg"
            || extension == b"tom" && (text[..at].ends_with("pyproject") || text[..at].ends_with("tox"))
    };
    text.match_indices('.').any(ends_name)
}

/// Unknown parts appear as they are written.
impl fmt::Display for Word {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.parts.iter().try_for_each(|part| formatter.write_str(part.shown()))
    }
}
