//! tox's configuration language: its keys and releases, and one parser for each small language inside its values. A new
//! tox key or construct is one row here.
//!
//! This crate serves toxfmt's other crates. Only what they re-export is stable.

pub mod braces;
pub mod condition;
pub mod floor;
pub mod ini;
pub mod keys;
pub mod limits;
pub mod names;
pub mod platform;
pub mod plugins;
pub mod release;
pub mod replacement;
pub mod requirement;
pub mod similar;
pub mod since;
pub mod substitution;
pub mod tables;
