//! The other tools that keep settings in a tox.ini: facts only, with no plan in them.

mod commands;
mod schema;
mod schemas;
mod table;
mod tool;

use std::collections::BTreeSet;

pub use self::commands::{Reader, named_in, reader_at, reader_of, reads_only_ini, signed_by};
pub(crate) use self::schema::{IniValue, Schema, Separator, Table, ValueType};
pub use self::table::TOOLS;
pub(crate) use self::table::UNKNOWN;
pub use self::tool::Tool;
pub(crate) use self::tool::{Claim, SettingsFile};
use crate::names::PYPROJECT;

/// Every file that a known tool reads or can be given. A name may come more than once.
pub fn files() -> impl Iterator<Item = &'static str> {
    TOOLS.iter().flat_map(|tool| tool.places.iter().map(|place| place.file).chain(tool.spare))
}

/// Every file that sections can go to.
pub fn homes() -> BTreeSet<&'static str> {
    TOOLS.iter().flat_map(|tool| tool.homes.iter().copied().chain(tool.spare)).chain([PYPROJECT]).collect()
}

/// Whether something besides tox reads a section of this name, in tox.ini or in setup.cfg.
pub fn is_other_tools_section(name: &str) -> bool {
    const SETUPTOOLS: [&str; 8] =
        ["aliases", "bdist_wheel", "build_ext", "build_sphinx", "egg_info", "metadata", "options", "sdist"];
    let stem = name.split('.').next().unwrap_or(name);
    SETUPTOOLS.contains(&stem) || name.starts_with("tool:") || TOOLS.iter().any(|tool| tool.owns(name))
}
