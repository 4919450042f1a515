//! Phase 1: INI entries to typed values. Conditions, substitutions, references and continuations are parsed here,
//! once. Nothing here knows TOML.

pub(crate) mod config;
pub(crate) mod line;
pub(crate) mod lines;
pub(crate) mod parked;
pub(crate) mod sections;
pub(crate) mod slot;
pub(crate) mod statement;
pub(crate) mod text;

mod continuation;
mod notes;
mod references;
mod restated;
mod substitution;
#[cfg(test)]
mod tests;

use toxfmt_ini_reader::Ini;

use self::config::Config;
use self::sections::Dialect;
use crate::Error;
use crate::limits::Budget;
use crate::sink::Sink;

pub(crate) fn read<'a>(
    ini: &'a Ini<'a>,
    dialect: Dialect,
    budget: &Budget,
    sink: &Sink<'_>,
) -> Result<Config<'a>, Error> {
    let mut config = Config::parse(ini, dialect, budget)?;
    config.referenced = references::check(&config)?;
    restated::drop_restated_interpreters(&mut config, sink);
    Ok(config)
}
