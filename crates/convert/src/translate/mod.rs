//! tox's sections of an INI file to formatted TOML.

mod builder;
mod check;
mod commands;
mod comments;
mod declare;
mod defaults;
mod entries;
mod env_list;
mod inheritance;
mod leading_dash;
mod lists;
mod lookup;
mod mapping;
mod outcomes;
mod per_env;
mod placement;
mod plugins;
mod posargs;
mod references;
mod requires;
mod scope;
mod set_env;
mod setting;
mod shell;
mod single;
mod tidy;
mod translator;
mod unknown;
mod variables;
mod words;

use std::cell::OnceCell;

use foldhash::{HashMap, HashSet};
use toxfmt_format::{FileKind, Settings};
use toxfmt_ini_reader::Ini;

use self::builder::Builder;
use self::placement::Placement;
use self::translator::{Trace, Translator};
use crate::ini::config::Config;
use crate::ini::environments::Environments;
pub(crate) use crate::ini::sections::Dialect;
use crate::ini::sections::{self, Kind};
use crate::limits::Budget;
use crate::{Answers, Error, Note, Question, output};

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
}

/// Whether tox finds a file to build the project from, which decides the default of `package`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Packaging {
    pub before: bool,
    pub after: bool,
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
    fn root(self) -> &'static [&'static str] {
        match self {
            Self::ToxToml => &[],
            Self::Pyproject => &["tool", "tox"],
        }
    }

    fn file_kind(self) -> FileKind {
        match self {
            Self::ToxToml => FileKind::ToxToml,
            Self::Pyproject => FileKind::Pyproject,
        }
    }
}

pub(crate) fn translate(request: &Request<'_>) -> Result<Translation, Error> {
    let budget = Budget::for_input(request.ini.text.len());
    let config = Config::read(request.ini, request.dialect, &budget)?;
    let envs = Environments::discover(&config)?;
    let placement = Placement::new(&config, &envs, &budget)?;
    let translator = Translator {
        config: &config,
        envs: &envs,
        placement: &placement,
        budget: &budget,
        answers: request.answers,
        force: request.force,
        trace: Trace::default(),
        inlined: HashMap::default(),
        settings: HashMap::default(),
        helpers: HashMap::default(),
        blocks: HashMap::default(),
        switches: OnceCell::new(),
    };
    let mut builder = Builder::new(translator, request);
    builder.add_settings()?;
    builder.add_inherited_settings()?;
    let dropped = builder.declare_condition_names()?;
    builder.add_settings_per_env(&dropped)?;
    builder.add_plugin_sections()?;
    builder.add_unknown_keys()?;
    builder.drop_overruled_package();
    builder.keep_run_order()?;
    let min_tox = builder.require_tox()?.to_string();
    builder.place_comments();

    let written = output::write(&builder.document, request.layout.root());
    builder.check(&written)?;
    let Trace { mut notes, mut questions, .. } = std::mem::take(&mut builder.translator.trace);
    drop(builder);
    let toml = check::formatted(&written.text, request.layout.file_kind(), request.settings)?;

    let (mut noted, mut asked) = (HashSet::default(), HashSet::default());
    notes.sort_by_key(|note| note.span.as_ref().map(|span| span.start));
    notes.retain(|note| noted.insert((note.span.clone(), note.message.clone())));
    questions.sort_by_key(|question| (question.kind, question.span.as_ref().map(|span| span.start)));
    questions.retain(|question| asked.insert((question.kind, question.subject.clone())));
    Ok(Translation { toml, questions, notes, min_tox })
}
