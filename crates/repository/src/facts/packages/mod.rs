//! Which Python and which tox a job has at each of its steps.

mod install;

mod python;

mod wanted;

pub(super) use self::python::{python_in, python_of_image};
