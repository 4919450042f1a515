//! Phase 7: tables to formatted text, with every comment, and checked against the input.

mod check;
mod comments;
mod headings;
mod layout;
mod parked;
mod section_names;
#[cfg(test)]
mod tests;
mod wide_comments;
mod write;

use crate::Error;
use crate::request::Request;
use crate::resolve::view::Resolved;
use crate::sink::Sink;
use crate::tree::document::Document;

pub(crate) fn emit(
    mut document: Document,
    file: &Resolved<'_>,
    request: &Request<'_>,
    sink: &Sink<'_>,
) -> Result<String, Error> {
    layout::keep_run_order(&mut document, file.config, request.settings, sink)?;
    // The tables get their order before any comment is placed: of several copies of a comment, the first is written.
    headings::gather_tables(&mut document, file);
    layout::keep_table_order(&mut document, &file.envs.listed[..file.envs.default_count], request.settings);
    let translated = comments::translated_sections(file, request.roles);
    parked::place(&mut document, request.layout.root(), request.settings.column_width);
    comments::place(&mut document, file, &translated, request.as_comments);
    section_names::add_new_names(&mut document, file, request.layout.root());
    wide_comments::lift(&mut document, request.settings.column_width);
    // The check reads the unformatted text. The formatter checks its own work.
    let written = write::write(&document, request.layout.root());
    check::check(&document, &written, file.config, &translated, sink)?;
    drop(document);
    layout::formatted(&written.text, request.layout.file_kind(), request.settings)
}
