//! Where the phases leave their notes and questions.

use std::cell::RefCell;

use foldhash::HashSet;
use toxfmt_ini_reader::Span;
use toxfmt_marks::Mark;

use crate::error::unsupported;
use crate::note::NoteKind;
use crate::{Answers, Control, Error, Note, Question, Remedy};

pub(crate) struct Sink<'a> {
    answers: &'a Answers,
    force: bool,
    trace: RefCell<Trace>,
}

/// What a piece of work has raised and relied on.
#[derive(Debug, Clone, Default)]
pub(crate) struct Trace {
    pub notes: Vec<Note>,
    pub questions: Vec<Question>,
    /// Lines of the INI that are kept as comments above the key.
    pub remarks: Vec<Span>,
    pub reliance: Reliance,
    /// The conditions multiply beyond what anyone would read, and the result is only a stand-in.
    pub is_unwieldy: bool,
}

/// What a result took from the environments that it was worked out for. It may be wrong for any that differ in that.
///
/// `View` is the only way to those environments while a value is lowered, and each of its answers records this.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Reliance {
    /// Their names, or what they fall back on where a key is unset.
    pub on_names: bool,
    /// Their other keys, such as `set_env` or `platform`.
    pub on_other_keys: bool,
}

impl Reliance {
    pub(crate) const ON_NAMES: Self = Self { on_names: true, on_other_keys: false };
    pub(crate) const ON_OTHER_KEYS: Self = Self { on_names: false, on_other_keys: true };

    fn add(&mut self, other: Self) {
        self.on_names |= other.on_names;
        self.on_other_keys |= other.on_other_keys;
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Traced<T> {
    pub value: T,
    pub trace: Trace,
}

impl Trace {
    pub(crate) fn of(kind: impl NoteKind, span: &Span) -> Self {
        Self { notes: vec![kind.at(span)], ..Self::default() }
    }

    pub(crate) fn absorb(&mut self, other: &Self) {
        self.notes.extend(other.notes.iter().cloned());
        self.questions.extend(other.questions.iter().cloned());
        self.remarks.extend(other.remarks.iter().cloned());
        self.reliance.add(other.reliance);
        self.is_unwieldy |= other.is_unwieldy;
    }

    /// The review marks among the notes, each once.
    pub(crate) fn marks(&self) -> Vec<&Mark> {
        let mut seen = HashSet::default();
        self.notes.iter().filter_map(|note| note.mark.as_ref()).filter(|mark| seen.insert(*mark)).collect()
    }

    /// Whether the result holds for every environment.
    pub(crate) fn is_portable(&self) -> bool {
        self.reliance == Reliance::default()
    }
}

impl<'a> Sink<'a> {
    pub(crate) fn new(answers: &'a Answers, force: bool) -> Self {
        Self { answers, force, trace: RefCell::default() }
    }

    /// Runs `work` with a trace of its own, so that a result which is not used leaves nothing behind.
    pub(crate) fn traced<T>(&self, work: impl FnOnce() -> Result<T, Error>) -> Result<Traced<T>, Error> {
        let outer = self.trace.take();
        let result = work();
        let trace = self.trace.replace(outer);
        Ok(Traced { value: result?, trace })
    }

    pub(crate) fn absorb(&self, trace: &Trace) {
        self.trace.borrow_mut().absorb(trace);
    }

    /// Looks at the trace of the work in hand.
    pub(crate) fn inspect<T>(&self, look: impl FnOnce(&Trace) -> T) -> T {
        look(&self.trace.borrow())
    }

    pub(crate) fn rely(&self, reliance: Reliance) {
        self.trace.borrow_mut().reliance.add(reliance);
    }

    pub(crate) fn keep_as_comment(&self, line: &Span) {
        self.trace.borrow_mut().remarks.push(line.clone());
    }

    /// Says that the value in hand is a stand-in, and that each environment must get its own.
    pub(crate) fn give_up_sharing(&self) {
        self.trace.borrow_mut().is_unwieldy = true;
    }

    /// Returns the answer, if there is one.
    pub(crate) fn ask(&self, question: Question) -> Result<Option<String>, Error> {
        let question = self.answers.apply(question)?;
        let answer = question.answer.clone();
        self.trace.borrow_mut().questions.push(question);
        Ok(answer)
    }

    /// A [`Mark`] lands above the key whose row is given this work's trace.
    pub(crate) fn note(&self, kind: impl NoteKind, span: &Span) {
        self.trace.borrow_mut().notes.push(kind.at(span));
    }

    /// Takes back the notes for marks within `span` that a later phase has made pointless.
    pub(crate) fn withdraw(&self, span: &Span, is_moot: impl Fn(&Mark) -> bool) {
        let is_within = |note: &Note| note.span.as_ref().is_some_and(|own| span.contains(&own.start));
        self.trace.borrow_mut().notes.retain(|note| !(is_within(note) && note.mark.as_ref().is_some_and(&is_moot)));
    }

    /// Refuses with the mark's words, unless the migration is forced.
    pub(crate) fn refuse_or_mark(&self, mark: Mark, span: &Span) -> Result<(), Error> {
        if !self.force {
            let (message, by_hand) = mark.message_and_remedy();
            let remedy = Remedy::with_control(format!("{by_hand}, or "), Control::Force, " to migrate all the same");
            return Err(unsupported(message, remedy).at(span));
        }
        self.note(mark, span);
        Ok(())
    }

    /// The notes in the order of the file and the questions in that of their kinds, each once.
    pub(crate) fn finish(self) -> (Vec<Note>, Vec<Question>) {
        let Trace { mut notes, mut questions, .. } = self.trace.into_inner();
        let (mut noted, mut asked) = (HashSet::default(), HashSet::default());
        notes.sort_by_cached_key(|note| note.span.as_ref().map(|span| span.start));
        notes.retain(|note| noted.insert((note.span.clone(), note.message.clone())));
        questions.sort_by_cached_key(|question| (question.kind, question.span.as_ref().map(|span| span.start)));
        questions.retain(|question| asked.insert((question.kind, question.subject.clone())));
        (notes, questions)
    }
}
