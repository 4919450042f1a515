//! Which tox a file is upgraded for.

use std::path::Path;

use toxfmt_repository::fit::{Limit, Setups};
use toxfmt_tox::release::Release;

use super::job::Job;
use crate::failure::Failure;
use crate::inputs::Input;
use crate::mentions;
use crate::message::{Level, Message};
use crate::settings::Effective;
use crate::source::Source;
use crate::survey::Location;

pub(super) struct Target {
    pub(super) release: Release,
    /// What in the repository holds it below the newest release, if that decided.
    pub(super) reason: Option<Message>,
    /// The names that the repository gives to `tox -e`.
    pub(super) called: Vec<String>,
}

impl Job<'_> {
    pub(super) fn target(&self, input: &Input, source: &Source, effective: &Effective) -> Result<Target, Failure> {
        let set = effective.stack.target_tox().map(|target| target.release);
        let chosen = self.args.target_tox.map(|target| target.0).or(set);
        let mut target =
            Target { release: chosen.flatten().unwrap_or(Release::NEWEST), reason: None, called: Vec::new() };
        let folder = input.path.parent().unwrap_or(Path::new(""));
        // Nameless input belongs to no repository, and an editor's buffer may be in a folder that is not there yet.
        if input.is_stdin && (self.args.files.stdin_filename.is_none() || !folder.join(".").is_dir()) {
            return Ok(target);
        }

        let location = Location::of(folder, None)?;
        let repository = &self.surveys.of(&location).repository;
        let file = location.file(&input.path.file_name().unwrap_or_default().to_string_lossy());
        let setups = Setups::of(repository, &file, source.text());
        target.called = setups.selection().environments;
        if let Some(limit) = setups.strictest().filter(|_| chosen.is_none()) {
            target.release = limit.newest();
            let cause = match limit {
                Limit::Pin(_) => "this pin",
                Limit::Python(..) => "the Python that runs tox here",
            };
            let place = limit.place();
            let cited =
                Source::new(mentions::name(&location, &place.file), repository.text(&place.file).unwrap_or_default());
            let text = format!("{} is upgraded only as far as tox {}, for {cause}", source.name, target.release);
            let message = Message::new(Level::Info, "target-tox", text).at(cited.place(Some(&place.span)));
            target.reason = Some(message.with_remedy("move that on first, or pass --target-tox latest"));
        }
        Ok(target)
    }
}
