//! A message as data. Its JSON form is documented in docs/command-line.md.

use std::path::Path;

use serde::{Serialize, Serializer};

/// A range of bytes in decoded text.
pub(crate) type Span = std::ops::Range<usize>;

/// Both count from 1; the column counts characters.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize)]
pub(crate) struct Position {
    pub(crate) line: usize,
    pub(crate) column: usize,
}

/// The most important first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Level {
    Error,
    /// A person has something to decide.
    Review,
    Warning,
    Info,
    /// Shown with `-v`.
    Verbose,
    /// Shown with `-vv`.
    Debug,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Message {
    pub(crate) level: Level,
    /// A stable name for this kind of message.
    pub(crate) code: &'static str,
    pub(crate) text: String,
    pub(crate) remedy: Option<String>,
    pub(crate) place: Option<Place>,
    pub(crate) suggestion: Option<Box<Suggestion>>,
}

/// Whole lines of the message's file, as they are and as they could be.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize)]
pub(crate) struct Suggestion {
    /// The number of the first.
    pub(crate) line: usize,
    pub(crate) before: String,
    pub(crate) after: String,
}

/// A file, or a part of one. `Source::place` makes it.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Place {
    pub(crate) file: String,
    pub(crate) region: Option<Region>,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Region {
    /// Bytes of the decoded file.
    pub(crate) span: Span,
    pub(crate) start: Position,
    pub(crate) end: Position,
    /// The region's first lines, so that a message need not keep the file.
    pub(crate) excerpt: String,
    /// Bytes of the excerpt.
    pub(crate) highlight: Span,
}

impl Message {
    pub(crate) fn new(level: Level, code: &'static str, text: impl Into<String>) -> Self {
        Self { level, code, text: text.into(), remedy: None, place: None, suggestion: None }
    }

    pub(crate) fn with_remedy(mut self, remedy: impl Into<String>) -> Self {
        self.remedy = Some(remedy.into()).filter(|remedy| !remedy.is_empty());
        self
    }

    pub(crate) fn at(mut self, place: Place) -> Self {
        self.place = Some(place);
        self
    }

    pub(crate) fn region(&self) -> Option<&Region> {
        self.place.as_ref()?.region.as_ref()
    }
}

impl Place {
    pub(crate) fn file(name: impl Into<String>) -> Self {
        Self { file: name.into(), region: None }
    }

    /// Such as `tox.ini:4`.
    pub(crate) fn with_line(&self) -> String {
        self.region.as_ref().map_or_else(|| self.file.clone(), |region| format!("{}:{}", self.file, region.start.line))
    }
}

impl Serialize for Message {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Flat<'a> {
            level: Level,
            code: &'a str,
            message: &'a str,
            remedy: Option<&'a str>,
            file: Option<&'a str>,
            start: Option<Position>,
            end: Option<Position>,
            #[serde(skip_serializing_if = "Option::is_none")]
            suggestion: Option<&'a Suggestion>,
        }
        let flat = Flat {
            level: self.level,
            code: self.code,
            message: &self.text,
            remedy: self.remedy.as_deref(),
            file: self.place.as_ref().map(|place| place.file.as_str()),
            start: self.region().map(|region| region.start),
            end: self.region().map(|region| region.end),
            suggestion: self.suggestion.as_deref(),
        };
        flat.serialize(serializer)
    }
}

/// A path as messages and diffs give it: as it was typed, without a leading `./`, and with `/` on Windows too, since
/// `git apply` and GitHub's annotations take nothing else.
pub(crate) fn display_path(path: &Path) -> String {
    let short = path.strip_prefix(".").ok().filter(|rest| !rest.as_os_str().is_empty());
    dunce::simplified(short.unwrap_or(path)).to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}
