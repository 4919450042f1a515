//! Inside strings.

mod empty_brackets;
mod ini_condition;
mod ini_set_env;
mod list_in_string;
mod unknown_substitution;

use crate::rule::Rule;

pub(super) static RULES: &[&Rule] = &[
    &ini_condition::RULE,
    &ini_set_env::RULE,
    &unknown_substitution::RULE,
    &list_in_string::RULE,
    &empty_brackets::RULE,
];
