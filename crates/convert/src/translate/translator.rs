//! The state that all parts of a translation share.

use std::cell::OnceCell;
use std::rc::Rc;

use foldhash::{HashMap, HashSet};
use toxfmt_ini_reader::Span;
use toxfmt_tox::condition::Guard;

use super::lists::Shape;
use super::lookup::Block;
use super::placement::Placement;
use super::references::Helper;
use super::scope::Scope;
use super::setting::Outcome;
use crate::ini::config::{Config, Slot};
use crate::ini::environments::Environments;
use crate::limits::Budget;
use crate::output::value::Item;
use crate::{Answers, Error, ErrorKind, Note, NoteLevel, Question};

pub(super) struct Translator<'a> {
    pub config: &'a Config<'a>,
    pub envs: &'a Environments,
    pub placement: &'a Placement,
    pub budget: &'a Budget,
    pub answers: &'a Answers,
    pub force: bool,
    /// What the value being translated has raised and relied on so far.
    pub trace: Trace,
    /// By entry, shape and the scope's address.
    pub inlined: HashMap<(Slot, Shape, *const Scope), Inlined>,
    /// By home and key. `None` while the key is being translated.
    pub settings: HashMap<(usize, &'static str), Option<Rc<Traced<Outcome>>>>,
    /// Keys that tox does not know, which stay because something refers to them.
    pub helpers: HashMap<Slot, Helper>,
    /// Each `set_env` in which a variable has been looked up.
    pub blocks: HashMap<Slot, Rc<Block>>,
    /// The variables that the file sets for its own use.
    pub switches: OnceCell<HashSet<String>>,
}

/// The items of a reference that is written out. The scope is kept so that its address stays its own.
type Inlined = (Rc<Scope>, Traced<Vec<Item>>);

#[derive(Debug, Clone, Default)]
pub(super) struct Trace {
    pub notes: Vec<Note>,
    pub questions: Vec<Question>,
    /// A condition was settled by the environments' names, or an inherited value filled in.
    pub relies_on_names: bool,
    /// The result depends on the environment's `set_env`.
    pub relies_on_variables: bool,
    /// The conditions multiply beyond what anyone would read, and the result is only a stand-in.
    pub is_unwieldy: bool,
}

#[derive(Debug, Clone)]
pub(super) struct Traced<T> {
    pub value: T,
    pub trace: Trace,
}

impl Trace {
    pub(super) fn absorb(&mut self, other: &Self) {
        self.notes.extend(other.notes.iter().cloned());
        self.questions.extend(other.questions.iter().cloned());
        self.relies_on_names |= other.relies_on_names;
        self.relies_on_variables |= other.relies_on_variables;
        self.is_unwieldy |= other.is_unwieldy;
    }

    /// Leaves a review mark above the key that this trace belongs to.
    pub(super) fn mark(
        &mut self,
        code: &'static str,
        message: impl Into<String>,
        remedy: impl Into<String>,
        span: &Span,
    ) {
        self.notes.push(Note::new(NoteLevel::Review, code, message).with_remedy(remedy).at(span));
    }

    /// Whether the result holds for every environment.
    pub(super) fn is_portable(&self) -> bool {
        !self.relies_on_names && !self.relies_on_variables
    }
}

impl Translator<'_> {
    /// Runs `work` with a trace of its own, so that a result which is not used leaves nothing behind.
    pub(super) fn traced<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T, Error>) -> Result<Traced<T>, Error> {
        let outer = std::mem::take(&mut self.trace);
        let result = work(self);
        let trace = std::mem::replace(&mut self.trace, outer);
        Ok(Traced { value: result?, trace })
    }

    pub(super) fn resolve(&mut self, guard: &Guard, scope: &Scope) -> Guard {
        let resolved = scope.resolve(guard);
        self.trace.relies_on_names |= resolved != *guard;
        resolved
    }

    /// Returns the answer, if there is one.
    pub(super) fn ask(&mut self, question: Question) -> Result<Option<String>, Error> {
        let question = self.answers.apply(question)?;
        let answer = question.answer.clone();
        self.trace.questions.push(question);
        Ok(answer)
    }

    pub(super) fn inform(&mut self, code: &'static str, message: impl Into<String>, span: &Span) {
        self.trace.notes.push(Note::new(NoteLevel::Info, code, message).at(span));
    }

    pub(super) fn warn(
        &mut self,
        code: &'static str,
        message: impl Into<String>,
        remedy: impl Into<String>,
        span: &Span,
    ) {
        self.trace.notes.push(Note::new(NoteLevel::Warning, code, message).with_remedy(remedy).at(span));
    }

    /// Refuses, unless `--force` turns the refusal into a review mark.
    pub(super) fn refuse_or_mark(
        &mut self,
        code: &'static str,
        message: &str,
        remedy: &str,
        span: &Span,
    ) -> Result<(), Error> {
        if !self.force {
            return Err(unsupported(message, format!("{remedy}, or pass --force to migrate all the same")).at(span));
        }
        self.trace.mark(code, message, remedy, span);
        Ok(())
    }
}

pub(super) fn unsupported(message: impl Into<String>, remedy: impl Into<String>) -> Error {
    Error::new(ErrorKind::Unsupported, message, remedy)
}
