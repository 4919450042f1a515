//! The source once it has gone, and what to name in its place.

use toxfmt_ini_reader::Span;
use toxfmt_marks::Mark;

use super::{command, words};
use crate::plan::moves::Move;
use crate::plan::names::{PYPROJECT, SETUP_CFG, SourceName};
use crate::plan::source::Container;
use crate::plan::tools::Reader;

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
            let line = text[span.start - before.len()..].lines().next().unwrap_or_default();
            let reader = command::reader_in_line(&command::without_condition(line), before.len());
            let (message, remedy) = self.mark(&text[span.clone()], reader).message_and_remedy();
            self.breaks(reader, false).then_some(Mention { span, message, remedy })
        };
        words::occurrences(text, name).filter_map(mention).collect()
    }

    /// Whether the source's name, or tox's placeholder for it, no longer gives `reader` what it did.
    pub(super) fn breaks(&self, reader: Option<Reader>, is_placeholder: bool) -> bool {
        let is_for_tox = matches!(reader, Some(Reader::Tox));
        self.name.is_some() && if is_placeholder { !is_for_tox } else { is_for_tox || !self.stays }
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

    /// What is wrong with `written`, which stands for the source and is given to `reader`, and what to do.
    pub(super) fn mark(&self, written: &str, reader: Option<Reader>) -> Mark {
        let (written, file, is_placeholder) = (written.to_owned(), self.target.clone(), written.starts_with('{'));
        let tool = if let Some(Reader::Tool(tool)) = reader { Some(tool.name) } else { None };
        let advice = match tool.and_then(|tool| Some((tool, self.file_of(tool)?))) {
            Some((tool, file)) => format!("name {file} instead, which now has the settings of {tool}"),
            None if is_placeholder => "check that the program reads that file, or name another".to_owned(),
            None => format!("name {file} instead, if tox's settings are meant"),
        };
        match () {
            () if is_placeholder => Mark::PlaceholderChanged { written, file, advice },
            () if self.stays => Mark::FileLostSettings { written, file },
            () => Mark::FileGone { written, advice },
        }
    }
}
