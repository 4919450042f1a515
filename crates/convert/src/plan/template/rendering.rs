//! One rendering of a template: each condition is decided, and each expression is a stand-in.

use toxfmt_ini_reader::Span;

use super::pieces::{Condition, Piece};
use super::stand_ins::StandIns;
use crate::Error;

#[derive(Default)]
pub(super) struct Rendering {
    pub text: String,
    pub first_expression: Option<Span>,
    runs: Vec<Run>,
    /// Comments that wait for the end of the line.
    waiting: Vec<(String, Span)>,
}

/// A stretch of the text, and the bytes of the template that gave it.
struct Run {
    start: usize,
    source: Span,
    /// It is those very bytes, and no stand-in.
    is_copy: bool,
}

/// Why a rendering was not finished.
pub(super) enum Stop<'p> {
    Undecided(&'p Condition),
    Foreign(&'p Error),
}

impl Rendering {
    /// `decided` gives the value of each condition so far, by its code.
    pub(super) fn of<'p>(
        pieces: &'p [Piece<'_>],
        decided: &[(&str, bool)],
        stand_ins: &mut StandIns,
    ) -> Result<Self, Stop<'p>> {
        let mut rendering = Self::default();
        rendering.add_all(pieces, decided, stand_ins)?;
        if !rendering.waiting.is_empty() {
            rendering.text.push('\n');
            rendering.add_waiting();
        }
        Ok(rendering)
    }

    fn add_all<'p>(
        &mut self,
        pieces: &'p [Piece<'_>],
        decided: &[(&str, bool)],
        stand_ins: &mut StandIns,
    ) -> Result<(), Stop<'p>> {
        for piece in pieces {
            match piece {
                Piece::Text(text, start) => self.add_text(text, *start),
                Piece::Expression(tag, span) => {
                    self.first_expression.get_or_insert(span.clone());
                    self.add(&stand_ins.for_expression(tag), span.clone(), false);
                }
                Piece::Comment(text, span) => self.add_comment(stand_ins.for_comment(text), span.clone()),
                // Beside a comment, a list keeps a line for each item and its order, so renderings differ by whole items.
                Piece::Boundary(at) => self.add_comment(stand_ins.for_comment(""), *at..*at),
                Piece::Choice { condition, then, otherwise } => {
                    let known = decided.iter().find(|(code, _)| *code == condition.code);
                    let &(_, holds) = known.ok_or(Stop::Undecided(condition))?;
                    self.add_all(if holds { then } else { otherwise }, decided, stand_ins)?;
                }
                Piece::Foreign(error) => return Err(Stop::Foreign(error)),
            }
        }
        Ok(())
    }

    fn add(&mut self, text: &str, source: Span, is_copy: bool) {
        self.runs.push(Run { start: self.text.len(), source, is_copy });
        self.text.push_str(text);
    }

    fn add_text(&mut self, text: &str, start: usize) {
        let split = text.find('\n').map_or(0, |at| at + 1);
        self.add(&text[..split], start..start + split, true);
        if split > 0 {
            self.add_waiting();
        }
        self.add(&text[split..], start + split..start + text.len(), true);
    }

    fn add_comment(&mut self, comment: String, source: Span) {
        self.waiting.push((comment, source));
        if self.text.is_empty() || self.text.ends_with('\n') {
            self.add_waiting();
        }
    }

    /// INI passes over a line with only a comment, wherever it stands.
    fn add_waiting(&mut self) {
        for (comment, source) in std::mem::take(&mut self.waiting) {
            self.add(&format!("    # {comment}\n"), source, false);
        }
    }

    /// The bytes of the template that gave these bytes of the text.
    pub(super) fn source_of(&self, span: &Span) -> Span {
        let run_at = |at: usize| self.runs[..self.runs.partition_point(|run| run.start <= at)].last();
        let copied =
            |run: &Run, at: usize| run.is_copy.then(|| (run.source.start + at - run.start).min(run.source.end));
        let start = run_at(span.start).map_or(0, |run| copied(run, span.start).unwrap_or(run.source.start));
        let end = run_at(span.end.saturating_sub(1)).map_or(0, |run| copied(run, span.end).unwrap_or(run.source.end));
        start..end.max(start)
    }
}
