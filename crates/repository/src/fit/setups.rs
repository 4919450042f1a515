//! The ways in which a project gets its tox, and what holds each of them back.

use toxfmt_tox::release::Release;
use toxfmt_tox::requirement::ANY;
use toxfmt_tox::since;

use super::demands::asked_for;
use crate::facts::{Action, Checkout, Keeper, Pin, Place, Python, ToxCall};
use crate::files::is_foreign;
use crate::origin::Origin;
use crate::path;
use crate::repository::Repository;

/// One thing that keeps tox from being the newest.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Limit {
    Pin(Pin),
    /// The Python that runs tox, and the last release that it can install.
    Python(Python, Release),
}

impl Limit {
    pub fn place(&self) -> &Place {
        match self {
            Self::Pin(pin) => &pin.place,
            Self::Python(python, _) => &python.place,
        }
    }

    /// The newest tox that it allows. A bound such as 4.29.* gives a release that surely exists, 4.29.0.
    pub fn newest(&self) -> Release {
        match self {
            Self::Python(_, last) => *last,
            Self::Pin(pin) => real_release(pin.newest),
        }
    }
}

pub(super) fn real_release(bound: Release) -> Release {
    match bound {
        // 4.21.0 is the one release whose successor must be meant: it cannot read TOML.
        Release { major, minor, patch: ANY } if minor != ANY => {
            Release::new(major, minor, 0).max(since::TOML.min(bound))
        }
        _ => bound,
    }
}

/// A call of tox with its limits, or a pin that no known call uses.
pub(super) struct Setup<'a> {
    pub(super) call: Option<&'a ToxCall>,
    pub(super) limits: Vec<Limit>,
}

impl Setup<'_> {
    /// Whether tox is told which file to read, and so does not search for one.
    pub(super) fn names_its_file(&self) -> bool {
        self.call.is_some_and(|call| call.config.is_some())
    }

    /// `tox --version` searches for the file, and so stops at setup.cfg, but any release will do for what is in it.
    pub(super) fn needs_settings(&self) -> bool {
        self.call.is_none_or(|call| call.action != Action::Other)
    }

    pub(super) fn plugins(&self) -> &[String] {
        match (self.call, self.limits.first()) {
            (Some(call), _) => &call.installation.plugins,
            (None, Some(Limit::Pin(pin))) => &pin.plugins,
            (None, _) => &[],
        }
    }
}

/// How one project of a repository is run.
pub struct Setups<'a> {
    pub(super) repository: &'a Repository,
    /// The project's folder.
    pub(super) folder: &'a str,
    /// Every call that reads, or may read, its configuration.
    pub(super) calls: Vec<&'a ToxCall>,
    /// Those with a limit.
    pub(super) limited: Vec<Setup<'a>>,
    /// The lowest tox that the configuration accepts today.
    pub(super) asked_for: Option<Release>,
}

impl<'a> Setups<'a> {
    /// `file` is the path of the project's configuration, and `text` what it holds.
    pub fn of(repository: &'a Repository, file: &'a str, text: &str) -> Self {
        let (facts, folder, asked_for) = (repository.facts(), path::folder(file), asked_for(text));
        let is_alone = repository.has_only(folder);
        let reads_it = |call: &&ToxCall| {
            let is_likely = || belongs_to(repository, folder, &call.call.entry, is_alone);
            call.reads(repository, file).unwrap_or_else(is_likely)
        };
        // Outside a job's checkout, `tox --version` may well run where there is no project yet.
        let counts = |call: &&ToxCall| {
            call.action != Action::Other || call.call.job.is_some() && call.call.checkout == Checkout::Own
        };
        let mut calls: Vec<_> = facts.tox_calls_near(folder).filter(counts).filter(reads_it).collect();
        let of_call = |call: &&'a ToxCall| Setup { call: Some(call), limits: limits_of(call, asked_for) };
        let mut limited: Vec<_> = calls.iter().map(of_call).filter(|setup| !setup.limits.is_empty()).collect();
        calls.retain(|call| call.action != Action::Other);

        // A pin that no call is seen to use still says which tox the project's developers install.
        let own = facts.unused_pins(|pin| holds_back(pin) && belongs_to(repository, folder, &pin.place.file, true));
        limited.extend(own.map(|pin| Setup { call: None, limits: vec![Limit::Pin(pin.clone())] }));
        Self { repository, folder, calls, limited, asked_for }
    }

    /// What sets the newest release that every call can run. `None` if all of them can run the newest tox.
    pub fn strictest(&self) -> Option<&Limit> {
        self.limited
            .iter()
            .filter(|setup| setup.needs_settings())
            .flat_map(|setup| &setup.limits)
            .min_by_key(|limit| limit.newest())
    }

    /// Whether the repository shows how it runs tox, so that advice for other releases is of no use.
    pub fn are_known(&self) -> bool {
        !self.limited.is_empty() || self.has_ci()
    }

    pub(super) fn has_ci(&self) -> bool {
        self.calls.iter().any(|call| call.call.job.is_some())
    }

    /// Whether a lock, or another file that a tool writes, may be made from the file of `pin`. It would go stale.
    pub(super) fn feeds_a_tool(&self, pin: &Pin) -> bool {
        let (file, name) = (&*pin.place.file, path::name(&pin.place.file));
        let is_input = matches!(name, "pyproject.toml" | "setup.cfg" | "setup.py" | "Pipfile") || name.ends_with(".in");
        let is_output = |other: &Pin| {
            other.keeper != Keeper::Person
                && other.newest <= pin.newest
                && (is_input || self.repository.text(&other.place.file).is_some_and(|text| text.contains(name)))
                && *other.place.file != *file
        };
        self.repository.facts().pins().any(is_output)
    }
}

fn limits_of(call: &ToxCall, asked_for: Option<Release>) -> Vec<Limit> {
    let python = call.installation.python.as_ref().and_then(|python| {
        let last = Release::last_for_python(python.version.0, python.version.1)?;
        // A Python that cannot install what the source asks for never ran it, so it is not the one that runs tox.
        (Some(last) >= asked_for).then(|| Limit::Python(python.clone(), last))
    });
    call.installation.pins.iter().filter(|pin| holds_back(pin)).cloned().map(Limit::Pin).chain(python).collect()
}

fn holds_back(pin: &Pin) -> bool {
    pin.newest < Release::NEWEST
}

/// Whether `file` serves the project in `folder`. One at the root of a monorepo does if it `is_shared`, or names it.
fn belongs_to(repository: &Repository, folder: &str, file: &str, is_shared: bool) -> bool {
    let project = repository.project_at(path::folder(file), folder);
    let is_around = project.is_none_or(|project| path::upwards(folder).any(|above| above == project));
    let names_it = || repository.text(file).is_some_and(|text| text.contains(path::name(folder)));
    is_around
        && !is_foreign(file, folder)
        && (project == Some(folder) || is_shared && Origin::of_project(folder).is_none() || names_it())
}
