//! Phase 5: the same tables in the spelling that reads best. `respell` comes before the tables are fitted to the
//! target, and `shorten` after; it uses only what the target reads.

mod conditions;
mod depends;
mod gather;
mod layout;
mod lookups;
mod notes;
mod remarks;
mod set_env;
#[cfg(test)]
mod tests;

use toxfmt_format::Settings;

use crate::Error;
use crate::resolve::view::Resolved;
use crate::sink::Sink;
use crate::tree::document::Document;

pub(crate) fn respell(document: &mut Document, file: &Resolved<'_>, settings: &Settings, sink: &Sink<'_>) {
    conditions::join_equal_neighbours(document, file, sink);
    depends::shorten(document, &file.host, settings.column_width);
    set_env::merge_neighbours(document, settings.column_width);
    set_env::choose_spellings(document, settings.column_width);
}

pub(crate) fn shorten(
    document: &mut Document,
    file: &Resolved<'_>,
    settings: &Settings,
    sink: &Sink<'_>,
) -> Result<(), Error> {
    set_env::merge_neighbours(document, settings.column_width);
    lookups::add_tables(document, file, settings.column_width);
    remarks::explain_conditions(document, file);
    layout::break_lines(document, settings.column_width);
    gather::gather_small_tables(document, file, settings.column_width)?;
    gather::note_listing_order(document, file, sink);
    Ok(())
}
