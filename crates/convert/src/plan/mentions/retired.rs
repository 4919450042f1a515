//! The source once it has gone, and what to name in its place.

use toxfmt_ini_reader::Span;

use super::words;
use crate::Mark;
use crate::plan::moves::Move;
use crate::plan::names::{PYPROJECT, SETUP_CFG, SourceName};
use crate::plan::source::Container;
use crate::plan::tools;

/// A place in some file that names the source.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mention {
    /// The bytes of the name, without any folders before it.
    pub span: Span,
    pub message: String,
    pub remedy: String,
}

/// The source, and where its parts went.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(in crate::plan) struct Retired {
    /// In lower case. `None` if all that names the source goes on working.
    pub(super) name: Option<String>,
    /// Other tools' settings stay in the file, so only `tox -c` breaks.
    pub(super) stays: bool,
    pub(super) target: String,
    moves: Vec<Move>,
}

impl Retired {
    pub(in crate::plan) fn new(source: SourceName, container: &Container, target: &str, moves: &[Move]) -> Self {
        let name = source.original();
        Self {
            name: (!name.eq_ignore_ascii_case(target)).then(|| name.to_ascii_lowercase()),
            stays: !matches!(container, Container::Ini),
            target: target.to_owned(),
            moves: moves.iter().filter(|moved| moved.is_of_known_tool).cloned().collect(),
        }
    }

    pub(in crate::plan) fn mentions(&self, text: &str) -> Vec<Mention> {
        let Some(name) = &self.name else { return Vec::new() };
        let mention = |(span, before): (Span, &str)| {
            let tool = tools::named_in(words::location(before).0).map(|tool| tool.name);
            let (message, remedy) = self.mark(&text[span.clone()], tool).message_and_remedy();
            Mention { span, message, remedy }
        };
        let found = words::occurrences(text, name);
        found.filter(|(_, before)| !self.stays || words::is_tox_option(before)).map(mention).collect()
    }

    /// The files that take the source's place, but for those that every sdist has.
    pub(super) fn successors(&self) -> Vec<&str> {
        let new_files = self.moves.iter().filter(|moved| moved.is_new).map(|moved| moved.file.as_str());
        let files = [self.target.as_str()].into_iter().chain(new_files);
        files.filter(|file| ![SETUP_CFG, PYPROJECT].contains(file)).collect()
    }

    /// The file that has what `tool` found in the source.
    pub(super) fn file_of(&self, tool: &str) -> Option<&str> {
        if self.stays {
            return self.name.as_deref();
        }
        self.moves.iter().find(|moved| moved.is_of(tool)).map(|moved| moved.file.as_str())
    }

    /// What is wrong with `written`, which stands for the source and is given to `tool`, and what to do.
    pub(super) fn mark(&self, written: &str, tool: Option<&str>) -> Mark {
        let target = &self.target;
        let is_placeholder = written.starts_with('{');
        if self.stays && !is_placeholder {
            return Mark::FileLostSettings { written: written.to_owned(), file: target.clone() };
        }
        let advice = match tool.and_then(|tool| Some((tool, self.file_of(tool)?))) {
            Some((tool, file)) => format!("name {file} instead, which now has the settings of {tool}"),
            None if is_placeholder => "check that the program reads that file, or name another".to_owned(),
            None => format!("name {target} instead, if tox's settings are meant"),
        };
        let written = written.to_owned();
        match is_placeholder {
            true => Mark::PlaceholderChanged { written, file: target.clone(), advice },
            false => Mark::FileGone { written, advice },
        }
    }
}
