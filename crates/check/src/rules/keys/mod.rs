//! Keys and tables.

mod conflicting_keys;
mod duplicate_key;
mod ignored_key;
mod ini_table;
mod misplaced_table;
mod near_miss;
mod no_package;
mod renaming;
mod tox3_key;
mod wrong_table;

use crate::rule::Rule;

/// Whether all findings of a rule at a key say that tox does not read that key there.
pub(crate) fn is_about_unread_keys(rule: &str) -> bool {
    RULES.iter().any(|own| own.name == rule)
}

pub(super) static RULES: &[&Rule] = &[
    &near_miss::RULE,
    &wrong_table::RULE,
    &ini_table::RULE,
    &misplaced_table::RULE,
    &tox3_key::RULE,
    &duplicate_key::RULE,
    &ignored_key::RULE,
    &conflicting_keys::RULE,
    &no_package::RULE,
];
