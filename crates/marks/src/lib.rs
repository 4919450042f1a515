//! The `# toxfmt: review` comments, as data. This crate is internal: only what toxfmt's other crates re-export is stable.
//!
//! A mark stays in a user's file for as long as they leave it there, so its wording is a file format. One row of
//! `catalogue.rs` both writes a mark and reads it back, and nothing else looks at its words.

mod catalogue;
mod comment;
mod explanation;
mod template;

pub use catalogue::{Mark, Variables};
pub use comment::{Found, PREFIX, find};
pub use explanation::Explanation;
