//! The passes that know tox.

mod arrays;
mod env_list;
mod installer;
mod meaning;
mod order;
mod rename;
mod requirement;
mod reshape;
mod run_order;
mod setting;
mod suspects;
mod use_develop;

pub(super) use arrays::tidy_arrays;
pub(super) use installer::tables_with_foreign_deps;
pub(super) use order::{order_keys, order_tables};
pub(super) use rename::{rename_keys, suspect_old_names};
pub(super) use reshape::reshape_tables;
pub(super) use setting::is_array_of_environments;
pub(super) use suspects::find_suspects;
pub(super) use use_develop::upgrade_use_develop;
