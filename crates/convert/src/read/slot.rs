//! The address of an entry.

/// A key as one section sees it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Slot {
    pub section: usize,
    /// The section that holds the entry: this one, or `[DEFAULT]`.
    pub owner: usize,
    pub entry: usize,
}

impl Slot {
    pub(crate) fn is_default(self) -> bool {
        self.section != self.owner
    }

    /// The same entry, as the section that holds it sees it.
    pub(crate) fn origin(self) -> Self {
        Self { section: self.owner, ..self }
    }
}
