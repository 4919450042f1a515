//! The file that holds tox's INI, and what stays in it afterwards.

use std::borrow::Cow;

use toxfmt_ini_reader::{Ini, Span};

use super::embedded::Embedded;
use super::search::{PYPROJECT, SETUP_CFG, SETUP_CFG_CORE, TOX_INI};
use super::text;
use crate::translate::{Dialect, Role};
use crate::{Error, ErrorKind};

/// A file with tox's INI in it: a tox.ini under any name, a setup.cfg, or TOML with `legacy_tox_ini`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Source<'a> {
    /// Without folders. It decides how the text is read.
    pub name: &'a str,
    pub text: &'a str,
}

impl<'a> Source<'a> {
    /// A text that has no file, under the name that suits it.
    pub fn unnamed(text: &'a str) -> Self {
        let has_line = |start: &str| text.lines().any(|line| line.trim_start().starts_with(start));
        let name = if text.contains("legacy_tox_ini") && Embedded::find(text).is_ok() {
            PYPROJECT
        } else if has_line("[tox:tox]") && !has_line("[tox]") {
            SETUP_CFG
        } else {
            TOX_INI
        };
        Self { name, text }
    }

    /// A backup stands for the file that it was made of, but is itself left alone.
    pub(super) fn is_backup(self) -> bool {
        self.original_name() != self.name
    }

    /// The name without `.bak` or `.2.bak`.
    pub(super) fn original_name(self) -> &'a str {
        let Some(name) = self.name.strip_suffix(".bak") else { return self.name };
        let numbered = name.rsplit_once('.').filter(|(_, number)| number.parse::<u32>().is_ok());
        numbered.map_or(name, |(name, _)| name)
    }

    pub(super) fn stands_for(self, name: &str) -> bool {
        self.original_name().eq_ignore_ascii_case(name)
    }

    pub(super) fn is(self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name)
    }

    pub(super) fn extract(self) -> Result<Extracted<'a>, Error> {
        if self.original_name().to_ascii_lowercase().ends_with(".toml") {
            let (embedded, ini_text) = Embedded::find(self.text)?;
            return Ok(Extracted { file: self, ini_text: Cow::Owned(ini_text), container: Container::Toml(embedded) });
        }
        let container = if self.stands_for(SETUP_CFG) { Container::SetupCfg } else { Container::Ini };
        Ok(Extracted { file: self, ini_text: Cow::Borrowed(self.text), container })
    }
}

pub(super) struct Extracted<'a> {
    pub(super) file: Source<'a>,
    pub(super) ini_text: Cow<'a, str>,
    pub(super) container: Container,
}

pub(super) enum Container {
    /// The file goes as a whole.
    Ini,
    /// Only tox's sections go.
    SetupCfg,
    /// Only `legacy_tox_ini` goes.
    Toml(Embedded),
}

impl Extracted<'_> {
    pub(super) fn dialect(&self) -> Dialect {
        if matches!(self.container, Container::SetupCfg) { Dialect::SetupCfg } else { Dialect::ToxIni }
    }

    pub(super) fn span_in_file(&self, span: Span) -> Span {
        match &self.container {
            Container::Toml(embedded) => embedded.offset_in_file(span.start)..embedded.offset_in_file(span.end),
            Container::Ini | Container::SetupCfg => span,
        }
    }

    pub(super) fn check_holds_configuration(&self, ini: &Ini) -> Result<(), Error> {
        let message = match self.container {
            Container::SetupCfg if ini.section(SETUP_CFG_CORE).is_none() => {
                "there is no [tox:tox] section, so tox does not read this file"
            }
            _ if ini.text.trim().is_empty() => "the configuration is empty",
            _ if ini.sections.is_empty() => "the configuration holds only comments",
            _ => return Ok(()),
        };
        Err(Error::new(ErrorKind::Invalid, message, "name the file that holds the project's tox settings").at(&(0..0)))
    }

    /// The source without tox's part, unless that leaves nothing.
    pub(super) fn remainder(&self, ini: &Ini, roles: &[Role]) -> Option<String> {
        match &self.container {
            Container::Ini => None,
            Container::SetupCfg => Some(without_tox_sections(ini, roles)).filter(|rest| !rest.trim().is_empty()),
            // Even an empty pyproject.toml changes how pip builds a project, so it stays.
            Container::Toml(embedded) => Some(embedded.rest.text.clone()),
        }
    }
}

pub(super) fn without_tox_sections(ini: &Ini, roles: &[Role]) -> String {
    let mut spans = Vec::new();
    let mut follows_gap = false;
    for (section, role) in ini.sections.iter().zip(roles) {
        if *role == Role::Tox {
            spans.push(section.span.clone());
        } else if follows_gap {
            // An indented header would continue the value that now stands above it.
            spans.push(text::whole_lines(ini.text, &section.header).start..section.header.start);
        }
        follows_gap = *role == Role::Tox;
    }
    text::remove(ini.text, spans)
}
