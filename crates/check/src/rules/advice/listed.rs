//! The environments of `env_list`, with their places.

use foldhash::HashMap;
use toxfmt_model::Config;
use toxfmt_tox::names::is_interpreter;

use crate::finding::Span;
use crate::rules::values::python_conflict::version;

/// Each declared name in order, with where it is written; for one that a table makes, where that table is.
pub(super) fn placed_names<'c>(config: &'c Config) -> Vec<(&'c str, Span)> {
    let (layout, mut places) = (&config.layout, HashMap::default());
    for site in config.values.texts.iter().filter(|site| site.key.name == "env_list") {
        places.entry(site.text()).or_insert(&site.node.span);
    }
    for section in &layout.sections {
        places.entry(section.name).or_insert(&section.name_span);
    }
    let matrix = config.values.matrices.iter().find(|site| site.key.name == "env_list").map(|site| &site.node.span);
    let template = |name: &str| layout.generated()?.get(name).map(|&at| &layout.sections[at].name_span);
    let placed = |name| Some((name, places.get(name).copied().or_else(|| template(name)).or(matrix)?.clone()));
    config.names().all().filter_map(placed).collect()
}

/// The factor of a name that chooses the Python, with its major and minor version.
pub(super) fn python_of(name: &str) -> Option<(&str, (u16, u16))> {
    let factor = name.split('-').find(|factor| is_interpreter(factor))?;
    Some((factor, full_version(factor)?))
}

pub(super) fn full_version(python: &str) -> Option<(u16, u16)> {
    let (major, minor) = version(python)?;
    Some((major.to_digit(10)?.try_into().ok()?, minor?.try_into().ok()?))
}
