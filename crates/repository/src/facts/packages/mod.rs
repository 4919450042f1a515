//! Which Python and which tox a job has at each of its steps.

mod install;
mod listing;
mod machine;
mod python;
mod requirement;
mod wanted;

pub(super) use self::listing::{Listing, is_listing};
pub(super) use self::machine::Machine;
pub(super) use self::python::{python_in, python_of_image};
