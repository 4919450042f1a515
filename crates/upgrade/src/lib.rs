//! Rewrites tox's TOML in the spellings of a later tox. This crate is internal to toxfmt.
//!
//! Each rewrite (`rewrites`, one file each) proposes a new text. `trial` takes it only if the model finds every declared
//! environment unchanged, the target can read it, and no comment is lost. So a rewrite need not foresee every trap.

mod editor;
mod factoring;
mod file;
mod leftovers;
mod matrices;
mod own_comments;
mod relocate;
mod requires;
mod rewrites;
mod run;
mod trial;

pub use relocate::{Relocated, Surroundings, Unmovable, relocate};
pub use rewrites::{REWRITES, Rewrite};
pub use run::{Options, Upgraded, upgrade};
pub use toxfmt_model::FileKind;
pub use toxfmt_syntax::{Error, ErrorKind};
