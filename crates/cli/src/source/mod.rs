//! The one place that reads and decodes input.

mod damage;
mod encoding;
mod failures;
mod lines;

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::OnceLock;

pub(crate) use encoding::Encoding;
pub(crate) use lines::Lines;

use crate::failure::{Failure, FailureKind};
use crate::message::{Level, Message, Place, Position, Span, display_path};

const MAX_BYTES: u64 = 16 << 20;

/// Decoded text, and what is needed to point into it and to write it back.
#[derive(Debug, Clone)]
pub(crate) struct Source {
    /// What messages call it.
    pub(crate) name: String,
    pub(crate) encoding: Encoding,
    text: String,
    lines: OnceLock<Lines>,
}

impl Source {
    pub(crate) fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), encoding: Encoding::Utf8, text: text.into(), lines: OnceLock::new() }
    }

    /// Reads a file, or standard input for `-`.
    pub(crate) fn read(path: &Path) -> Result<Self, Failure> {
        if is_stdin(path) {
            return Self::read_stdin(None);
        }
        let file = File::open(path).map_err(|error| Failure::io("read", path, &error))?;
        Self::read_file(file, path)
    }

    /// As `read`, for a file that need not exist.
    pub(crate) fn read_if_exists(path: &Path) -> Result<Option<Self>, Failure> {
        match File::open(path) {
            Ok(file) => Self::read_file(file, path).map(Some),
            Err(error) if matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory) => Ok(None),
            Err(error) => Err(Failure::io("read", path, &error)),
        }
    }

    pub(crate) fn read_stdin(name: Option<&Path>) -> Result<Self, Failure> {
        Self::read_from(io::stdin().lock(), name.unwrap_or(Path::new("<stdin>")), 0)
    }

    fn read_file(file: File, path: &Path) -> Result<Self, Failure> {
        let size = file.metadata().map_or(0, |metadata| metadata.len());
        Self::read_from(file, path, size)
    }

    fn read_from(reader: impl Read, path: &Path, expected_size: u64) -> Result<Self, Failure> {
        let name = display_path(path);
        check_size(&name, expected_size)?;
        let mut bytes = Vec::with_capacity(expected_size as usize);
        reader.take(MAX_BYTES + 1).read_to_end(&mut bytes).map_err(|error| Failure::io("read", path, &error))?;
        check_size(&name, bytes.len() as u64)?;
        encoding::decode(name, bytes)
    }

    /// Without a byte-order mark; line ends are as they were.
    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn lines(&self) -> &Lines {
        self.lines.get_or_init(|| Lines::new(&self.text))
    }

    fn line_spans(&self) -> impl Iterator<Item = Span> {
        (0..=self.lines().index_of(self.text.len())).map(|index| self.lines().span(&self.text, index))
    }

    pub(crate) fn position(&self, offset: usize) -> Position {
        self.lines().position(&self.text, offset)
    }

    /// The bytes `span` of the text, or with `None` the whole file.
    pub(crate) fn place(&self, span: Option<&Span>) -> Place {
        Place { file: self.name.clone(), region: span.map(|span| self.lines().region(&self.text, span)) }
    }

    /// What happened to the file, if that explains why a parser stopped at `span`.
    pub(crate) fn damage_at(&self, span: &Span) -> Option<Failure> {
        damage::explain(self, span)
    }

    /// Refuses a file with nothing in it, for commands that can make nothing of one.
    pub(crate) fn require_content(&self) -> Result<(), Failure> {
        if !self.text.trim().is_empty() {
            return Ok(());
        }
        let remedy = "check that it was saved, and that it is the file you meant";
        Err(Failure::new(FailureKind::Invalid, "the file is empty", remedy).at(self.place(Some(&(0..0)))))
    }

    /// A warning for each line of INI where an unusual space joins what looks like two words.
    pub(crate) fn ini_warnings(&self) -> Vec<Message> {
        damage::odd_spaces_in_ini(self)
    }

    /// A warning of the formatter as a message about this file.
    pub(crate) fn warning(&self, warning: &toxfmt_format::Warning) -> Message {
        let message = Message::new(Level::Warning, warning.code, &warning.message);
        message.with_remedy(&warning.remedy).at(self.place(Some(&warning.span)))
    }

    /// A finding of `check` as a message about this file.
    pub(crate) fn finding(&self, finding: &toxfmt_check::Finding) -> Message {
        let message = Message::new(Level::Error, finding.rule, &finding.message);
        message.with_remedy(&finding.remedy).at(self.place(Some(&finding.span)))
    }

    /// A note as a message about this file.
    pub(crate) fn note(&self, note: &toxfmt_convert::Note) -> Message {
        let level = match note.level {
            toxfmt_convert::NoteLevel::Info => Level::Info,
            toxfmt_convert::NoteLevel::Warning => Level::Warning,
            toxfmt_convert::NoteLevel::Review => Level::Review,
        };
        let message = Message::new(level, note.code, &note.message).at(self.place(note.span.as_ref()));
        Message { remedy: note.advice.as_ref().map(crate::advice::worded), ..message }
    }
}

pub(crate) fn check_size(name: &str, size: u64) -> Result<(), Failure> {
    if size <= MAX_BYTES {
        return Ok(());
    }
    let text = format!("{name} is past the limit of {} MiB a file", MAX_BYTES >> 20);
    Err(Failure::new(FailureKind::Limit, text, "check that it is the file you meant").at(Place::file(name)))
}

pub(crate) fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub(crate) fn is_ini(path: &Path) -> bool {
    let is_ini = |extension: &OsStr| extension.eq_ignore_ascii_case("ini") || extension.eq_ignore_ascii_case("cfg");
    let backed_up = path.extension().filter(|extension| *extension == "bak").and(path.file_stem());
    backed_up.map_or(path, Path::new).extension().is_some_and(is_ini)
}
