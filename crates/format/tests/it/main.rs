//! The library's tests. The snapshot of each rule is made with the binary, in crates/cli/tests/it/format_rules.rs.

#![allow(clippy::panic, clippy::unwrap_used, reason = "a test fails by panicking")]

mod generate;
mod limits;
mod properties;
mod requirements;
mod syntax;
