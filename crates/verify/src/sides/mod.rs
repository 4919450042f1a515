//! The two configurations to compare, each with its folder as it was at the time.

mod config;
pub mod history;
mod revision;

pub use config::{Config, Kind};
pub(crate) use history::BUILD_FILES;
pub use revision::Revision;
