//! The words in which a row is written.

use super::{Key, Runner, Scope, Sort, ValueType};

pub(super) const fn core(name: &'static str, value_type: ValueType) -> Key {
    Key { scope: Scope::Core, ..env(name, value_type) }
}

pub(super) const fn env(name: &'static str, value_type: ValueType) -> Key {
    Key {
        name,
        aliases: &[],
        scope: Scope::Env,
        value_type,
        since: None,
        plugin: None,
        packaging_only: false,
        sort: Sort::Never,
        about: "",
        default: None,
        choices: &[],
        runners: &[Runner::Installing, Runner::Locked, Runner::Script, Runner::Build, Runner::External],
    }
}

impl Key {
    pub(super) const fn alias(self, aliases: &'static [&'static str]) -> Self {
        Self { aliases, ..self }
    }

    pub(super) const fn sorted(self, sort: Sort) -> Self {
        Self { sort, ..self }
    }

    pub(super) const fn since(self, major: u16, minor: u16) -> Self {
        Self { since: Some((major, minor)), ..self }
    }

    pub(super) const fn plugin(self, plugin: &'static str) -> Self {
        Self { plugin: Some(plugin), ..self }
    }

    pub(super) const fn packaging(self) -> Self {
        Self { packaging_only: true, ..self }
    }

    pub(super) const fn about(self, about: &'static str) -> Self {
        Self { about, ..self }
    }

    pub(super) const fn default(self, default: &'static str) -> Self {
        Self { default: Some(default), ..self }
    }

    pub(super) const fn one_of(self, choices: &'static [&'static str]) -> Self {
        Self { choices, ..self }
    }

    pub(super) const fn read_by(self, runners: &'static [Runner]) -> Self {
        Self { runners, ..self }
    }
}
