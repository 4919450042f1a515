//! The file that holds tox's INI, and what stays in it afterwards.

use std::borrow::Cow;

use toxfmt_ini_reader::{Ini, Section, Span};

use super::embedded::{self, Embedded};
use super::names::{PYPROJECT, SETUP_CFG, SETUP_CFG_CORE, SourceName, TOX_INI};
use super::{text, tools};
use crate::translate::{self, Dialect, Role};
use crate::{Control, Error, ErrorKind, Remedy};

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

    pub(super) fn extract(self) -> Result<Extracted<'a>, Error> {
        if embedded::is_native(self.text) {
            let remedy = Remedy::with_control("to tidy it, ", Control::Format, "");
            return Err(Error::new(
                ErrorKind::Invalid,
                "this is tox's TOML already, so there is nothing to migrate",
                remedy,
            ));
        }
        let (name, line_end) = (SourceName(self.name), text::line_end(self.text));
        if name.original().to_ascii_lowercase().ends_with(".toml") {
            let (embedded, ini_text) = Embedded::find(self.text)?;
            return Ok(Extracted { ini_text: Cow::Owned(ini_text), container: Container::Toml(embedded), line_end });
        }
        let container = if name.stands_for(SETUP_CFG) { Container::SetupCfg } else { Container::Ini };
        Ok(Extracted { ini_text: Cow::Borrowed(self.text), container, line_end })
    }
}

/// tox's INI, and what held it.
pub(super) struct Extracted<'a> {
    pub(super) ini_text: Cow<'a, str>,
    pub(super) container: Container,
    pub(super) line_end: &'static str,
}

impl Extracted<'_> {
    /// An error if there is nothing to migrate.
    pub(super) fn sections(&self) -> Result<Sections<'_>, Error> {
        let sections = Sections::read(&self.ini_text, self.container.dialect())?;
        self.container.check_holds_configuration(&sections.ini)?;
        Ok(sections)
    }
}

pub(super) enum Container {
    /// The file goes as a whole.
    Ini,
    /// Only tox's sections go.
    SetupCfg,
    /// Only `legacy_tox_ini` goes.
    Toml(Embedded),
}

impl Container {
    pub(super) fn dialect(&self) -> Dialect {
        if matches!(self, Self::SetupCfg) { Dialect::SetupCfg } else { Dialect::ToxIni }
    }

    pub(super) fn span_in_file(&self, span: Span) -> Span {
        match self {
            Self::Toml(embedded) => embedded.offset_in_file(span.start)..embedded.offset_in_file(span.end),
            Self::Ini | Self::SetupCfg => span,
        }
    }

    fn check_holds_configuration(&self, ini: &Ini) -> Result<(), Error> {
        let message = match self {
            Self::SetupCfg if ini.section(SETUP_CFG_CORE).is_none() => {
                "there is no [tox:tox] section, so tox does not read this file"
            }
            _ if ini.text.trim().is_empty() => "the configuration is empty",
            _ if ini.sections.is_empty() => "the configuration holds only comments",
            _ => return Ok(()),
        };
        Err(Error::new(ErrorKind::Invalid, message, "name the file that holds the project's tox settings").at(&(0..0)))
    }

    /// The source without tox's part, unless that leaves nothing.
    pub(super) fn remainder(&self, sections: &Sections) -> Option<String> {
        match self {
            Self::Ini => None,
            Self::SetupCfg => Some(sections.without_tox()).filter(|rest| !rest.trim().is_empty()),
            // Even an empty pyproject.toml changes how pip builds a project, so it stays.
            Self::Toml(embedded) => Some(embedded.rest.text.clone()),
        }
    }
}

/// An INI text, and whose each of its sections is.
pub(super) struct Sections<'a> {
    pub(super) ini: Ini<'a>,
    pub(super) roles: Vec<Role>,
}

impl<'a> Sections<'a> {
    pub(super) fn read(text: &'a str, dialect: Dialect) -> Result<Self, Error> {
        let ini = toxfmt_ini_reader::parse(text)?;
        Ok(Self { roles: translate::section_roles(&ini, dialect, tools::is_other_tools_section), ini })
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (&Section<'a>, Role)> {
        self.ini.sections.iter().zip(self.roles.iter().copied())
    }

    pub(super) fn configure_tox(&self) -> bool {
        self.roles.contains(&Role::Tox)
    }

    pub(super) fn without_tox(&self) -> String {
        let mut spans = Vec::new();
        let mut follows_gap = false;
        for (section, role) in self.iter() {
            if role == Role::Tox {
                spans.push(section.span.clone());
            } else if follows_gap {
                // An indented header would continue the value that now stands above it.
                spans.push(text::whole_lines(self.ini.text, &section.header).start..section.header.start);
            }
            follows_gap = role == Role::Tox;
        }
        text::remove(self.ini.text, spans)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_text_without_a_file_gets_the_name_that_suits_it() {
        let name = |text| Source::unnamed(text).name;
        assert_eq!(name("[tox]\n# legacy_tox_ini\n"), TOX_INI);
        assert_eq!(name("[tox:tox]\n"), SETUP_CFG);
        assert_eq!(name("[tool.tox]\nlegacy_tox_ini = '[tox:tox]'\n"), PYPROJECT);
    }

    #[test]
    fn setup_cfg_keeps_what_is_not_for_tox() {
        let remainder = |text| Container::SetupCfg.remainder(&Sections::read(text, Dialect::SetupCfg).unwrap());
        assert_eq!(remainder("[a]\nb = 1\n[tox:tox]\n  [flake8]\n").as_deref(), Some("[a]\nb = 1\n[flake8]\n"));
        assert_eq!(remainder("[tox:tox]\n[testenv]\n"), None);
    }
}
