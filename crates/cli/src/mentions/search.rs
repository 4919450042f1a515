//! One move in its repository.

use toxfmt_repository::{Examination, Migration};

use crate::message::display_path;
use crate::survey::{Checkout, Location, Surveys};

/// The places that a move touches, before any is decided on.
pub(crate) struct Search<'a> {
    pub(super) location: &'a Location,
    pub(super) checkout: &'a Checkout,
    pub(super) surveys: &'a Surveys,
    pub(super) migration: &'a Migration<'a>,
    pub(super) examination: Examination,
}

impl<'a> Search<'a> {
    pub(super) fn source_name(&self) -> &'a str {
        file_name(self.migration.source)
    }
}

/// What messages call a file of the repository.
pub(crate) fn name(location: &Location, file: &str) -> String {
    display_path(&location.path(file))
}

pub(super) fn file_name(file: &str) -> &str {
    file.rsplit('/').next().unwrap_or(file)
}
