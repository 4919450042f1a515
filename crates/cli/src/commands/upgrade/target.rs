//! Which tox a file is upgraded for.

use toxfmt_tox::release::Release;

use super::file::Job;
use crate::failure::Failure;
use crate::inputs::Input;
use crate::message::Message;
use crate::settings::Effective;

pub(super) struct Target {
    pub(super) release: Release,
    /// What in the repository holds it below the newest release, if that decided.
    pub(super) reason: Option<Message>,
    /// The names that the repository gives to `tox -e`.
    pub(super) called: Vec<String>,
}

impl Job<'_> {
    pub(super) fn target(&self, _input: &Input, effective: &Effective) -> Result<Target, Failure> {
        let set = effective.stack.target_tox().map(|target| target.release);
        let chosen = self.args.target_tox.map(|target| target.0).or(set);
        Ok(Target { release: chosen.flatten().unwrap_or(Release::NEWEST), reason: None, called: Vec::new() })
    }
}
