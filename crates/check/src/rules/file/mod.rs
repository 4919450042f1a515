//! The file.

mod hidden_file;
mod invisible_character;
mod toml_1_1;
mod too_new;

use crate::rule::Rule;

pub(super) static RULES: &[&Rule] = &[&hidden_file::RULE, &invisible_character::RULE, &toml_1_1::RULE, &too_new::RULE];
