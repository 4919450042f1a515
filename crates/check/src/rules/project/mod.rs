//! What pyproject.toml must agree with.

mod unknown_extra;
mod unknown_group;
mod wanted;

use crate::rule::Rule;

pub(super) static RULES: &[&Rule] = &[&unknown_extra::RULE, &unknown_group::RULE];
