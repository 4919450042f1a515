//! The commands of scripts, recipes and CI steps.

pub(crate) use crate::stopgap::claims;
