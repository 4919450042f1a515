//! A list of patterns, and what it does with a file. Nothing here knows of a migration.

use std::collections::BTreeMap;

use super::item::Item;
use super::pattern::{Dialect, Pattern};
use crate::facts::Obstacle;
use crate::{Span, path};

/// Takes a file's path and text.
pub(super) type Reader = fn(&str, &str) -> Result<Vec<List>, Obstacle>;

/// The aspect of a list that only says yes or no.
pub(super) const SELECTED: &str = "";

#[derive(Debug, Clone)]
pub(crate) struct List {
    pub(super) purpose: Purpose,
    pub(super) dialect: Dialect,
    pub(super) folders: Folders,
    pub(super) base: Base,
    pub(super) entries: Vec<Entry>,
    pub(super) tail: Tail,
    /// Whether an entry can take back what an earlier one said.
    pub(super) can_negate: bool,
    /// Lists of one file with the same group decide together, as an `include` and an `exclude` do.
    pub(super) group: Option<&'static str>,
    pub(super) shipping: Option<Shipping>,
    /// False where the list serves a job or a hook that has nothing to do with tox.
    pub(super) serves_tox: bool,
}

/// What it means for a file to be selected.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    /// It is shipped, copied or watched.
    Takes,
    /// It is not shipped, copied or watched.
    LeavesOut,
    /// A cache depends on it. Other tools' settings do not belong there.
    Keys,
    /// A hook is given it, and so has to understand its format.
    Feeds,
    /// A checker passes over it. Nothing is lost either way.
    Skips,
    /// git does not track it.
    Untracks,
    /// Each entry gives owners, for the aspect of its section.
    Owners,
    /// Each entry gives states, for the aspects of its attributes.
    Attributes,
}

/// What a pattern that matches a folder does to the files in it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Folders {
    Nothing,
    /// It counts as a match of each, and the last match decides.
    Cover,
    /// As in git, which does not look into a folder that is ignored.
    Hide,
    /// As in pathspec, where an exception for a folder does not outrank a match of the file itself.
    Yield,
}

/// Where the list's paths start.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Base {
    Folder(String),
    /// A job's workspace, which has the folder checked out at `path`.
    Workspace {
        folder: String,
        path: String,
        is_callers: bool,
    },
    /// The file's own folder or one above it, as the context of an image's build is. The file does not say which.
    Context,
    /// Another repository.
    Foreign,
}

/// The back end's own rules, which come before the list's.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Shipping {
    /// MANIFEST.in.
    Setuptools,
    /// A list for the sdist alone, which always has pyproject.toml.
    Sdist,
    /// A list that feeds the wheel too, which is no place for pyproject.toml.
    SdistAndWheel,
}

/// How to add an entry after all the others.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Tail {
    None,
    /// A line at the end of the file.
    Line,
    /// An item after the last one, in these quotes.
    Item {
        quote: &'static str,
    },
    /// An alternative at this offset, where the whole expression ends.
    Alternative(usize),
}

#[derive(Debug, Clone)]
pub(super) struct Entry {
    pub(super) clause: Clause,
    /// The part of the pattern that stands at `span`, without quotes, escapes of the file's syntax, or sign.
    pub(super) written: String,
    /// What the rest of the line or expression puts before and after it.
    pub(super) around: (String, String),
    pub(super) span: Span,
    pub(super) item: Item,
}

/// What an entry says, wherever and however it is written.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Clause {
    pub(super) pattern: Pattern,
    /// For each aspect, the value that a matching file gets. `None` is what a file has that nothing matches.
    pub(super) effects: Vec<(String, Option<String>)>,
}

