//! The quoting of a POSIX shell, as Python's `shlex` has it, and what tox makes of it on Windows.

use crate::read::text::{Part, Text};

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Quoting {
    pub quote: Option<char>,
    escaped: bool,
    /// What came before, when reading as Windows does; `None` for any other platform.
    windows: Option<Before>,
}

/// On Windows a backslash escapes only a quote or a backslash, and what stands before it matters too.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Before {
    PathStart,
    /// Two backslashes at the start of a path, which both stay if a host's name follows.
    LeadingPair,
    Pair,
    Other,
}

/// What one character does to the word being read.
#[derive(Debug, PartialEq)]
pub(super) enum Step {
    Add(char),
    AddWithBackslash(char),
    AddWithoutBackslash(char),
    Nothing,
    EndOfWord,
}

/// Two states are equal if the same quote and escape are open, whatever came before them on Windows.
impl PartialEq for Quoting {
    fn eq(&self, other: &Self) -> bool {
        (self.quote, self.escaped) == (other.quote, other.escaped)
    }
}

impl Quoting {
    pub(super) fn new(on_windows: bool) -> Self {
        Self { windows: on_windows.then_some(Before::PathStart), ..Self::default() }
    }

    pub(super) fn is_closed(self) -> bool {
        self == Self::default()
    }

    pub(super) fn step(&mut self, c: char) -> Step {
        let Some(before) = self.windows.filter(|_| self.quote != Some('\'') || c == '\'') else { return self.posix(c) };
        let is_special = matches!(c, '\\' | '"' | '\'');
        // On Windows `a\b` is a path, and a backslash does not escape a space either.
        if self.keeps_backslash() && !is_special {
            self.escaped = false;
            self.windows = Some(if c == '=' { Before::PathStart } else { Before::Other });
            return if self.quote.is_none() && is_space(c) { Step::EndOfWord } else { Step::AddWithBackslash(c) };
        }
        let (was_escaped, was_quoted) = (self.escaped, self.quote.is_some());
        let step = self.posix(c);
        self.windows = Some(match c {
            '\\' if !was_escaped && before == Before::LeadingPair => Before::Pair,
            '\\' if !was_escaped => before,
            '\\' if before == Before::PathStart => Before::LeadingPair,
            '\\' => Before::Pair,
            _ if c == '=' || step == Step::EndOfWord || (self.quote.is_some() && !was_quoted) => Before::PathStart,
            _ => Before::Other,
        });
        // A pair gives one backslash, but `\\host` keeps both.
        if before == Before::LeadingPair && !is_special && !is_space(c) { Step::AddWithBackslash(c) } else { step }
    }

    fn posix(&mut self, c: char) -> Step {
        match (std::mem::take(&mut self.escaped), self.quote, c) {
            // Inside double quotes a backslash escapes only a quote or itself, and inside single quotes nothing.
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
            (false, None, _) if is_space(c) => Step::EndOfWord,
            _ => Step::Add(c),
        }
    }

    fn keeps_backslash(self) -> bool {
        self.escaped && matches!(self.windows, Some(Before::PathStart | Before::Other))
    }

    /// Ends a run of literal text. Returns whether that leaves a backslash which is a character of the word.
    pub(super) fn end_literal(&mut self, before_substitution: bool) -> bool {
        let kept = self.keeps_backslash() || (before_substitution && self.windows == Some(Before::LeadingPair));
        self.escaped &= !kept;
        self.windows = self.windows.map(|_| Before::Other);
        kept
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
pub(super) fn chunks(text: &Text, start: Quoting) -> Vec<Text> {
    let (mut chunks, mut chunk, mut quoting) = (Vec::new(), Text::default(), start);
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
        // The quotes depend on a condition, so the rest cannot be cut until that is settled.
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

fn is_space(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\r' | '\n')
}
