//! Advice, where tox itself does not fail. These rules are off until selected.

mod duplicate_item;
mod excluded_python;
mod listed;
mod odd_one_out;
mod old_name;
mod review_mark;
mod unlisted_factor;
mod unmapped_python;

use crate::rule::Rule;

pub(super) static RULES: &[&Rule] = &[
    &excluded_python::RULE,
    &unmapped_python::RULE,
    &odd_one_out::RULE,
    &unlisted_factor::RULE,
    &duplicate_item::RULE,
    &old_name::RULE,
    &review_mark::RULE,
];
