//! The comments in which a migration says why a table is there. They go when an upgrade takes the table away.

/// As with a mark, a released wording never changes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Explanation {
    SharedRuns,
    ValuesByName,
    NamedAsBase,
}

impl Explanation {
    const ALL: [Self; 3] = [Self::SharedRuns, Self::ValuesByName, Self::NamedAsBase];

    pub fn text(self) -> &'static str {
        match self {
            Self::SharedRuns => "Runs of items that several values have in common.",
            Self::ValuesByName => {
                "An older tox ignores the table of a name with a dot, so its values are looked up here."
            }
            Self::NamedAsBase => "For each environment that names this table in its `base`.",
        }
    }

    /// Takes the words of a comment, without its `#`.
    pub fn parse(words: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|explanation| explanation.text() == words)
    }
}
