//! What the passes share.

use super::references::References;
use crate::diagnostic::Warning;
use crate::findings::{self, Suspect};
use crate::options::Options;
use crate::syntax::{Data, Document, Section};

pub(crate) struct Context<'c> {
    pub(super) options: &'c Options<'c>,
    /// The rest of a pyproject.toml, which must not change but can refer to tox's keys.
    pub(super) outside: &'c [Section<'c>],
    pub(super) references: References,
    pub(super) warnings: Vec<Warning>,
    pub(super) suspects: Vec<Suspect>,
    /// Set by a pass after which the data's digest must be taken again.
    pub(super) is_digest_stale: bool,
    pub has_ordered_tables: bool,
}

impl<'c> Context<'c> {
    pub(crate) fn new(options: &'c Options, outside: &'c [Section], warnings: Vec<Warning>) -> Self {
        let references = References::default();
        Self {
            options,
            outside,
            references,
            warnings,
            suspects: Vec::new(),
            is_digest_stale: false,
            has_ordered_tables: false,
        }
    }

    /// With the text that was read, the rules look at the suspects in it.
    pub(crate) fn into_warnings(mut self, text: Option<&str>) -> Vec<Warning> {
        self.warnings
            .extend(text.map(|text| findings::warnings(text, self.options.kind, self.suspects)).unwrap_or_default());
        self.warnings.sort_by_cached_key(|warning| (warning.span.start, warning.code));
        self.warnings.dedup();
        self.warnings
    }

    pub(super) fn digest(&mut self, document: &Document, last: u64) -> u64 {
        if std::mem::take(&mut self.is_digest_stale) { Data::of(document).digest } else { last }
    }
}
