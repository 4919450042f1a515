//! Names of environments.

mod base_of_base;
mod braces_in_name;
mod circular_depends;
mod dotted_name;
mod unknown_base;
mod unknown_environment;
pub(super) mod unknown_factor;

use crate::rule::Rule;

pub(super) static RULES: &[&Rule] = &[
    &dotted_name::RULE,
    &braces_in_name::RULE,
    &unknown_environment::RULE,
    &unknown_factor::RULE,
    &unknown_base::RULE,
    &base_of_base::RULE,
    &circular_depends::RULE,
];
