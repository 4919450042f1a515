//! The settings of plugins.

mod empty_mapping;
pub(super) mod mapping;
mod mapping_shape;
mod missing_pip;

use crate::rule::Rule;

pub(super) static RULES: &[&Rule] = &[&mapping_shape::RULE, &empty_mapping::RULE, &missing_pip::RULE];
