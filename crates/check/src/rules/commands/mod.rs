//! Commands.

pub(super) mod command;
mod external_not_allowed;
mod fused_words;
mod posargs_as_word;
mod quoted_word;
mod shell_syntax;

use crate::rule::Rule;

pub(super) static RULES: &[&Rule] =
    &[&fused_words::RULE, &posargs_as_word::RULE, &shell_syntax::RULE, &quoted_word::RULE, &external_not_allowed::RULE];
