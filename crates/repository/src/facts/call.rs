//! One start of a program, in one run of a script or a job.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::pin::Pin;
use super::place::Place;
use super::site::Site;
use super::word::Word;

/// A command of a job with a matrix is one call for each run in which it differs.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Call {
    /// The command as it is written.
    pub place: Place,
    /// The file whose run leads here. It is not that of `place` if a workflow runs a script or an action.
    pub entry: Arc<str>,
    /// Its name without folders, behind any `python -m`, `uv run` or `env`.
    pub program: Option<String>,
    /// The words after the program.
    pub words: Vec<Word>,
    /// The environment variables that the repository sets for it.
    pub variables: BTreeMap<String, Word>,
    /// The working folder, from the root of the checkout.
    pub folder: Option<String>,
    pub checkout: Checkout,
    /// `None` outside CI.
    pub job: Option<Job>,
    /// The words before [`Self::words`]: any launchers, and the program itself.
    pub(crate) lead: Vec<Word>,
    /// The files that it is redirected from or to.
    pub(crate) redirections: Vec<Word>,
    /// Whether what it prints goes to a program or a file, and not to a person.
    pub(crate) is_captured: bool,
    pub(crate) site: Site,
}

/// Whose files a call finds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Checkout {
    /// This repository, at the revision that has the call.
    Own,
    /// Another repository, or another revision of this one.
    Other,
    Unknown,
}

/// One run of a CI job.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Job {
    /// Its key in the file.
    pub name: String,
    /// The values that tell this run from the others.
    pub matrix: Vec<(String, Word)>,
}

/// The tox that a call starts, as far as the job or the script says.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Installation {
    /// The Python that runs tox itself, which need not be that of its environments.
    pub python: Option<Python>,
    /// The command that installs it, which is the call itself for `uvx tox`.
    pub place: Option<Place>,
    /// The bounds on tox in that command and in the files that it reads, but for those of other Pythons.
    pub pins: Vec<Pin>,
    /// The plugins that are installed beside it, sorted.
    pub plugins: Vec<String>,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Python {
    /// Major and minor.
    pub version: (u16, u16),
    /// Where that version is written.
    pub place: Place,
}
