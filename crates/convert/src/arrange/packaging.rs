//! tox packages a project by default only if its folder has a file to build it from. Where the migration adds the first
//! such file or removes the last, the old default is written down.

use toxfmt_tox::tables;

use super::notes::ArrangeNote;
use crate::request::Packaging;
use crate::resolve::view::Resolved;
use crate::sink::Sink;
use crate::tree::document::{Document, Row, Table};
use crate::tree::value::Value;

pub(super) fn keep_default(document: &mut Document, file: &Resolved<'_>, packaging: Packaging, sink: &Sink<'_>) {
    if packaging.before == packaging.after || document.value(&[], "no_package") == Some(&Value::Bool(true)) {
        return;
    }
    let run_base = vec![tables::RUN_BASE.to_owned()];
    // An environment whose `base` leaves out `env_run_base` needs the key itself.
    let is_apart = |table: &&Table| match table.row("base").map(|row| &row.value) {
        Some(Value::Array(bases)) => bases.iter().all(|base| base.value.as_plain() != Some(tables::RUN_BASE)),
        _ => false,
    };
    let apart = document.tables.iter().filter(is_apart).filter(|table| {
        table.env_name().is_some_and(|name| !file.envs.is_packaging(name) && !inherits_package(name, file))
    });
    let paths: Vec<Vec<String>> = apart.map(|table| table.path.clone()).chain([run_base]).collect();
    let package = if packaging.before { "sdist" } else { "skip" };
    let mut is_written = false;
    for path in paths {
        let table = document.table(&path);
        let develops = table.row("use_develop").is_some_and(|row| row.value == Value::Bool(true));
        if table.row("package").is_none() && !develops {
            table.rows.push(Row::new("package", Value::plain(package), None));
            is_written = true;
        }
    }
    if is_written {
        let note = if packaging.after {
            ArrangeNote::BuildFileAdded { package }
        } else {
            ArrangeNote::BuildFileRemoved { package }
        };
        sink.note(note, &(0..0));
    }
}

fn inherits_package(name: &str, file: &Resolved<'_>) -> bool {
    file.scope_of(name)
        .is_ok_and(|scope| scope.chain.iter().any(|&section| file.config.slot(section, "package").is_some()))
}
