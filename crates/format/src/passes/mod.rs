//! The passes that change the tree. Those in `tox` know tox; the others know only TOML.

mod opening;
mod reorder;
mod sorter;
pub(crate) mod tox;

use crate::options::Options;
use crate::syntax::{Data, Document, Section};
use crate::{Error, FileKind, Warning};
use opening::OpeningComment;
use tox::References;

/// What the passes share.
pub(crate) struct Context<'c> {
    options: &'c Options<'c>,
    /// The rest of a pyproject.toml, which must not change but can refer to tox's keys.
    outside: &'c [Section<'c>],
    references: References,
    warnings: Vec<Warning>,
    /// Set by a pass that changes data on purpose.
    has_edited_data: bool,
    pub has_ordered_tables: bool,
}

/// Runs every pass, given the digest of the document's data; returns the digest that the output must have.
pub(crate) fn run(document: &mut Document, mut digest: u64, context: &mut Context) -> Result<u64, Error> {
    let is_tox = context.options.kind != FileKind::Other && !tox::may_hide_references(document, context.outside);
    let can_move_tables = is_tox && tox::can_move_tables(document, context.outside);
    let opening = OpeningComment::take(document, context.options);

    if can_move_tables && tox::reshape_tables(document, context.options) && Data::of(document).digest != digest {
        return Err(Error::bug("moving keys between tables changed the data"));
    }
    if is_tox {
        context.references = References::collect(document, context);
        tox::check_keys(document, context);
        tox::rename_keys(document, context);
        if can_move_tables {
            tox::upgrade_use_develop(document, context);
        }
        tox::tidy_arrays(document, context);
    }
    if is_tox || context.options.kind == FileKind::Other {
        reorder::reorder(document, context);
    }
    if context.has_edited_data {
        digest = Data::of(document).digest;
    }
    if is_tox {
        tox::order_keys(document, context.options);
    }
    if can_move_tables {
        tox::order_tables(document, context.options);
        context.has_ordered_tables = true;
    }

    opening.put_back(document);
    Ok(digest)
}

/// Runs the passes that only warn.
pub(crate) fn lint(document: &mut Document, context: &mut Context) {
    if context.options.kind == FileKind::Other {
        return;
    }
    if tox::can_move_tables(document, context.outside) {
        tox::reshape_tables(document, context.options);
    }
    context.references = References::collect(document, context);
    tox::check_keys(document, context);
    tox::report_old_names(document, context);
}

impl<'c> Context<'c> {
    pub(crate) fn new(options: &'c Options, outside: &'c [Section], warnings: Vec<Warning>) -> Self {
        let references = References::default();
        Self { options, outside, references, warnings, has_edited_data: false, has_ordered_tables: false }
    }

    pub(crate) fn into_warnings(mut self) -> Vec<Warning> {
        self.warnings.sort_by_key(|warning| (warning.span.start, warning.code));
        self.warnings.dedup();
        self.warnings
    }
}
