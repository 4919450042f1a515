//! The lists of files that build back ends and checkers keep in TOML, and check-manifest's in setup.cfg.

use toml_edit::{Document, Value};

use super::package::{Package, Packaging};
use crate::list::Item;
use crate::{Span, path, text};

/// Each list by its dotted key, and whether it takes files in.
const LISTS: [(&str, bool); 25] = [
    ("tool.hatch.build.include", true),
    ("tool.hatch.build.only-include", true),
    ("tool.hatch.build.exclude", false),
    ("tool.hatch.build.targets.sdist.include", true),
    ("tool.hatch.build.targets.sdist.only-include", true),
    ("tool.hatch.build.targets.sdist.exclude", false),
    ("tool.flit.sdist.include", true),
    ("tool.flit.sdist.exclude", false),
    ("tool.poetry.include", true),
    ("tool.poetry.exclude", false),
    ("tool.pdm.build.includes", true),
    ("tool.pdm.build.source-includes", true),
    ("tool.pdm.build.excludes", false),
    ("tool.maturin.include", true),
    ("tool.maturin.sdist-include", true),
    ("tool.maturin.exclude", false),
    ("tool.uv.build-backend.source-include", true),
    ("tool.uv.build-backend.source-exclude", false),
    ("tool.scikit-build.sdist.include", true),
    ("tool.scikit-build.sdist.exclude", false),
    ("tool.check-manifest.ignore", false),
    ("tool.check-sdist.git-only", false),
    ("tool.check-sdist.sdist-only", false),
    ("package.include", true),
    ("package.exclude", false),
];

struct Entry<'a> {
    pattern: &'a str,
    /// The pattern's bytes.
    span: Span,
    item: Item,
}

pub(super) fn examine(package: &Package, name: &str, text: &str) -> Packaging {
    let mut packaging = Packaging::default();
    let Ok(document) = Document::parse(text) else { return packaging };
    for (key, includes) in LISTS {
        let key_here = if name == "hatch.toml" { key.trim_start_matches("tool.hatch.") } else { key };
        let array = key_here.split('.').try_fold(document.as_item(), |table, key| table.get(key));
        let Some(array) = array.and_then(|item| item.as_array()) else { continue };
        let entries: Vec<_> = array.iter().filter_map(|value| entry(text, value)).collect();
        // Other lists feed the wheel too, which is no place for tox's settings.
        let is_for_sdist = key.contains("sdist") || key.contains("source-");
        let is_implied = includes && is_for_sdist && package.source == "pyproject.toml";
        update(package, text, &entries, (includes, is_implied), &mut packaging);
    }
    packaging
}

pub(super) fn examine_setup_cfg(package: &Package, text: &str) -> Packaging {
    let section =
        text::lines(text).map(|(_, line)| line).skip_while(|line| line.trim_end() != "[check-manifest]").skip(1);
    let from_key = section.take_while(|line| !line.starts_with('['));
    let mut lines = from_key.skip_while(|line| line.split(['=', ':']).next().map(str::trim_end) != Some("ignore"));
    let first = lines.next().and_then(|line| line.split_once(['=', ':'])).map(|(_, value)| value.trim());
    let rest = lines.take_while(|line| line.is_empty() || line.starts_with([' ', '\t'])).map(str::trim);
    let entry = |pattern| {
        let span = text::span_of(text, pattern);
        let item = Item::on_its_own_line(text, &span).unwrap_or_else(|| Item::after_a_key(text, &span));
        Entry { pattern, span, item }
    };
    let entries: Vec<_> = first.into_iter().chain(rest).filter(|pattern| !pattern.is_empty()).map(entry).collect();
    let mut packaging = Packaging::default();
    update(package, text, &entries, (false, false), &mut packaging);
    packaging
}

/// A string, or a table such as `{ path = "tox.ini", format = "sdist" }`.
fn entry<'a>(text: &'a str, value: &Value) -> Option<Entry<'a>> {
    let string = value.as_inline_table().map_or(Some(value), |table| table.get("path"))?;
    let (quoted, pattern) = (string.span()?, string.as_str()?);
    let start = quoted.start + text[quoted].find(pattern)?;
    let span = start..start + pattern.len();
    Some(Entry { pattern: &text[span.clone()], span, item: Item::in_array(text, &value.span()?) })
}

/// `is_implied` says that the source is shipped without an entry, so that the new ones go at the end.
fn update(
    package: &Package,
    text: &str,
    entries: &[Entry],
    (includes, is_implied): (bool, bool),
    result: &mut Packaging,
) {
    result.settled.extend(entries.iter().map(|entry| entry.span.clone()));
    let covering = entries.iter().rfind(|entry| path::matches(entry.pattern, package.source));
    let Some(host) = covering.or(entries.last().filter(|_| is_implied)) else { return };
    // The back ends differ on whether `*` matches a leading dot.
    let covers = |entry: &Entry, file: &str| {
        path::matches(entry.pattern, file) && !(includes && file.starts_with('.') && entry.pattern.starts_with('*'))
    };
    let mut missing = package.successors(if includes { &["pyproject.toml"] } else { &["pyproject.toml", "setup.cfg"] });
    missing.retain(|file| !entries.iter().any(|entry| covers(entry, file)));

    let is_stale = package.is_stale(host.pattern);
    let anchor =
        &host.pattern[..host.pattern.len() - host.pattern.trim_start_matches("./").trim_start_matches('/').len()];
    let kept = (!is_stale).then(|| text[host.item.span.clone()].to_owned());
    let added = missing.iter().map(|file| host.item.with(text, &host.span, &format!("{anchor}{file}")));
    let items: Vec<_> = kept.into_iter().chain(added).collect();
    if is_stale || !missing.is_empty() {
        result.edits.extend(host.item.replaced_by(&items).map(|change| package.edit(change, is_stale)));
    }
}
