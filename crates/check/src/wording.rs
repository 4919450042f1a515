//! The words of a finding, in the syntax of the file that it is about.

use toxfmt_model::Config;
use toxfmt_syntax::{quoted, spelt_key};
use toxfmt_tox::ini::Dialect;
use toxfmt_tox::tables;

use crate::ini::IniFile;

#[derive(Clone, Copy)]
pub(crate) enum Wording {
    /// With the keys from the top of the file to tox's root table.
    Toml(&'static [&'static str]),
    Ini(Dialect),
}

impl Wording {
    pub(crate) fn new(config: &Config, ini: Option<&IniFile>) -> Self {
        ini.map_or(Self::Toml(config.layout.prefix), |ini| Self::Ini(ini.dialect))
    }

    pub(crate) fn pick<T>(self, toml: T, ini: T) -> T {
        if matches!(self, Self::Toml(_)) { toml } else { ini }
    }

    pub(crate) fn table(self) -> &'static str {
        self.pick("table", "section")
    }

    /// What every environment inherits from.
    pub(crate) fn run_base(self) -> &'static str {
        self.pick("`env_run_base`", "`[testenv]`")
    }

    /// The header for a table below the root of tox.toml.
    pub(crate) fn header(self, keys: &[&str]) -> String {
        let name = match (self, keys) {
            (Self::Toml(prefix), _) => {
                prefix.iter().chain(keys).map(|key| spelt_key(key)).collect::<Vec<_>>().join(".")
            }
            (Self::Ini(dialect), []) => dialect.core_section().to_owned(),
            (_, [tables::RUN_BASE]) => "testenv".to_owned(),
            (_, [tables::PKG_BASE]) => "pkgenv".to_owned(),
            (_, ["env", name]) => format!("testenv:{name}"),
            (_, [name, ..]) => (*name).to_owned(),
        };
        format!("`[{name}]`")
    }

    pub(crate) fn string(self, text: &str) -> String {
        self.pick(quoted(text), text.to_owned())
    }

    /// `key = "value"`, as code.
    pub(crate) fn setting(self, key: &str, value: &str) -> String {
        format!("`{key} = {}`", self.string(value))
    }

    /// A list that is set to nothing, as code.
    pub(crate) fn emptied(self, key: &str) -> String {
        format!("`{key} ={}`", self.pick(" []", ""))
    }
}
