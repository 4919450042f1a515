//! Why a comparison could not be made. The front end adds the remedy, in its own terms.

use std::io;
use std::path::PathBuf;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("`{command}` is not a command")]
    NoCommand { command: String },
    #[error("cannot find `{program}`")]
    ToxNotFound { program: String },
    #[error("cannot run `{program}`: {cause}")]
    ToxDoesNotStart { program: String, cause: io::Error },
    #[error("`{command}` does not answer as tox would: {last_line}")]
    NoAnswer { command: String, last_line: String },
    #[error("tox {version} is too old: it cannot read tox.toml")]
    ToxBeforeToml { version: String },
    #[error("{file} requires {requirement}, but this is tox {version}")]
    ToxOlderThanRequired { file: String, requirement: String, version: String },
    #[error("tox cannot read {file}: {cause}")]
    Unreadable { file: String, cause: String },
    #[error("no environment could be compared: {reason}")]
    NothingCompared { reason: String, remedy: &'static str },
    #[error("git has no revision `{name}` here")]
    NoRevision { name: String },
    #[error("cannot write {}: {cause}", path.display())]
    Write { path: PathBuf, cause: io::Error },
    #[error("{0}")]
    Bug(&'static str),
}
