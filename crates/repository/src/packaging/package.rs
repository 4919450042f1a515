//! What the reader of each kind of list takes and gives.

use crate::finding::Edit;
use crate::migration::Migration;
use crate::{Span, path};

/// The edits to one file, and the parts of it that no other search should touch.
#[derive(Default)]
pub(crate) struct Packaging {
    pub(crate) edits: Vec<Edit>,
    pub(crate) settled: Vec<Span>,
}

impl Packaging {
    /// `settled` has to be in order.
    pub(crate) fn has_settled(&self, at: usize) -> bool {
        self.settled.get(self.settled.partition_point(|span| span.end <= at)).is_some_and(|span| span.contains(&at))
    }
}

/// A migration as seen from the root of a package.
pub(super) struct Package<'a> {
    pub(super) migration: &'a Migration<'a>,
    pub(super) source: &'a str,
}

impl Package<'_> {
    /// The successors' paths. Those of `always_shipped` need no entry, and must not be excluded.
    pub(super) fn successors(&self, always_shipped: &[&str]) -> Vec<String> {
        let paths =
            self.migration.successors().into_iter().filter_map(|name| path::join(path::folder(self.source), name));
        paths.filter(|file| !always_shipped.contains(&file.as_str())).collect()
    }

    /// Whether `pattern` names the source and nothing else, and so will match nothing.
    pub(super) fn is_stale(&self, pattern: &str) -> bool {
        !self.migration.source_stays && !path::is_glob(pattern) && path::name(pattern) == path::name(self.source)
    }

    pub(super) fn edit(&self, (span, text): (Span, String), is_stale: bool) -> Edit {
        let missing = || format!("this covers {}, but not the files that take its place", self.source);
        Edit::new(span, text, if is_stale { self.migration.problem() } else { missing() })
    }
}
