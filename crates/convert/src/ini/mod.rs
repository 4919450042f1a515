//! tox's INI language, parsed once into typed values. Nothing here knows TOML.

pub(crate) mod config;
pub(crate) mod environments;
pub(crate) mod lines;
pub(crate) mod sections;
pub(crate) mod statement;
pub(crate) mod text;

mod condition;
mod continuation;
mod references;
mod substitution;
