//! `toxfmt check` and `toxfmt rule`. What each rule finds is tested in crates/check.

mod command;
mod docs;
#[path = "../../../../check/tests/it/fixtures.rs"]
#[expect(dead_code, reason = "the expected findings and fixes are compared in crates/check")]
mod fixtures;
mod real_tox;
