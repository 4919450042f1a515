//! What plugins read beside keys, which are rows in `keys`. Each row is from the source of that plugin.

/// A table from each version of Python to the environments that a job in GitHub Actions runs with it.
#[derive(Debug)]
pub struct Mapping {
    pub plugin: &'static str,
    /// The table or section, and the key in it.
    pub table: &'static str,
    pub key: &'static str,
    /// What stands between a version and its environments on a line.
    pub separator: char,
    /// The plugin parses the lines itself, so that in TOML they are one string.
    pub is_text: bool,
    pub selection: Selection,
    /// What may stand before the number of a version. `None` if a variable can ask for any key.
    pub implementations: Option<&'static [&'static str]>,
    /// A second table, from the values of variables to factors.
    pub variables: Option<&'static str>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Selection {
    /// Each item is the whole name of an environment.
    Names,
    /// Each item picks the environments of `env_list` that have all its factors.
    Factors,
}

pub static MAPPINGS: &[Mapping] = &[
    Mapping {
        plugin: "tox-gh",
        table: "gh",
        key: "python",
        separator: '=',
        is_text: false,
        selection: Selection::Names,
        implementations: None,
        variables: None,
    },
    Mapping {
        plugin: "tox-gh-actions",
        table: "gh-actions",
        key: "python",
        separator: ':',
        is_text: true,
        selection: Selection::Factors,
        implementations: Some(&["", "pypy-", "pyston-"]),
        variables: Some("gh-actions:env"),
    },
];

/// A plugin whose environments have no pip unless they ask for it.
#[derive(Debug)]
pub struct WithoutPip {
    /// With any of these installed, its runner is the default.
    pub plugins: &'static [&'static str],
    /// What the names of its runners start with.
    pub runners: &'static str,
    /// The key and the variable that install pip.
    pub key: &'static str,
    pub variable: &'static str,
}

pub static UV: WithoutPip =
    WithoutPip { plugins: &["tox-uv", "tox-uv-bare"], runners: "uv-venv-", key: "uv_seed", variable: "UV_VENV_SEED" };
