//! Names that start with a dot, such as `.pkg`, whose tables an older tox ignores too.

use toxfmt_tox::tables::{PKG_BASE, RUN_BASE};

use crate::resolve::placement::env_path;
use crate::retarget::context::Context;
use crate::retarget::notes::RetargetNote;
use crate::retarget::walk::{literal, paths_in, reached};
use crate::tree::document::{Document, Row};
use crate::tree::value::Value;

const DEFAULT_NAME: &str = ".pkg";
const TOX3_NAME: &str = ".package";

/// Moves its rows to `env_pkg_base`, where no other packaging environment would gain them.
pub(super) fn merge(document: &mut Document) {
    let own = env_path(DEFAULT_NAME);
    if document.find(&own).is_none_or(|table| table.row("base").is_some()) || !is_the_only_one(document) {
        return;
    }
    let old = document.table(&own);
    let (rows, section) = (std::mem::take(&mut old.rows), old.section.take());
    let base = document.table(&[PKG_BASE.to_owned()]);
    base.section = base.section.or(section);
    base.rows.extend(rows);
    document.rearrange(|tables| tables.retain(|table| table.path != own));
}

/// `[testenv:.package]` was where tox 3 built. To tox 4 it is an environment that nothing runs, so it becomes comments.
pub(super) fn retire_leftovers(document: &mut Document, context: Context<'_>) {
    let (path, envs) = (env_path(TOX3_NAME), &context.file.envs);
    let Some(section) = document.find(&path).filter(|table| !table.rows.is_empty()).and_then(|table| table.section)
    else {
        return;
    };
    let mut selected = envs.listed[..envs.default_count].iter().chain(context.request.called_environments);
    let values = document.tables.iter().flat_map(|table| &table.rows).flat_map(|row| reached(document, &row.value));
    let is_in_use = envs.is_packaging(TOX3_NAME)
        || selected.any(|name| name == TOX3_NAME)
        || values.flat_map(paths_in).any(|row| row.starts_with(&path));
    if is_in_use {
        return;
    }
    let ini = context.request.ini;
    document.closing.push(ini.text[ini.sections[section].span.clone()].lines().collect::<Vec<_>>().join("\n"));
    for row in std::mem::take(&mut document.table(&path).rows) {
        context.sink.note(RetargetNote::Tox3PackagingRetired, &context.span_of(&row));
    }
}

/// Whether every package is built in `.pkg`, and that overrules no key of `env_pkg_base`.
fn is_the_only_one(document: &Document) -> bool {
    let is_default = |value: &Value| literal(value) == Some(DEFAULT_NAME);
    let builds_wheels_there = document.value(&[RUN_BASE.to_owned()], "wheel_build_env").is_some_and(is_default);
    let adds_none = |row: &Row| match row.key.as_str() {
        "package_env" | "wheel_build_env" => is_default(&row.value),
        "package" => builds_wheels_there || matches!(literal(&row.value), Some("sdist" | "skip")),
        "use_develop" => builds_wheels_there || row.value == Value::Bool(false),
        _ => true,
    };
    let base = document.find(&[PKG_BASE.to_owned()]);
    let hides_a_key = |row: &Row| base.is_some_and(|base| base.row(&row.key).is_some());
    let mut own_rows = document.find(&env_path(DEFAULT_NAME)).into_iter().flat_map(|table| &table.rows);
    document.tables.iter().flat_map(|table| &table.rows).all(adds_none) && !own_rows.any(hides_a_key)
}