/// A file's value for each aspect that a clause speaks of, with the index of the clause that decided.
pub(super) type Treatment<'a> = BTreeMap<&'a str, (Option<&'a str>, usize)>;

impl List {
    /// For each pattern, its [place](Pattern::place) in the repository. `None` if one has none, or the base is not fixed.
    pub(crate) fn places(&self) -> Option<Vec<(String, bool)>> {
        let base = match &self.base {
            Base::Folder(folder) => folder,
            Base::Workspace { folder, path, .. } if path.is_empty() => folder,
            _ => return None,
        };
        let place = |clause: &Clause| {
            let (place, has_wildcard) = clause.pattern.place()?;
            Some((path::join(base, place)?, has_wildcard))
        };
        self.clauses().map(place).collect()
    }

    pub(super) fn new(purpose: Purpose, dialect: Dialect, base: Base, entries: Vec<Entry>) -> Self {
        Self {
            purpose,
            dialect,
            folders: if dialect == Dialect::Expression { Folders::Nothing } else { Folders::Cover },
            base,
            entries,
            tail: Tail::None,
            can_negate: false,
            group: None,
            shipping: None,
            serves_tox: true,
        }
    }

    pub(super) fn clauses(&self) -> impl Iterator<Item = &Clause> {
        self.entries.iter().map(|entry| &entry.clause)
    }

    pub(super) fn covers(&self, clause: &Clause, file: &str) -> bool {
        let pattern = &clause.pattern;
        // GitHub gives `docs/*` the files of that folder, and not those further down.
        let goes_down =
            self.folders != Folders::Nothing && !(self.purpose == Purpose::Owners && pattern.text.ends_with("/*"));
        pattern.matches_file(file) || goes_down && folders_of(file).any(|folder| pattern.matches(folder))
    }

    /// What a list of this kind that had `clauses` would do with `file`.
    pub(super) fn treatment<'a>(&self, clauses: &[&'a Clause], file: &str) -> Treatment<'a> {
        let own = || clauses.iter().rposition(|clause| clause.pattern.matches_file(file));
        let deciding: Vec<_> = match self.folders {
            Folders::Nothing | Folders::Cover => {
                (0..clauses.len()).filter(|&at| self.covers(clauses[at], file)).collect()
            }
            Folders::Hide => {
                let of_folder = |folder| clauses.iter().rposition(|clause| clause.pattern.matches(folder));
                folders_of(file)
                    .filter_map(of_folder)
                    .find(|&at| clauses[at].selects())
                    .or_else(own)
                    .into_iter()
                    .collect()
            }
            Folders::Yield => {
                let mut last: Option<(usize, bool)> = None;
                for (at, clause) in clauses.iter().enumerate().filter(|(_, clause)| self.covers(clause, file)) {
                    let is_own = clause.pattern.matches_file(file);
                    if is_own || clause.selects() || !last.is_some_and(|(_, was_own)| was_own) {
                        last = Some((at, is_own));
                    }
                }
                last.map(|(at, _)| at).into_iter().collect()
            }
        };
        let effects =
            |at: usize| clauses[at].effects.iter().map(move |(aspect, value)| (&**aspect, (value.as_deref(), at)));
        let mut treatment = Treatment::new();
        treatment.extend(deciding.into_iter().flat_map(effects));
        treatment
    }
}

impl Entry {
    pub(super) fn new(dialect: Dialect, written: &str, span: Span, item: Item) -> Self {
        let clause = Clause::selecting(Pattern::new(dialect, written), true);
        Self { clause, written: written.to_owned(), around: Default::default(), span, item }
    }

    /// Reads a leading `!` as the sign of an exception.
    pub(super) fn signed(self) -> Self {
        let Some(written) = self.written.strip_prefix('!') else { return self };
        let clause = Clause::selecting(Pattern::new(self.clause.pattern.dialect, written), false);
        Self { clause, written: written.to_owned(), span: self.span.start + 1..self.span.end, ..self }
    }

    pub(super) fn within(mut self, before: String, after: String) -> Self {
        self.around = (before, after);
        self.clause = self.clause_with(&self.written);
        self
    }

    /// The clause of a copy of this entry in which `written` stands.
    pub(super) fn clause_with(&self, written: &str) -> Clause {
        let pattern = Pattern::new(self.clause.pattern.dialect, [&self.around.0, written, &self.around.1].concat());
        Clause { pattern, effects: self.clause.effects.clone() }
    }
}

impl Clause {
    pub(super) fn selecting(pattern: Pattern, selects: bool) -> Self {
        Self { pattern, effects: vec![(SELECTED.to_owned(), selects.then(String::new))] }
    }

    pub(super) fn selects(&self) -> bool {
        self.effects.iter().any(|(_, value)| value.is_some())
    }
}

/// The folders that hold `file`, the outermost first. The base is not among them.
fn folders_of(file: &str) -> impl Iterator<Item = &str> {
    let folder = path::folder(file);
    file.match_indices('/').map(move |(at, _)| &folder[..at])
}
