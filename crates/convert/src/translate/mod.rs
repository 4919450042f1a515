//! tox's INI language to TOML. Only the interface so far: every translation is refused.
#![allow(dead_code)]

use toxfmt_ini_reader::Ini;

use crate::{Answers, Error, ErrorKind, Note, Question};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dialect {
    ToxIni,
    SetupCfg,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Layout {
    ToxToml,
    Pyproject,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Tox,
    Shared,
    Foreign,
}

pub(crate) fn section_roles(ini: &Ini, _dialect: Dialect) -> Vec<Role> {
    let role = |name: &str| match name.split(':').next() {
        Some("tox" | "testenv" | "pkgenv") => Role::Tox,
        Some("DEFAULT") => Role::Shared,
        _ => Role::Foreign,
    };
    ini.sections.iter().map(|section| role(section.name)).collect()
}

pub(crate) struct Request<'a> {
    pub(crate) ini: &'a Ini<'a>,
    pub(crate) dialect: Dialect,
    pub(crate) layout: Layout,
    pub(crate) answers: &'a Answers,
    pub(crate) force: bool,
    pub(crate) settings: &'a toxfmt_format::Settings,
    pub(crate) as_comments: &'a [usize],
}

pub(crate) struct Translation {
    pub(crate) toml: String,
    pub(crate) questions: Vec<Question>,
    pub(crate) notes: Vec<Note>,
    pub(crate) min_tox: String,
}

pub(crate) fn translate(_request: &Request) -> Result<Translation, Error> {
    Err(Error::new(ErrorKind::Unsupported, "translation is not built yet", "keep the INI"))
}
