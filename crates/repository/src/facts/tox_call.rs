//! What a call of tox asks for.

use super::call::{Call, Installation};
use super::word::Word;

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
    /// Why the fields above may not be all of it. Empty if the call is understood.
    pub doubts: Vec<Doubt>,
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
