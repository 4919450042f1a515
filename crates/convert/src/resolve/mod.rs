//! Phase 2: which environments exist, which sections apply to each, and what a key's lines mean there.

pub(crate) mod assignments;
pub(crate) mod cases;
pub(crate) mod combinations;
pub(crate) mod environments;
pub(crate) mod host;
pub(crate) mod labels;
pub(crate) mod placement;
pub(crate) mod scope;
pub(crate) mod shape;
pub(crate) mod usage;
pub(crate) mod variables;
pub(crate) mod view;
pub(crate) mod windows;

mod block;
#[cfg(test)]
mod tests;

use self::environments::Environments;
use self::host::Host;
use self::placement::Placement;
use self::view::Resolved;
use crate::Error;
use crate::limits::Budget;
use crate::read::config::Config;
use crate::request::Request;

pub(crate) fn resolve<'a>(
    config: &'a Config<'a>,
    request: &Request<'_>,
    budget: &'a Budget,
) -> Result<Resolved<'a>, Error> {
    let envs = Environments::discover(config)?;
    let placement = Placement::new(config, &envs, budget)?;
    let host = Host::new(config, request);
    Ok(Resolved { config, envs, placement, host, budget, blocks: Default::default(), usage: Default::default() })
}
