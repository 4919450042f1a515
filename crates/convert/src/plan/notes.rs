//! What a plan has to say about files.

use std::ops::RangeInclusive;

use toxfmt_tools::names::PYPROJECT;
use toxfmt_tox::since;

use crate::note::{NoteKind, Wording};
use crate::{Control, Error, ErrorKind, NoteLevel, Release, Remedy};

pub(super) enum PlanNote<'a> {
    /// A configuration that tox did not read before, and does not read now.
    StaysHidden {
        file: &'a str,
        target: &'a str,
    },
    HiddenSettingsRemoved {
        file: &'a str,
        target: &'a str,
    },
    /// The migration was forced past an obstacle.
    TargetNotReached(Obstacle<'a>),
    /// The target has a name that tox does not look for.
    NamedConfiguration {
        source: &'a str,
        target: &'a str,
    },
    NewPyproject {
        is_target: bool,
    },
    /// The tool takes the new pyproject.toml, though its settings are in setup.cfg.
    NewPyprojectHides {
        tool: &'a str,
    },
    SetupCfgStops {
        releases: RangeInclusive<Release>,
        target: &'a str,
    },
}

/// A file at which tox's search would end before it gets to the target.
pub(super) struct Obstacle<'a> {
    pub(super) file: &'a str,
    pub(super) target: &'a str,
    pub(super) kind: ObstacleKind<'a>,
}

pub(super) enum ObstacleKind<'a> {
    /// tox cannot parse it.
    Faulty(String),
    /// It has settings that the source has hidden so far.
    Surfaces { source: &'a str },
    /// tox reads it today, and not the source.
    InUse,
}

impl NoteKind for PlanNote<'_> {
    fn wording(self) -> Wording {
        let name_to_tox = |target: &str| Control::NameToTox(target.to_owned());
        match self {
            Self::StaysHidden { file, target } => Wording::warning(
                "hidden-configuration",
                format!("{file} stays hidden, because tox takes {target} first"),
                format!("delete {file}"),
            ),
            Self::HiddenSettingsRemoved { file, target } => Wording::warning(
                "hidden-configuration",
                format!("the unused tox settings in {file} are removed, since they would hide {target}"),
                "see its backup if you need any of them",
            ),
            Self::TargetNotReached(obstacle) => {
                let (message, remedy) = obstacle.words();
                Wording::warning("hidden-target", message, remedy)
            }
            Self::NamedConfiguration { source, target } => Wording::warning(
                "named-configuration",
                format!("tox does not look for {target}, just as it did not look for {source}"),
                Remedy::with_control(
                    "",
                    name_to_tox(target),
                    format!(" with tox {} or later: older ones take any other name for INI", since::ANY_FILE_NAME),
                ),
            ),
            Self::NewPyproject { is_target } => {
                let check = "check that `pip install .` still works, or ";
                Wording::warning(
                    "new-pyproject",
                    "the project had no pyproject.toml; with one, pip builds it in an isolated environment",
                    if is_target {
                        Remedy::with_control(check, Control::ToToxToml, "")
                    } else {
                        format!("{check}keep the settings in INI files").into()
                    },
                )
            }
            Self::NewPyprojectHides { tool } => Wording::warning(
                "new-pyproject",
                format!("{tool} takes any {PYPROJECT}, so it no longer reads its settings in setup.cfg"),
                format!("move them to [tool.{tool}]"),
            ),
            Self::SetupCfgStops { releases, target } => {
                Wording::new(NoteLevel::Review, "setup-cfg-stops-tox", stop_at_setup_cfg(&releases, target))
                    .with_remedy(Remedy::with_control("use an earlier or a later tox, or ", name_to_tox(target), ""))
            }
        }
    }
}

fn stop_at_setup_cfg(releases: &RangeInclusive<Release>, target: &str) -> String {
    format!(
        "tox {} to {} stop at a setup.cfg without [tox:tox], and never read {target}",
        releases.start(),
        releases.end()
    )
}

pub(super) fn setup_cfg_in_the_way(releases: &RangeInclusive<Release>, target: &str, is_new: bool) -> Error {
    let cause = if is_new { "another tool's settings need one" } else { "this one has to stay" };
    let first = releases.start();
    let earlier = Control::TargetTox(Release::new(first.major, first.minor - 1, 0).to_string());
    let remedy =
        Remedy::with_control("", earlier, format!(" and install `tox<{first}`, or call `tox -c {target}` then"));
    Error::new(ErrorKind::Unsupported, format!("{}; {cause}", stop_at_setup_cfg(releases, target)), remedy)
}

impl Obstacle<'_> {
    pub(super) fn into_error(self) -> Error {
        let (message, remedy) = self.words();
        Error::new(ErrorKind::Unsupported, message, remedy)
    }

    fn words(self) -> (String, Remedy) {
        let Self { file, target, kind } = self;
        match kind {
            ObstacleKind::Faulty(fault) => (
                format!("tox opens {file} on its way to {target}, and would stop there ({fault})"),
                format!("correct {file}").into(),
            ),
            ObstacleKind::Surfaces { source } => (
                format!("{file} has tox settings too: {source} hides them, but they would hide {target}"),
                Remedy::with_control("remove them, or ", Control::Force, " to have them removed; a backup is kept"),
            ),
            ObstacleKind::InUse => (
                format!("tox reads {file} here, and would not get as far as {target}"),
                format!("migrate {file} instead, or remove tox's settings from it").into(),
            ),
        }
    }
}
