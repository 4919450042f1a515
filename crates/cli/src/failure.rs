//! What can go wrong, and the exit code for it.

use std::io;
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;
use std::process::ExitCode;

use crate::message::{Level, Message, Place, display_path};

/// How a run ends. With several files, the highest counts.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Exit {
    Done = 0,
    Findings = 1,
    Usage = 2,
    Io = 3,
    Invalid = 4,
    Unsupported = 5,
    Bug = 6,
}

impl Exit {
    pub(crate) const MEANINGS: [(Self, &str); 7] = [
        (Self::Done, "done; there may be warnings"),
        (
            Self::Findings,
            "--check or --diff found changes, check found mistakes, verify found differences, or --strict left \
             something to review",
        ),
        (Self::Usage, "wrong arguments or settings"),
        (Self::Io, "a file could not be read or written, or the target exists"),
        (Self::Invalid, "the input is not valid, or is past a limit"),
        (Self::Unsupported, "the input is valid, but cannot be migrated without breaking something"),
        (Self::Bug, "toxfmt's own check failed: a bug"),
    ];
}

impl From<Exit> for ExitCode {
    fn from(exit: Exit) -> Self {
        Self::from(exit as u8)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum FailureKind {
    Usage,
    Settings,
    Io,
    TargetExists,
    Invalid,
    Limit,
    Unsupported,
    Bug,
}

impl FailureKind {
    pub(crate) fn exit(self) -> Exit {
        match self {
            Self::Usage | Self::Settings => Exit::Usage,
            Self::Io | Self::TargetExists => Exit::Io,
            Self::Invalid | Self::Limit => Exit::Invalid,
            Self::Unsupported => Exit::Unsupported,
            Self::Bug => Exit::Bug,
        }
    }

    fn code(self) -> &'static str {
        match self {
            Self::Usage => "usage",
            Self::Settings => "settings",
            Self::Io => "io",
            Self::TargetExists => "target-exists",
            Self::Invalid => "invalid",
            Self::Limit => "limit",
            Self::Unsupported => "unsupported",
            Self::Bug => "bug",
        }
    }
}

/// Why a file, or the whole run, was given up.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Failure {
    pub(crate) kind: FailureKind,
    pub(crate) message: Box<Message>,
}

impl Failure {
    pub(crate) fn new(kind: FailureKind, text: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self { kind, message: Box::new(Message::new(Level::Error, kind.code(), text).with_remedy(remedy)) }
    }

    pub(crate) fn bug(text: impl Into<String>) -> Self {
        Self::new(FailureKind::Bug, text, "this is a bug in toxfmt: please report it with the input")
    }

    /// `action` completes "cannot … PATH", as "read" does.
    pub(crate) fn io(action: &str, path: &Path, error: &io::Error) -> Self {
        let remedy = match error.kind() {
            io::ErrorKind::NotFound => "check the path",
            io::ErrorKind::PermissionDenied => "check the permissions of the file and of its folder",
            io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => "free some space, and try again",
            io::ErrorKind::IsADirectory => "name a file, not a folder",
            _ => "remove the cause, and try again",
        };
        let name = display_path(path);
        let error = error.to_string();
        // Neither the error's number nor the name of a temporary file helps the reader.
        let cause = error.split(" (os error").next().unwrap_or_default();
        Self::new(FailureKind::Io, format!("cannot {action} {name}: {cause}"), remedy).at(Place::file(name))
    }

    /// The file is no longer what a plan was made from, as when it is saved while a prompt waits.
    pub(crate) fn has_changed(name: &str) -> Self {
        let text = format!("{name} has changed since it was read");
        Self::new(FailureKind::Io, text, "no file was changed; try again").at(Place::file(name))
    }

    /// The same fault, in a settings file.
    pub(crate) fn in_settings(mut self) -> Self {
        self.kind = FailureKind::Settings;
        self.message.code = self.kind.code();
        self
    }

    pub(crate) fn at(mut self, place: Place) -> Self {
        self.message.place = Some(place);
        self
    }
}

/// Runs the work on one file, so that a panic is a failure like any other and does not end the work on the rest.
pub(crate) fn contain<T>(name: &str, work: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    let crashed = |_| Err(Failure::bug(format!("toxfmt crashed on {name}")).at(Place::file(name)));
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(crashed)
}
