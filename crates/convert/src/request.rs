//! What the plan asks of a translation, and what it gets back.

use toxfmt_format::{FileKind, Settings};
use toxfmt_ini_reader::Ini;

use crate::read::sections::{self, Dialect, Kind};
use crate::{Answers, Note, Question};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Layout {
    ToxToml,
    /// Every table is under `tool.tox`.
    Pyproject,
}

/// Whose a section is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// The translation takes it whole, comments included.
    Tox,
    /// tox reads from it, and so does another tool.
    Shared,
    Foreign,
}

pub(crate) struct Request<'a> {
    pub ini: &'a Ini<'a>,
    pub dialect: Dialect,
    pub layout: Layout,
    pub answers: &'a Answers,
    pub force: bool,
    pub settings: &'a Settings,
    /// The sections to keep as comments at the end.
    pub as_comments: &'a [usize],
    pub roles: &'a [Role],
    pub target_tox: Option<crate::Release>,
    pub plugins: &'a [String],
    pub packaging: Packaging,
    /// The order of every environment matters, and not only that within a label.
    pub keep_listing_order: bool,
    pub called_environments: &'a [String],
    pub called_labels: &'a [String],
    pub callers_variables: &'a [String],
}

/// Whether tox finds a file to build the project from, which decides the default of `package`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Packaging {
    pub before: bool,
    pub after: bool,
}

/// A folder of which nothing is known is taken for a project's.
impl Default for Packaging {
    fn default() -> Self {
        Self { before: true, after: true }
    }
}

pub(crate) struct Translation {
    pub toml: String,
    pub questions: Vec<Question>,
    pub notes: Vec<Note>,
    pub min_tox: String,
}

pub(crate) fn section_roles(ini: &Ini<'_>, dialect: Dialect, is_other_tools: fn(&str) -> bool) -> Vec<Role> {
    sections::kinds(ini, dialect)
        .into_iter()
        .zip(&ini.sections)
        .map(|(kind, section)| role(kind, is_other_tools(section.name)))
        .collect()
}

fn role(kind: Kind, is_other_tools: bool) -> Role {
    match kind {
        Kind::Foreign => Role::Foreign,
        Kind::Defaults => Role::Shared,
        Kind::Referenced if is_other_tools => Role::Shared,
        _ => Role::Tox,
    }
}

impl Layout {
    pub(crate) fn root(self) -> &'static [&'static str] {
        match self {
            Self::ToxToml => &[],
            Self::Pyproject => &["tool", "tox"],
        }
    }

    pub(crate) fn file_kind(self) -> FileKind {
        match self {
            Self::ToxToml => FileKind::ToxToml,
            Self::Pyproject => FileKind::Pyproject,
        }
    }
}
