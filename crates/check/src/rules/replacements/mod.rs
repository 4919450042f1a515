//! Replacements and references.

mod circular_reference;
mod invalid_condition;
mod missing_else;
mod missing_extend;
mod needless_extend;
mod replacement_field;
mod unknown_reference;
mod unknown_replacement;

use crate::rule::Rule;

pub(super) static RULES: &[&Rule] = &[
    &unknown_replacement::RULE,
    &replacement_field::RULE,
    &missing_extend::RULE,
    &needless_extend::RULE,
    &missing_else::RULE,
    &invalid_condition::RULE,
    &unknown_reference::RULE,
    &circular_reference::RULE,
];
