//! The lists of files that build back ends and checkers keep in TOML or INI.

use toml_edit::{Document, Value};

use crate::facts::Obstacle;
use crate::lists::item::{COMMAS, Item, Layout};
use crate::lists::list::Purpose::{LeavesOut, Skips, Takes};
use crate::lists::list::Shipping::{Sdist, SdistAndWheel};
use crate::lists::list::{Base, Entry, Folders, List, Purpose, Shipping, Tail};
use crate::lists::pattern::Dialect::{self, Fnmatch, Git, PythonGlob, Rooted};
use crate::{Span, path, text};

/// A list's table, its key, and what its owner does with it.
type Row = (&'static str, &'static str, Purpose, Dialect, Option<Shipping>);

const PYPROJECT: [Row; 23] = [
    ("hatch.build", "include", Takes, Git, Some(SdistAndWheel)),
    ("hatch.build", "only-include", Takes, Rooted, Some(SdistAndWheel)),
    ("hatch.build", "exclude", LeavesOut, Git, Some(SdistAndWheel)),
    ("hatch.build.targets.sdist", "include", Takes, Git, Some(Sdist)),
    ("hatch.build.targets.sdist", "only-include", Takes, Rooted, Some(Sdist)),
    ("hatch.build.targets.sdist", "exclude", LeavesOut, Git, Some(Sdist)),
    ("hatch.build.targets.wheel", "exclude", Skips, Git, None),
    ("flit.sdist", "include", Takes, PythonGlob, Some(Sdist)),
    ("flit.sdist", "exclude", LeavesOut, PythonGlob, Some(Sdist)),
    ("poetry", "include", Takes, Rooted, Some(SdistAndWheel)),
    // Poetry ships a file that `include` names even if `exclude` covers it.
    ("poetry", "exclude", Skips, Rooted, Some(SdistAndWheel)),
    ("pdm.build", "includes", Takes, PythonGlob, Some(SdistAndWheel)),
    ("pdm.build", "source-includes", Takes, PythonGlob, Some(Sdist)),
    ("pdm.build", "excludes", LeavesOut, PythonGlob, Some(SdistAndWheel)),
    ("maturin", "include", Takes, Rooted, Some(SdistAndWheel)),
    ("maturin", "sdist-include", Takes, Rooted, Some(Sdist)),
    ("maturin", "exclude", LeavesOut, Git, Some(SdistAndWheel)),
    ("uv.build-backend", "source-include", Takes, Rooted, Some(Sdist)),
    ("uv.build-backend", "source-exclude", LeavesOut, Git, Some(Sdist)),
    ("scikit-build.sdist", "include", Takes, Git, Some(Sdist)),
    ("scikit-build.sdist", "exclude", LeavesOut, Git, Some(Sdist)),
    ("check-sdist", "git-only", Skips, Git, None),
    ("check-sdist", "sdist-only", Skips, Git, None),
];
const CARGO: [Row; 2] =
    [("package", "include", Takes, Git, Some(Sdist)), ("package", "exclude", LeavesOut, Git, Some(Sdist))];
/// These back ends ship no file of the project's folder unless a list takes it.
const SHIP_NOTHING_UNASKED: [&str; 3] = ["flit", "pdm", "uv"];
/// The owners whose lists are read by git's rules for exceptions.
const KNOW_EXCEPTIONS: [&str; 4] = ["hatch", "scikit-build", "check-sdist", "package"];

pub(super) fn read_toml(file: &str, text: &str) -> Result<Vec<List>, Obstacle> {
    let document = Document::parse(text).map_err(|_| Obstacle::Syntax)?;
    let (name, base) = (path::name(file), Base::Folder(path::folder(file).to_owned()));
    let get = |table: &str, key: &str| {
        let dotted = match name {
            "pyproject.toml" => format!("tool.{table}.{key}"),
            "hatch.toml" => format!("{}.{key}", table.strip_prefix("hatch.")?),
            _ => format!("{table}.{key}"),
        };
        dotted.split('.').try_fold(document.as_item(), |table, key| table.get(key))?.as_value()
    };
    if name == "REUSE.toml" {
        let tables = document.get("annotations").and_then(|item| item.as_array_of_tables()).into_iter().flatten();
        let paths = tables.filter_map(|table| table.get("path")?.as_value());
        return Ok(paths
            .map(|paths| List { folders: Folders::Nothing, ..array(text, paths, Takes, Rooted, &base) })
            .collect());
    }
    let list = |&(table, key, purpose, dialect, shipping): &Row| {
        let owner = table.split('.').next().unwrap_or(table);
        // hatch's lists for the sdist take the place of its general ones, which are then for the wheel alone.
        let is_for_wheel = table == "hatch.build" && get("hatch.build.targets.sdist", key).is_some();
        let mut list = array(text, get(table, key)?, purpose, dialect, &base);
        if dialect == Git && KNOW_EXCEPTIONS.contains(&owner) {
            list.entries = list.entries.into_iter().map(Entry::signed).collect();
            (list.can_negate, list.folders) = (true, Folders::Yield);
        }
        if is_for_wheel && purpose == LeavesOut {
            list.purpose = Skips;
        }
        Some(List { group: Some(owner).filter(|_| !is_for_wheel), shipping, ..list })
    };
    let mut lists: Vec<_> =
        if name == "Cargo.toml" { &CARGO[..] } else { &PYPROJECT }.iter().filter_map(list).collect();
    let takers: Vec<_> = lists.iter().filter(|list| list.purpose == Takes).map(|list| list.group).collect();
    for list in &mut lists {
        if list.group.is_some_and(|owner| SHIP_NOTHING_UNASKED.contains(&owner)) && !takers.contains(&list.group) {
            list.purpose = Skips;
        }
    }
    lists.extend(get("check-manifest", "ignore").map(|value| in_any_folder(array(text, value, Skips, Rooted, &base))));
    lists.extend(get("codespell", "skip").map(
        |value| match string(text, value).filter(|written| written.contains(',')) {
            Some(written) => between_commas(text, written, &base),
            None => array(text, value, Skips, Fnmatch, &base),
        },
    ));
    Ok(lists)
}

