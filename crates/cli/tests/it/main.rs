//! Tests of the `toxfmt` binary. They are modules of one program because linking is slow.

#![allow(clippy::expect_used, clippy::panic, clippy::unwrap_used, reason = "a test fails by panicking")]

mod check;
mod conversions;
mod describe;
mod floors;
mod format_command;
mod format_rules;
mod limits;
mod lsp;
mod migrate;
mod other_tools;
mod repository;
mod saved_files;
mod settings;
mod support;
mod targets;
mod templates;
mod transaction;
mod upgrade;
mod verify;
#[cfg(windows)]
mod windows;
