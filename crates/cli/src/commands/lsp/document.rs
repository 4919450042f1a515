//! A file as the editor has it.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use toxfmt_check::IniKind;
use toxfmt_format::FileKind;

use super::protocol::{ContentChange, Position, Range, Units};
use crate::checking::{Syntax, kind_for_check};
use crate::message::Span;
use crate::source::{Source, is_ini};

const ESCAPED_IN_PATHS: &AsciiSet = &NON_ALPHANUMERIC.remove(b'.').remove(b'-').remove(b'_').remove(b'/');

#[derive(Debug, Clone)]
pub(super) struct Document {
    pub(super) uri: String,
    /// For a buffer that has no file, a relative path.
    pub(super) path: PathBuf,
    /// `None` if the file is not open.
    pub(super) version: Option<i64>,
    pub(super) source: Source,
    language: Language,
    units: Units,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Language {
    Toml,
    Ini,
    Other,
}

impl Language {
    /// By the name, or where that does not tell, by the editor's word.
    fn of(path: &Path, language_id: Option<&str>) -> Self {
        match language_id {
            _ if is_ini(path) => Self::Ini,
            _ if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml")) => Self::Toml,
            Some("ini" | "dosini" | "cfg" | "properties") => Self::Ini,
            Some("toml" | "") | None => Self::Toml,
            Some(_) => Self::Other,
        }
    }
}

impl Document {
    pub(super) fn new(
        uri: String,
        language_id: Option<&str>,
        version: Option<i64>,
        text: String,
        units: Units,
    ) -> Self {
        let mut path = path_of(&uri);
        let language = Language::of(&path, language_id);
        // A buffer that has neither a file nor a telling name is a tox.toml, as standard input is.
        if language == Language::Toml && !path.has_root() && path.extension().is_none() {
            path = "tox.toml".into();
        }
        Self { source: Source::new(path.to_string_lossy(), text), uri, path, version, language, units }
    }

    /// A file in the same folder, which is not open.
    pub(super) fn sibling(&self, name: &str, text: String) -> Self {
        let folder = without_query(&self.uri).rsplit_once('/').map_or("", |(folder, _)| folder);
        Self::new(format!("{folder}/{}", utf8_percent_encode(name, ESCAPED_IN_PATHS)), None, None, text, self.units)
    }

    pub(super) fn text(&self) -> &str {
        self.source.text()
    }

    pub(super) fn name(&self) -> &str {
        self.path.file_name().and_then(|name| name.to_str()).unwrap_or_default()
    }

    /// `None` if it is not TOML.
    pub(super) fn toml_kind(&self) -> Option<FileKind> {
        (self.language == Language::Toml).then(|| FileKind::detect(self.name(), self.text()))
    }

    /// `None` if it is not tox's TOML.
    pub(super) fn tox_kind(&self) -> Option<toxfmt_check::FileKind> {
        self.toml_kind().and_then(kind_for_check)
    }

    /// `None` if it is none of tox's files. Other tools have other dialects of INI, so only tox's is judged.
    pub(super) fn syntax(&self) -> Option<Syntax> {
        match self.is_ini_of_tox() {
            true => Syntax::of_ini(&self.path, self.text()).or(Some(Syntax::Ini(IniKind::SetupCfg))),
            false => self.tox_kind().map(|kind| Syntax::Toml(kind).with_legacy_ini()),
        }
    }

    pub(super) fn is_ini_of_tox(&self) -> bool {
        let has_section = || ["[tox", "[testenv"].iter().any(|start| self.text().contains(start));
        self.language == Language::Ini
            && (self.name().starts_with("tox") || self.name() == "setup.cfg" || has_section())
    }

    pub(super) fn apply(&mut self, change: &ContentChange) {
        let mut text = self.text().to_owned();
        text.replace_range(change.range.map_or(0..text.len(), |range| self.span(range)), &change.text);
        self.source = Source::new(&self.source.name, text);
    }

    /// The whole lines that `span` touches, without the last line end.
    pub(super) fn lines_of(&self, span: &Span) -> Span {
        let lines = self.source.lines();
        let line = |offset| lines.span(self.text(), lines.index_of(offset));
        line(span.start).start..line(span.end).end
    }

    /// A position past the end of its line means the end of that line.
    pub(super) fn offset(&self, position: Position) -> usize {
        let line = self.source.lines().span(self.text(), position.line);
        let mut units = 0;
        let found = self.text()[line.clone()].char_indices().find(|(_, c)| {
            units += self.units.in_text(c.encode_utf8(&mut [0; 4]));
            units > position.character
        });
        found.map_or(line.end, |(at, _)| line.start + at)
    }

    pub(super) fn span(&self, range: Range) -> Span {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        start.min(end)..start.max(end)
    }

    pub(super) fn range(&self, span: &Span) -> Range {
        let position = |offset: usize| {
            let line = self.source.lines().index_of(offset);
            let start = self.source.lines().span(self.text(), line).start;
            let before = self.source.lines().count(self.text(), &(start..offset));
            let character = match self.units {
                Units::Utf8 => offset.min(self.text().len()) - start,
                Units::Utf16 => before.characters + before.surrogate_pairs,
                Units::Utf32 => before.characters,
            };
            Position { line, character }
        };
        Range { start: position(span.start), end: position(span.end) }
    }
}

fn without_query(uri: &str) -> &str {
    uri.split(['?', '#']).next().unwrap_or(uri)
}

/// For a buffer that is no file, only its name.
fn path_of(uri: &str) -> PathBuf {
    let uri = without_query(uri);
    let decoded = |text: &str| percent_decode_str(text).decode_utf8_lossy().into_owned();
    let Some(rest) = uri.strip_prefix("file:") else {
        return decoded(uri.rsplit(['/', ':']).next().unwrap_or_default()).into();
    };
    let rest = rest.strip_prefix("//localhost/").map_or_else(|| decoded(rest), |path| format!("/{}", decoded(path)));
    let path = rest.strip_prefix("//").filter(|path| path.starts_with('/')).unwrap_or(&rest);
    let has_drive = cfg!(windows) && path.as_bytes().get(2) == Some(&b':');
    PathBuf::from(if has_drive { &path[1..] } else { path })
}
