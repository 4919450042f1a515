//! The two configurations to compare, each with its folder as it was at the time.

mod config;
mod history;
pub(crate) mod pair;

pub(super) use config::{Config, Kind};
pub(super) use history::BUILD_FILES;
