//! One thing that holds tox back.

use toxfmt_tox::release::Release;

use crate::Span;

#[derive(Debug)]
pub(super) struct Limit {
    pub(super) file: String,
    pub(super) span: Span,
    /// The newest tox that it allows. A part that is `u16::MAX` stands for any number.
    pub(super) newest: Release,
    pub(super) cause: Cause,
    /// Where it runs tox, if that is known.
    pub(super) working_folders: Vec<String>,
    /// Whether tox is told which file to read, and so does not search for one.
    pub(super) names_configuration: bool,
}

#[derive(Debug)]
pub(super) enum Cause {
    Pin { written: String, is_lock: bool, plugins: Vec<String> },
    Python { minor: u16, major: u16 },
}

impl Limit {
    pub(super) fn is_pin(&self) -> bool {
        matches!(self.cause, Cause::Pin { .. })
    }
}
