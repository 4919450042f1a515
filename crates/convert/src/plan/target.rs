//! The file that gets the TOML.

use toxfmt_format::{FileKind, Settings};

use super::changes::Draft;
use super::search::{ORDER, PYPROJECT, TOX_TOML};
use super::source::{Container, Extracted};
use super::{Folder, Options, Source, embedded, text, warning};
use crate::translate::Layout;
use crate::{Error, ErrorKind, Note, Question, QuestionKind};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Target {
    ToxToml,
    /// `[tool.tox]` in pyproject.toml.
    Pyproject,
}

impl Target {
    pub(super) fn layout(self) -> Layout {
        match self {
            Self::ToxToml => Layout::ToxToml,
            Self::Pyproject => Layout::Pyproject,
        }
    }

    /// A source that tox's search does not find, such as tox-ansible.ini, keeps its stem: as tox.toml it would
    /// change what a plain `tox` does.
    pub(super) fn file_name(self, source: Source) -> String {
        let name = source.original_name();
        match self {
            Self::Pyproject => PYPROJECT.to_owned(),
            Self::ToxToml if ORDER.iter().any(|file| source.stands_for(file)) => TOX_TOML.to_owned(),
            Self::ToxToml => {
                let stem = name.rsplit_once('.').map(|(stem, _)| stem).filter(|stem| !stem.is_empty());
                // pyproject.ini must not take over pyproject.toml.
                format!("{}.toml", stem.filter(|stem| !stem.eq_ignore_ascii_case("pyproject")).unwrap_or(name))
            }
        }
    }
}

impl Options {
    /// The name of the file that will get the TOML.
    pub fn target_file(&self, source: Source, folder: &Folder) -> String {
        self.target(source, folder).file_name(source)
    }

    pub(super) fn target(&self, source: Source, folder: &Folder) -> Target {
        // A bad answer is reported when the question joins the plan.
        let question = self.target_question(source, folder).ok().flatten();
        let answered = question.filter(|question| question.chosen() == "pyproject").map(|_| Target::Pyproject);
        self.target.or(answered).unwrap_or(Target::ToxToml)
    }

    pub(super) fn target_question(&self, source: Source, folder: &Folder) -> Result<Option<Question>, Error> {
        if self.target.is_some() || folder.text(PYPROJECT).is_none() {
            return Ok(None);
        }
        let why = "tox reads its TOML from a file of its own or from pyproject.toml, which this project has.";
        let question = Question::new(QuestionKind::Target, "", why)
            .choice("tox.toml", format!("write {}", Target::ToxToml.file_name(source)))
            .choice("pyproject", "write [tool.tox] in pyproject.toml, leaving the rest of it alone");
        self.answers.apply(question).map(Some)
    }
}

/// The whole new text of the target. `tables` is formatted unless it was `edited` after translation.
pub(super) fn compose(
    source: &Extracted,
    target: Target,
    tables: &str,
    edited: bool,
    settings: &Settings,
    draft: &Draft,
) -> Result<String, Error> {
    let own_rest = match &source.container {
        Container::Toml(embedded) => Some(&embedded.rest),
        Container::Ini | Container::SetupCfg => None,
    };
    let mut tables = tables.to_owned();
    if let Some(comments) = own_rest.map(|rest| &rest.comments).filter(|comments| !comments.is_empty()) {
        let gap = if target == Target::ToxToml { "\n" } else { "" };
        tables = format(&[comments, gap, &tables].concat(), target, settings)?;
    } else if edited {
        tables = format(&tables, target, settings)?;
    }
    let tables = text::with_line_end(&tables, text::line_end(source.file.text));

    if let Some(rest) = own_rest.filter(|_| source.file.is(&target.file_name(source.file))) {
        if target == Target::ToxToml
            && rest.text.lines().any(|line| !matches!(line.trim().chars().next(), None | Some('#')))
        {
            let message = "this file holds more than `legacy_tox_ini`, which would get mixed up with tox's settings";
            return Err(Error::new(ErrorKind::Unsupported, message, "move the rest to another file first"));
        }
        return Ok(text::insert_block(&rest.text, rest.gap, &tables));
    }
    match draft.text(PYPROJECT).filter(|_| target == Target::Pyproject) {
        None => Ok(tables.into_owned()),
        Some(Ok(pyproject)) => {
            let rest = embedded::without_tool_tox(pyproject)?;
            Ok(text::insert_block(&rest.text, rest.gap, &tables))
        }
        Some(Err(reason)) => {
            let message = format!("{PYPROJECT} cannot be read ({reason})");
            Err(Error::new(ErrorKind::Invalid, message, format!("correct {PYPROJECT} first")))
        }
    }
}

fn format(toml: &str, target: Target, settings: &Settings) -> Result<String, Error> {
    let kind = if target == Target::Pyproject { FileKind::Pyproject } else { FileKind::ToxToml };
    toxfmt_format::format(toml, kind, settings).map(|formatted| formatted.text).map_err(|error| {
        Error::new(ErrorKind::Bug, format!("the migrated TOML cannot be formatted: {error}"), "report this as a bug")
    })
}

/// What is surprising about this target, if anything.
pub(super) fn caveat(source: Source, target: Target, folder: &Folder) -> Option<Note> {
    let file = target.file_name(source);
    if target == Target::Pyproject && !folder.has(PYPROJECT) {
        let message = "the project had no pyproject.toml; with one, pip builds it in an isolated environment";
        return Some(warning("new-pyproject", message, "check that `pip install .` still works, or use --to tox.toml"));
    }
    (!ORDER.contains(&file.as_str())).then(|| {
        let message = format!("tox does not look for {file}, just as it did not look for {}", source.original_name());
        let remedy = format!("run `tox -c {file}` with a current tox: older ones take any other name for INI");
        warning("named-configuration", message, remedy)
    })
}