pub(super) fn read_ini(file: &str, text: &str) -> Result<Vec<List>, Obstacle> {
    // Other tools are more lenient than Python's reader, so a fault says nothing about them.
    let Ok(ini) = toxfmt_ini_reader::parse(text) else { return Ok(Vec::new()) };
    let base = Base::Folder(path::folder(file).to_owned());
    let lines = |section, key| {
        let lines = ini.section(section)?.entry(key)?.lines.iter();
        Some(lines.map(|line| line.span.clone()).filter(|span| !span.is_empty()).collect::<Vec<_>>())
    };
    let ignored = lines("check-manifest", "ignore").map(|spans| {
        in_any_folder(List::new(Skips, Rooted, base.clone(), bare_entries(text, &spans, Rooted, Layout::Lines)))
    });
    let skipped = lines("codespell", "skip").into_iter().flatten().map(|line| between_commas(text, &text[line], &base));
    Ok(ignored.into_iter().chain(skipped).collect())
}

/// check-manifest looks for each pattern in every folder.
fn in_any_folder(list: List) -> List {
    // A name needs no help to say so, and its entry can then be copied for any other name.
    let anywhere = |entry: Entry| match entry.written.contains('/') {
        true => entry.within("**/".to_owned(), String::new()),
        false => Entry::new(Git, &entry.written, entry.span, entry.item),
    };
    List {
        folders: Folders::Nothing,
        tail: Tail::None,
        entries: list.entries.into_iter().map(anywhere).collect(),
        ..list
    }
}

/// codespell's `skip`. `value` is a part of `text`.
fn between_commas(text: &str, value: &str, base: &Base) -> List {
    let parts = value.split(',').map(str::trim).filter(|part| !part.is_empty());
    let spans: Vec<_> = parts.map(|part| text::span_of(text, part)).collect();
    List::new(Skips, Fnmatch, base.clone(), bare_entries(text, &spans, Fnmatch, Layout::Marked(',', "")))
}

fn bare_entries(text: &str, spans: &[Span], dialect: Dialect, layout: Layout) -> Vec<Entry> {
    let entry = |(index, span): (usize, &Span)| {
        Entry::new(dialect, &text[span.clone()], span.clone(), Item::among(text, spans, index, layout))
    };
    spans.iter().enumerate().map(entry).collect()
}

/// An array of patterns, or one pattern alone.
fn array(text: &str, value: &Value, purpose: Purpose, dialect: Dialect, base: &Base) -> List {
    let (values, layout): (Vec<_>, _) = match value.as_array() {
        Some(array) => (array.iter().collect(), COMMAS),
        None => (vec![value], Layout::Single),
    };
    let spans: Vec<_> = values.iter().map(|value| value.span().unwrap_or_default()).collect();
    let entry = |(index, value): (usize, &&Value)| {
        // Poetry and maturin also take `{ path = "tox.ini", format = "sdist" }`.
        let written = string(text, value.as_inline_table().map_or(Some(*value), |table| table.get("path"))?)?;
        Some(Entry::new(dialect, written, text::span_of(text, written), Item::among(text, &spans, index, layout)))
    };
    let entries = values.iter().enumerate().filter_map(entry).collect();
    let quote = if spans.last().is_some_and(|span| text[span.clone()].starts_with('\'')) { "'" } else { "\"" };
    List { tail: Tail::Item { quote }, ..List::new(purpose, dialect, base.clone(), entries) }
}

/// The part of `text` that a string is, if it is written without escapes.
fn string<'a>(text: &'a str, value: &Value) -> Option<&'a str> {
    let (quoted, content) = (&text[value.span()?], value.as_str()?);
    quoted.find(content).map(|start| &quoted[start..start + content.len()])
}
