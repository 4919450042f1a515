//! Where a value is being lowered.

use std::ops::Deref;
use std::rc::Rc;

use toxfmt_ini_reader::Span;
use toxfmt_tox::condition::Guard;

use crate::Error;
use crate::note::NoteKind;
use crate::read::slot::Slot;
use crate::read::text::{Part, Text};
use crate::resolve::scope::Scope;
use crate::resolve::shape::Shape;
use crate::resolve::view::View;
use crate::tree::value::{Item, Value};

/// Some environments' view of the file, and the line that notes point at.
#[derive(Clone, Copy)]
pub(crate) struct Site<'a> {
    pub view: View<'a>,
    pub span: &'a Span,
    /// Where that line applies.
    pub(super) guard: &'a Guard,
    pub(super) links: &'a dyn Links,
}

/// What `{[section]key}` becomes. That takes lowering the other key, whatever its type, so the code for one type asks
/// here and need not know the others.
pub(super) trait Links {
    /// The items of a reference that stands alone on its line, or alone in its word.
    fn items(&self, slot: Slot, shape: Shape, site: Site<'_>) -> Result<Vec<Item>, Error>;

    /// A substitution that gives `meant`, if the referenced key is that very string in the TOML.
    fn text(&self, slot: Slot, meant: &Text, site: Site<'_>) -> Result<Option<Part>, Error>;

    /// A reference to a whole value, if the referenced key has that value in the TOML.
    fn value(&self, slot: Slot, meant: &Value, site: Site<'_>) -> Result<Option<Value>, Error>;
}

impl<'a> Site<'a> {
    pub(crate) fn at(self, span: &'a Span) -> Self {
        Self { span, ..self }
    }

    pub(crate) fn with(self, scope: &'a Rc<Scope>) -> Self {
        Self { view: self.view.with(scope), ..self }
    }

    pub(crate) fn referenced_items(self, slot: Slot, shape: Shape) -> Result<Vec<Item>, Error> {
        self.links.items(slot, shape, self)
    }

    pub(super) fn note(self, kind: impl NoteKind) {
        self.sink.note(kind, self.span);
    }
}

impl<'a> Deref for Site<'a> {
    type Target = View<'a>;

    fn deref(&self) -> &View<'a> {
        &self.view
    }
}
