//! The other tools that keep settings in a tox.ini: facts only, with no plan in them.

mod commands;
mod schema;
mod schemas;
mod table;
mod tool;

use std::collections::BTreeSet;

pub(super) use self::commands::{Reader, named_in, reader};
pub(super) use self::schema::{Kind, Schema, Separator, Setting, Table};
pub(super) use self::table::{TOOLS, UNKNOWN};
pub(super) use self::tool::{Claim, Place, Tool};
use super::names::PYPROJECT;

pub(super) const COMMENT_OUT: &str = "comment-out";

/// Every file that a known tool reads or can be given. A name may come more than once.
pub(super) fn files() -> impl Iterator<Item = &'static str> {
    TOOLS.iter().flat_map(|tool| tool.places.iter().map(|place| place.file).chain(tool.spare))
}

/// Every file that sections can go to.
pub(super) fn homes() -> BTreeSet<&'static str> {
    TOOLS.iter().flat_map(|tool| tool.homes.iter().copied().chain(tool.spare)).chain([PYPROJECT]).collect()
}

/// Whether something besides tox reads a section of this name, in tox.ini or in setup.cfg.
pub(super) fn is_other_tools_section(name: &str) -> bool {
    const SETUPTOOLS: [&str; 8] =
        ["aliases", "bdist_wheel", "build_ext", "build_sphinx", "egg_info", "metadata", "options", "sdist"];
    let stem = name.split('.').next().unwrap_or(name);
    SETUPTOOLS.contains(&stem) || name.starts_with("tool:") || TOOLS.iter().any(|tool| tool.owns(name))
}

/// Every choice that a `foreign-section` question can have.
pub(super) fn choices() -> Vec<&'static str> {
    homes().into_iter().chain([COMMENT_OUT]).collect()
}
