//! The passes that change the tree. Those in `tox` know tox; the others know only TOML.

mod context;
mod opening;
mod parked;
mod references;
mod reorder;
mod sorter;
mod tox;

use Freedom::{Entries, Tables};
pub(crate) use context::Context;
use opening::OpeningComment;
use references::References;
use toxfmt_syntax::Error;

use crate::diagnostic::bug;
use crate::kind::FileKind;
use crate::syntax::{Document, Section};

/// A pass, and the freedom that it needs.
type Pass = (fn(&mut Document, &mut Context), Freedom);

/// Changes how tables are written, never the data.
const SHAPE: &[Pass] = &[(parked::keep_in_their_tables, Tables), (tox::reshape_tables, Tables)];
const INSPECT: &[Pass] = &[(collect_references, Entries), (tox::find_suspects, Entries)];
/// Changes the data on purpose.
const EDIT: &[Pass] = &[
    (tox::rename_keys, Entries),
    (tox::upgrade_use_develop, Tables),
    (tox::tidy_arrays, Entries),
    (reorder::reorder, Freedom::Toml),
];
/// Changes the order of keys and tables, never the data.
const ORDER: &[Pass] = &[(tox::order_keys, Entries), (tox::order_tables, Tables)];

/// How much of a document it is safe to change. Each level includes those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Freedom {
    /// Only the layout: a broken part may hold references.
    Layout,
    /// What the settings ask for in any TOML file.
    Toml,
    /// tox's entries, each within its table.
    Entries,
    Tables,
}

/// Runs every pass, given the digest of the document's data; returns the digest that the output must have.
pub(crate) fn run(document: &mut Document, digest: u64, context: &mut Context) -> Result<u64, Error> {
    let freedom = Freedom::of(document, context);
    let opening = OpeningComment::take(document, context.options);
    run_each(SHAPE, freedom, document, context);
    if context.digest(document, digest) != digest {
        return Err(bug("moving keys between tables changed the data"));
    }
    run_each(INSPECT, freedom, document, context);
    run_each(EDIT, freedom, document, context);
    let digest = context.digest(document, digest);
    run_each(ORDER, freedom, document, context);
    opening.put_back(document);
    Ok(digest)
}

/// Runs the passes that warn, and those that they need.
pub(crate) fn lint(document: &mut Document, context: &mut Context) {
    let freedom = Freedom::of(document, context);
    for passes in [SHAPE, INSPECT, &[(tox::suspect_old_names, Entries)]] {
        run_each(passes, freedom, document, context);
    }
}

fn collect_references(document: &mut Document, context: &mut Context) {
    let prefix = context.options.prefix();
    let foreign_deps = tox::tables_with_foreign_deps(document, context.options);
    context.references = References::collect(document, context.outside, prefix, foreign_deps);
}

fn run_each(passes: &[Pass], freedom: Freedom, document: &mut Document, context: &mut Context) {
    for (pass, _) in passes.iter().filter(|&&(_, needed)| needed <= freedom) {
        pass(document, context);
    }
}

impl Freedom {
    fn of(document: &Document, context: &Context) -> Self {
        let mut sections = document.sections.iter().chain(context.outside);
        if context.options.kind == FileKind::Other {
            Self::Toml
        } else if sections.clone().any(references::may_hide_references) {
            Self::Layout
        } else if sections.any(Section::has_broken_part) || document.sections.iter().any(tox::is_array_of_environments)
        {
            Entries
        } else {
            Tables
        }
    }
}
