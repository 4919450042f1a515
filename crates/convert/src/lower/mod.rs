//! Phase 3: one key's meaning to an exact TOML value, by the key's type. A value is lowered when `arrange` asks for it,
//! for the environments that it names.

pub(crate) mod command;
pub(crate) mod defaults;
pub(crate) mod list;
pub(crate) mod setting;
pub(crate) mod single;

mod lines;
mod notes;
mod other_env;
mod pick;
mod posargs;
mod references;
mod set_env;
mod site;
mod strings;
#[cfg(test)]
mod tests;
mod variables;

pub(crate) use self::references::Lowering;
