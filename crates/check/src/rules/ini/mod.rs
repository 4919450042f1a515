//! Mistakes that only INI can make.

mod bracketed_list;
mod broken_condition;
mod hidden_section;
mod quoted_value;
mod unclosed_quote;
mod uncovered_continuation;
mod unknown_section;
mod wrong_indent;

use crate::rule::Rule;

pub(super) static RULES: &[&Rule] = &[
    &wrong_indent::RULE,
    &unknown_section::RULE,
    &hidden_section::RULE,
    &bracketed_list::RULE,
    &broken_condition::RULE,
    &uncovered_continuation::RULE,
    &unclosed_quote::RULE,
    &quoted_value::RULE,
];
