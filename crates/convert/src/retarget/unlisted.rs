//! Marks the keys that may now differ for a name that is not listed, such as `tox -e py-cov`.

use foldhash::HashSet;
use toxfmt_marks::Mark;
use toxfmt_tox::keys::{self, Scope};

use super::context::Context;
use super::environments::is_python;
use super::walk::{Path, assignments, field, literal, reached, row_at, row_at_mut, row_path, variables_read};
use crate::Error;
use crate::read::text::Part;
use crate::tree::document::Document;
use crate::tree::marks::Directive;
use crate::tree::value::Value;

/// A row of a default base that is about to lose its conditions on factors.
pub(super) struct Flattened {
    pub path: Path,
    /// A name that is not listed, and had another value.
    pub example: String,
}

/// The first key says what has changed, with its example. The others, and those that read them, only point to it.
pub(super) fn mark(document: &mut Document, rows: &[Flattened], context: Context<'_>) -> Result<(), Error> {
    let mut marked: Vec<Path> = rows.iter().map(|row| row.path.clone()).collect();
    let tables: HashSet<&[String]> = rows.iter().map(|row| &row.path[..row.path.len() - 1]).collect();
    for table in tables {
        let readers = readers(document, table, &marked);
        marked.extend(readers);
    }
    let position = |row: &&Flattened| row.path.last().and_then(|key| keys::position(Scope::Env, key));
    if explaining_key(document).is_none()
        && let Some(first) = rows.iter().min_by_key(|row| position(row).unwrap_or(usize::MAX))
        && let Some(row) = row_at_mut(document, &first.path)
    {
        context.mark(row, Mark::UnlistedExample { example: first.example.clone() })?;
    }
    let Some(key) = explaining_key(document) else { return Ok(()) };
    let pointer = Directive::Review(Mark::UnlistedAsWell { key });
    for path in &marked {
        if let Some(row) = row_at_mut(document, path)
            && !row.directives.iter().any(|directive| explains(directive) || *directive == pointer)
        {
            row.directives.push(pointer.clone());
        }
    }
    Ok(())
}

/// Names like the given ones that someone might pass to `tox -e`, the likeliest first. `spare` is some other factor.
pub(super) fn candidates<'a>(names: &'a [&str], spare: Option<&'a str>) -> impl Iterator<Item = String> {
    // `py` is the Python that runs tox, and any name may have that factor.
    let on_any_python = names.iter().filter_map(|name| {
        let others: Vec<&str> = name.split('-').filter(|factor| !is_python(factor)).collect();
        (!others.is_empty()).then(|| format!("py-{}", others.join("-")))
    });
    let longer = names.iter().filter_map(move |name| Some(format!("{name}-{}", spare?)));
    on_any_python.chain(names.iter().map(|&name| name.to_owned())).chain(longer)
}

fn explaining_key(document: &Document) -> Option<String> {
    let mut rows = document.tables.iter().flat_map(|table| &table.rows);
    rows.find(|row| row.directives.iter().any(explains)).map(|row| row.key.clone())
}

fn explains(directive: &Directive) -> bool {
    matches!(directive, Directive::Review(Mark::UnlistedExample { .. }))
}

/// The other rows of the table that substitute a key or a variable which depends on factors.
fn readers(document: &Document, table: &[String], marked: &[Path]) -> Vec<Path> {
    let set_env = row_path(table, "set_env");
    let set_env = row_at(document, &set_env).filter(|_| marked.contains(&set_env));
    let variables = set_env.map(|row| conditional_variables(document, &row.value)).unwrap_or_default();
    let reads = |value: &&Value| {
        let is_marked = |part: &&Part| matches!(part, Part::Setting(key) if marked.contains(&row_path(table, key)));
        let in_text = value.as_text().is_some_and(|text| {
            text.walk().iter().any(is_marked) || variables_read(text).any(|name| variables.contains(name))
        });
        in_text || field(value, "name").and_then(literal).is_some_and(|name| variables.contains(name))
    };
    let rows = document.find(table).into_iter().flat_map(|table| &table.rows);
    let readers = rows.filter(|row| reached(document, &row.value).iter().any(reads));
    readers.map(|row| row_path(table, &row.key)).filter(|path| !marked.contains(path)).collect()
}

/// The variables that have a condition around or inside their value, or that read another variable of the table.
fn conditional_variables<'a>(document: &'a Document, set_env: &'a Value) -> HashSet<&'a str> {
    let values = reached(document, set_env);
    let is_condition = |value: &&Value| matches!(value, Value::If { .. });
    let inside = values.iter().copied().filter(is_condition).flat_map(|condition| reached(document, condition));
    let mut names: HashSet<&str> = inside.flat_map(assignments).map(|(name, _)| name).collect();
    let all: Vec<(&str, &Value)> = values.into_iter().flat_map(assignments).collect();
    let assigned: HashSet<&str> = all.iter().map(|&(name, _)| name).collect();
    for (name, value) in all {
        let reads_another = |text| variables_read(text).any(|read| read != name && assigned.contains(read));
        if reached(document, value)
            .iter()
            .any(|value| is_condition(value) || value.as_text().is_some_and(reads_another))
        {
            names.insert(name);
        }
    }
    names
}
