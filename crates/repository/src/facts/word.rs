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
}

impl Word {
    /// Its text, if all of it is known and it holds no absolute path.
    pub fn text(&self) -> Option<String> {
        self.parts.iter().map(|part| if let Part::Text(text, _) = part { Some(text.as_str()) } else { None }).collect()
    }

    /// Its text in a checkout at `root`, if all of it is known.
    pub fn text_in(&self, root: &str) -> Option<String> {
        let text = |part| match part {
            &Part::Text(ref text, _) => Some(text.as_str()),
            Part::Root => Some(root),
            Part::Unknown(_) => None,
        };
        self.parts.iter().map(text).collect()
    }

    pub fn is_known(&self) -> bool {
        !self.parts.iter().any(|part| matches!(part, Part::Unknown(_)))
    }

    /// Where its first known text is written: for `${{ matrix.env }}`, in the matrix.
    pub fn place(&self) -> Option<Place> {
        self.places().next()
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
            let (from, to) = (span.start.max(start) - start, span.end.min(end).saturating_sub(start));
            match part {
                _ if from >= to => {}
                Part::Text(text, source) => {
                    let source = source.as_ref().map(|(file, at)| (Arc::clone(file), at + from));
                    piece.parts.push(Part::Text(text.get(from..to).unwrap_or_default().to_owned(), source));
                }
                _ => piece.parts.push(part.clone()),
            }
            start = end;
        }
        piece
    }

    /// The pieces between the separators in its known text, without empty ones.
    pub(crate) fn split(&self, is_separator: impl Fn(char) -> bool) -> Vec<Self> {
        let (mut pieces, mut from, mut start) = (Vec::new(), 0, 0);
        for part in &self.parts {
            if let Part::Text(text, _) = part {
                for (at, separator) in text.match_indices(&is_separator) {
                    pieces.push(self.slice(from..start + at));
                    from = start + at + separator.len();
                }
            }
            start += part.shown().len();
        }
        pieces.push(self.slice(from..start));
        pieces.retain(|piece| !piece.parts.is_empty());
        pieces
    }
}

/// Unknown parts appear as they are written.
impl fmt::Display for Word {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.parts.iter().try_for_each(|part| formatter.write_str(part.shown()))
    }
}
