//! Values.

mod fused_items;
mod invalid_matrix;
mod invalid_requirement;
mod invalid_value;
pub(super) mod python_conflict;
mod wrong_type;

use crate::rule::Rule;

pub(super) static RULES: &[&Rule] = &[
    &wrong_type::RULE,
    &invalid_value::RULE,
    &invalid_requirement::RULE,
    &invalid_matrix::RULE,
    &fused_items::RULE,
    &python_conflict::RULE,
];
