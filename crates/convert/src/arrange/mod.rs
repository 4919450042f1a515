//! Phase 4: values to tables. What is shared, what stands for one environment, and what keeps each name selectable.

mod declare;
mod inheritance;
mod notes;
mod order;
mod packaging;
mod parked;
mod per_env;
mod plugins;
mod raw;
mod sections;
mod tables;
#[cfg(test)]
mod tests;
mod tox3;
mod unknown;
mod unread;

use self::tables::Tables;
use crate::Error;
use crate::lower::Lowering;
use crate::request::Request;
use crate::tree::document::Document;

pub(crate) fn arrange(values: Lowering<'_>, request: &Request<'_>) -> Result<Document, Error> {
    let (file, sink) = (values.file, values.sink);
    let mut tables = Tables::new(file, sink);
    sections::add_own_settings(&mut tables, &values, request.layout)?;
    unread::note_dead_text(file, sink);
    inheritance::add_inherited_settings(&mut tables, &values)?;
    let dropped = declare::declare_condition_names(&mut tables.document, file, file.host.lists_in_order, sink)?;
    per_env::add_settings_per_env(&mut tables, &values, &dropped)?;
    plugins::add_plugin_sections(&mut tables.document, &values)?;
    // Upgrades come before helpers, since they can be the first to use one.
    tox3::upgrade_keys(&mut tables, &values)?;
    unknown::add_unknown_keys(&mut tables, &values, request.roles)?;
    unread::add_helpers(&mut tables.document, &values, request.roles);
    parked::add_parked_lines(&mut tables.document, &values);
    unread::drop_overruled_package(&mut tables.document, file, sink);
    packaging::keep_default(&mut tables.document, file, request.packaging, sink);
    sections::link_stems(&mut tables.document, file);
    order::keep_order(&mut tables.document, file)?;
    Ok(tables.document)
}
