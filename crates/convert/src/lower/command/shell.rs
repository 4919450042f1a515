//! The quoting of a POSIX shell, as Python's `shlex` has it.

use crate::read::text::{Part, Text};

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) struct Quoting {
    pub quote: Option<char>,
    escaped: bool,
}

/// What one character does to the word being read.
#[derive(Debug, PartialEq)]
pub(super) enum Step {
    Add(char),
    /// Inside double quotes, a backslash before an ordinary character stays.
    AddWithBackslash(char),
    /// Outside quotes it goes, except on Windows.
    AddWithoutBackslash(char),
    Nothing,
    EndOfWord,
}

impl Quoting {
    pub(super) fn is_closed(self) -> bool {
        self == Self::default()
    }

    pub(super) fn step(&mut self, c: char) -> Step {
        match (std::mem::take(&mut self.escaped), self.quote, c) {
            (true, Some(_), '"' | '\\') => Step::Add(c),
            (true, Some(_), _) => Step::AddWithBackslash(c),
            (true, None, _) => Step::AddWithoutBackslash(c),
            (false, None | Some('"'), '\\') => {
                self.escaped = true;
                Step::Nothing
            }
            (false, None, '"' | '\'') => {
                self.quote = Some(c);
                Step::Nothing
            }
            (false, Some(quote), _) if quote == c => {
                self.quote = None;
                Step::Nothing
            }
            (false, None, ' ' | '\t' | '\r' | '\n') => Step::EndOfWord,
            _ => Step::Add(c),
        }
    }

    /// The state after `text`, or `None` if that depends on a condition.
    fn after(mut self, text: &Text) -> Option<Self> {
        for part in text.parts() {
            match part {
                Part::Literal(literal) => literal.chars().for_each(|c| _ = self.step(c)),
                Part::When { then, otherwise, .. } => {
                    self = self.after(then).filter(|&state| self.after(otherwise) == Some(state))?
                }
                _ => self.escaped = false,
            }
        }
        Some(self)
    }

    /// What tox substitutes inside quotes is safe from them; outside, it is split like any other text.
    pub(super) fn protect(self, text: &Text) -> Text {
        let protect = |part: &Part| match (part, self.quote) {
            (Part::Literal(text), Some('\'')) => text.replace('\'', "'\"'\"'").as_str().into(),
            (Part::Literal(text), Some(_)) => text.replace('\\', "\\\\").replace('"', "\\\"").as_str().into(),
            (Part::When { guard, then, otherwise }, _) => {
                Text::when(guard.clone(), self.protect(then), self.protect(otherwise))
            }
            (other, _) => Text::from(other.clone()),
        };
        text.parts().iter().flat_map(|part| protect(part).parts().to_vec()).collect()
    }
}

/// Cuts a command at the white space between its words, leaving their quotes in place. A substitution is not looked
/// into, so a chunk may turn out to be any number of words.
pub(super) fn chunks(text: &Text) -> Vec<Text> {
    let (mut chunks, mut chunk, mut quoting) = (Vec::new(), Text::default(), Quoting::default());
    for (index, part) in text.parts().iter().enumerate() {
        if let Part::Literal(literal) = part {
            for c in literal.chars() {
                match quoting.step(c) {
                    Step::EndOfWord => chunks.push(std::mem::take(&mut chunk)),
                    _ => chunk.push_char(c),
                }
            }
            continue;
        }
        let Some(after) = quoting.after(&part.clone().into()) else {
            text.parts()[index..].iter().for_each(|part| chunk.push(part.clone()));
            break;
        };
        let stands_alone = chunk.is_empty() && after.is_closed() && ends_word(part);
        quoting = after;
        chunk.push(part.clone());
        if stands_alone {
            chunks.push(std::mem::take(&mut chunk));
        }
    }
    chunks.push(chunk);
    chunks.retain(|chunk| !chunk.is_empty());
    chunks
}

/// Whether the part is a condition whose every branch is empty or ends in white space.
fn ends_word(part: &Part) -> bool {
    let Part::When { then, otherwise, .. } = part else { return false };
    [then, otherwise].into_iter().all(|text| {
        text.is_empty() || text.end().strip_suffix([' ', '\t', '\n']).is_some_and(|rest| !rest.ends_with('\\'))
    })
}
