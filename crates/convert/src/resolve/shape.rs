//! How tox reads a key's text, by the key's type.

use toxfmt_tox::keys::{Key, ValueType};

/// How tox cuts a value into items.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Shape {
    /// Lines of a requirements file.
    Lines,
    Entries(Separators),
    Environments,
    Commands,
    /// All lines together are the words of one command.
    Words,
    /// `set_env`.
    Assignments,
}

/// What separates the entries of one line.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Separators {
    /// Commas separate them, if the line is the only one.
    pub commas: bool,
    /// White space separates them, as it did in tox 3.
    pub spaces: bool,
    /// A variable from outside is likely to hold several entries.
    pub variables: bool,
}

/// `None` for a key that is not a list.
pub(crate) fn shape_of(key: &Key) -> Option<Shape> {
    let is_pass_env = matches!(key.name, "pass_env" | "disallow_pass_env");
    Some(match key.value_type {
        ValueType::Deps => Shape::Lines,
        ValueType::StringList | ValueType::StringSet | ValueType::StringOrList | ValueType::Requirements => {
            let variables = is_pass_env || key.value_type == ValueType::StringSet;
            Shape::Entries(Separators { commas: true, spaces: is_pass_env, variables })
        }
        ValueType::EnvList => Shape::Environments,
        ValueType::Commands => Shape::Commands,
        ValueType::SetEnv => Shape::Assignments,
        _ => return None,
    })
}

/// Whether an empty list means the same as leaving the key out.
pub(crate) fn has_empty_default(key: &Key) -> bool {
    shape_of(key).is_some() && !matches!(key.name, "base_python" | "default_base_python")
}

impl Shape {
    /// A list of strings with nothing special about it.
    pub(crate) const PLAIN_LIST: Self = Self::Entries(Separators { commas: true, spaces: false, variables: false });
}

/// Keys of tox 3 that tox 4 ignores, with what has taken their place.
pub(crate) const OBSOLETE: [(&str, &str); 6] = [
    ("isolated_build", "builds are always isolated"),
    ("distdir", "packages are built under `pkg_dir`"),
    ("distshare", "nothing replaces it"),
    ("downloadcache", "pip keeps its own cache"),
    ("indexserver", "set PIP_INDEX_URL in `set_env` to use another index"),
    ("sdistsrc", "use `tox --installpkg` to test a built package"),
];
pub(crate) const WHITELIST: &str = "whitelist_externals";

pub(crate) fn is_tox3_key(key: &str) -> bool {
    key == WHITELIST || OBSOLETE.iter().any(|(name, _)| *name == key)
}
