//! The other tools that keep settings in a tox.ini: facts only, with no plan in them.

mod table;
mod tool;

use std::collections::BTreeSet;

pub(super) use self::table::{TOOLS, UNKNOWN};
pub(super) use self::tool::{Claim, Place, Tool};

pub(super) const COMMENT_OUT: &str = "comment-out";

/// Every file that a known tool reads. A name may come more than once.
pub(super) fn files() -> impl Iterator<Item = &'static str> {
    TOOLS.iter().flat_map(|tool| tool.places).map(|place| place.file)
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
    let homes: BTreeSet<_> = TOOLS.iter().flat_map(|tool| tool.homes).copied().collect();
    homes.into_iter().chain([COMMENT_OUT]).collect()
}

/// The tool that the start of a command line names last, which is the one that gets the next word.
pub(super) fn named_in(command: &str) -> Option<&'static Tool> {
    let command = command.to_ascii_lowercase();
    let position = |tool: &Tool| [tool.name].iter().chain(tool.options).filter_map(|word| command.rfind(word)).max();
    TOOLS.iter().filter_map(|tool| Some((position(tool)?, tool))).max_by_key(|(at, _)| *at).map(|(_, tool)| tool)
}
