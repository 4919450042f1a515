//! What a call of tox asks for.

use super::call::{Call, Installation};
use super::place::Place;
use super::site::Target;
use super::word::Word;
use crate::files::{Files, is_foreign};
use crate::origin::Origin;
use crate::{path, role};

/// The files that tox looks for by itself.
const DEFAULT_NAMES: [&str; 4] = ["tox.ini", "setup.cfg", "pyproject.toml", "tox.toml"];

/// A call of tox, with its arguments and variables read as tox reads them.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct ToxCall {
    pub call: Call,
    pub installation: Installation,
    pub action: Action,
    /// Each name of `-e`, or else of `TOXENV`. `ALL` is among them as written.
    pub environments: Vec<Word>,
    /// `-m`.
    pub labels: Vec<Word>,
    /// The words of each `-f`.
    pub factors: Vec<Vec<Word>>,
    /// `--skip-env`, or else `TOX_SKIP_ENV`.
    pub skip: Option<Word>,
    /// `-c`, or else `TOX_CONFIG_FILE`: a file or a folder.
    pub config: Option<Word>,
    /// `--root`.
    pub root: Option<Word>,
    /// Those of `TOX_OVERRIDE`, then each `-x`.
    pub overrides: Vec<Word>,
    /// The words after `--`.
    pub posargs: Option<Vec<Word>>,
    /// Every other option, with its values.
    pub options: Vec<Word>,
    /// The empty place at which one more option, with a space before it, can be put into the command.
    pub option_place: Option<Place>,
    /// Why the fields above may not be all of it. Empty if the call is understood.
    pub doubts: Vec<Doubt>,
    /// The file or folder that it is given, or else where it starts to search. Each project of a monorepo asks for it.
    pub(super) start: Target,
}

/// tox's subcommand.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Action {
    /// `run`, `run-parallel`, `legacy` or none.
    Run,
    /// `exec`: `posargs` is the command.
    Exec,
    Devenv,
    /// `list`, `depends`, `-l` or `-a`.
    List,
    /// `config` or `--showconfig`.
    Config,
    /// `--version`, `--help`, `quickstart` and the like, which need no configuration.
    Other,
}

/// What is not known of a call of tox.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Doubt {
    /// An argument, or one of tox's own variables, has a value that only a run can tell. Holds it as written.
    Word(String),
    /// The same, after `--`. What tox selects is still known.
    Posargs(String),
    Folder,
    Checkout,
    /// The job installs tox and runs something that toxfmt cannot follow. The place is that of the install command.
    Indirect,
}

impl std::fmt::Display for Doubt {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::Word(written) | Self::Posargs(written) => write!(formatter, "`{written}` is known only when it runs"),
            Self::Folder => formatter.write_str("its working folder is not known"),
            Self::Checkout => formatter.write_str("it may run in another repository or revision"),
            Self::Indirect => {
                formatter.write_str("tox is installed here, and started in a way that toxfmt cannot read")
            }
        }
    }
}

impl ToxCall {
    /// The folder of the project whose configuration it reads, if that is known and in this checkout.
    pub fn project(&self, repository: &Files) -> Option<String> {
        let Target::Own(start) = self.start.clone() else { return None };
        match &self.config {
            Some(_) if repository.is_project(&start) => Some(start),
            Some(_) => Some(path::folder(&start).to_owned()),
            None => path::upwards(&start).find(|folder| repository.is_project(folder)).map(str::to_owned),
        }
    }

    /// The file or folder of this checkout at which its search for a configuration starts, if that is certain.
    pub(crate) fn known_start(&self) -> Option<&str> {
        match &self.start {
            Target::Own(start) if !self.call.site.is_assumed => Some(start),
            _ => None,
        }
    }

    /// The project at whose folder or file it starts, and so the only one that it can read.
    pub(super) fn starting_project(&self, repository: &Files) -> Option<&str> {
        let Target::Own(start) = &self.start else { return None };
        let folder = if self.config.is_some() && !repository.is_project(start) { path::folder(start) } else { start };
        repository.is_project(folder).then_some(folder)
    }

    /// Whether it takes its settings from the file at `source`. `None` if that is not known.
    pub fn reads(&self, repository: &Files, source: &str) -> Option<bool> {
        let (folder, name) = (path::folder(source), path::name(source));
        if self.starting_project(repository).is_some_and(|project| project != folder) {
            return Some(false);
        }
        let is_found = DEFAULT_NAMES.iter().any(|default| name.eq_ignore_ascii_case(default));
        let named = self.config.as_ref().map(|config| path::name(&config.to_string().replace('\\', "/")).to_owned());
        let names_file = named.as_ref().filter(|named| matches!(role::extension(named), "ini" | "cfg" | "toml"));
        let names_another = names_file.is_some_and(|named| named != name && !named.contains(['$', '%']));
        if names_another || named.is_none() && !is_found || is_foreign(&self.call.entry, folder) {
            return Some(false);
        }
        let start = match self.start.clone() {
            Target::Own(start) => start,
            Target::Other => return Some(false),
            Target::Unknown => return None,
        };
        let is_certain = !self.call.site.is_assumed;
        match () {
            () if names_file.is_some() => self.call.site.leads_to(repository, &start, source),
            () if named.is_some() => Some(is_found && start == folder),
            () if start == folder => Some(true),
            () if Origin::of_file(&start).is_some() => Some(false),
            () => match repository.project_at(&start, folder) {
                // A folder that the repository lacks is made by the job, and may hold any project.
                Some(project) if project == folder => repository.has_folder(&start).then_some(true),
                project => (project.is_some() || is_certain).then_some(false),
            },
        }
    }
}
