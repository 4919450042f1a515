//! Phase 2: which environments exist, which sections apply to each, and what a key's lines mean there.

pub(crate) mod assignments;
pub(crate) mod cases;
pub(crate) mod environments;
pub(crate) mod outcomes;
pub(crate) mod placement;
pub(crate) mod scope;
pub(crate) mod shape;
pub(crate) mod variables;
pub(crate) mod view;

mod block;

use self::environments::Environments;
use self::placement::Placement;
use self::view::Resolved;
use crate::Error;
use crate::limits::Budget;
use crate::read::config::Config;

pub(crate) fn resolve<'a>(config: &'a Config<'a>, budget: &'a Budget) -> Result<Resolved<'a>, Error> {
    let envs = Environments::discover(config)?;
    let placement = Placement::new(config, &envs, budget)?;
    Ok(Resolved { config, envs, placement, budget, blocks: Default::default(), switches: Default::default() })
}
