//! One atomic change to the disk, which can be reversed, and can tell from the disk whether it was made.

use std::path::{Path, PathBuf};
use std::{fs, io};

use serde::{Deserialize, Serialize};

use crate::failure::{Failure, FailureKind};
use crate::message::{Place, display_path};
use crate::write;

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Step {
    /// From one file's bytes to another's, it writes through a link. A new file gets the permissions of `like`.
    Write {
        #[serde(with = "any_path")]
        path: PathBuf,
        old: Content,
        new: Content,
        #[serde(skip)]
        like: Option<PathBuf>,
    },
    Rename {
        #[serde(with = "any_path")]
        from: PathBuf,
        #[serde(with = "any_path")]
        to: PathBuf,
    },
}

/// What a path holds.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Content {
    Absent,
    File(Vec<u8>),
    /// A symbolic link, with its target as it is stored.
    Link(#[serde(with = "any_path")] PathBuf),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Progress {
    Made,
    NotMade,
    /// Someone else has changed the file, so it is neither as before the step nor as after it.
    Overtaken,
}

impl Content {
    /// What is at `path` itself: a link is not followed.
    pub(crate) fn at(path: &Path) -> io::Result<Self> {
        fs::read_link(path).map(Self::Link).or_else(|_| Self::behind(path))
    }

    fn behind(path: &Path) -> io::Result<Self> {
        match fs::read(path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(Self::Absent),
            read => read.map(Self::File),
        }
    }
}

impl Step {
    pub(crate) fn create(path: PathBuf, bytes: Vec<u8>, like: PathBuf) -> Self {
        Self::Write { path, old: Content::Absent, new: Content::File(bytes), like: Some(like) }
    }

    pub(crate) fn replace(path: PathBuf, old: Vec<u8>, new: Vec<u8>) -> Self {
        Self::Write { path, old: Content::File(old), new: Content::File(new), like: None }
    }

    /// Puts `new` in the place of the file or link at `path`. What a link points to is left alone.
    pub(crate) fn swap(path: PathBuf, new: Content) -> Result<Self, Failure> {
        let old = Content::at(&path).map_err(|error| Failure::io("read", &path, &error))?;
        Ok(Self::Write { path, old, new, like: None })
    }

    /// The file that the step is about.
    pub(crate) fn path(&self) -> &Path {
        match self {
            Self::Write { path, .. } | Self::Rename { from: path, .. } => path,
        }
    }

    pub(super) fn is_change(&self) -> bool {
        !matches!(self, Self::Write { old, new, .. } if old == new)
    }

    pub(super) fn paths_mut(&mut self) -> Vec<&mut PathBuf> {
        match self {
            Self::Write { path, .. } => vec![path],
            Self::Rename { from, to } => vec![from, to],
        }
    }

    pub(super) fn reversed(&self) -> Self {
        match self.clone() {
            Self::Write { path, old, new, .. } => Self::Write { path, old: new, new: old, like: None },
            Self::Rename { from, to } => Self::Rename { from: to, to: from },
        }
    }

    pub(super) fn progress(&self) -> Progress {
        match self {
            Self::Write { path, old, new, .. } => {
                let writes_through = matches!((old, new), (Content::File(_), Content::File(_)));
                match if writes_through { Content::behind(path) } else { Content::at(path) } {
                    Ok(now) if now == *new => Progress::Made,
                    Ok(now) if now == *old => Progress::NotMade,
                    _ => Progress::Overtaken,
                }
            }
            Self::Rename { from, to } => match (exists(from), exists(to)) {
                (false, true) => Progress::Made,
                (true, false) => Progress::NotMade,
                _ => Progress::Overtaken,
            },
        }
    }

    pub(super) fn perform(&self) -> Result<(), Failure> {
        match self {
            Self::Write { path, old, new, like } => match (old, new) {
                (Content::Absent, Content::File(bytes)) => write::create(path, bytes, like.as_deref()),
                (Content::File(_), Content::File(bytes)) => write::replace(path, bytes),
                (Content::Link(_), Content::File(bytes)) => write::replace_link(path, bytes),
                (_, Content::Link(target)) => write::link(path, target),
                (_, Content::Absent) => fs::remove_file(path).map_err(|error| Failure::io("delete", path, &error)),
            },
            // Renaming would overwrite it without a word.
            Self::Rename { to, .. } if exists(to) => {
                let name = display_path(to);
                Err(Failure::new(FailureKind::Io, format!("{name} exists"), "move it away").at(Place::file(name)))
            }
            Self::Rename { from, to } => fs::rename(from, to).map_err(|error| Failure::io("rename", from, &error)),
        }
    }
}

/// A link that points nowhere exists too.
fn exists(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

/// serde refuses a `Path` that is not Unicode, but takes any `OsStr`.
mod any_path {
    use std::ffi::OsString;
    use std::path::{Path, PathBuf};

    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    pub(super) fn serialize<S: Serializer>(path: &Path, serializer: S) -> Result<S::Ok, S::Error> {
        path.as_os_str().serialize(serializer)
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<PathBuf, D::Error> {
        OsString::deserialize(deserializer).map(PathBuf::from)
    }
}
