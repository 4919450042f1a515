//! Phase 6: the same tables in the shortest exact spelling.

mod lookups;

use crate::resolve::view::Resolved;
use crate::tree::document::Document;

pub(crate) fn polish(document: &mut Document, file: &Resolved<'_>) {
    lookups::add_tables(document, file);
}
