//! What `toxfmt check` and the language server tell the checker about a file.

use std::path::Path;

use toxfmt_check::{ALL_RULES, Error, FileKind, Finding, Fixed, IniKind, Options, Rule};

use crate::failure::{Failure, FailureKind};
use crate::settings::{Effective, RuleNames};
use crate::source::Source;

/// How a file holds tox's settings.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Syntax {
    Toml(FileKind),
    Ini(IniKind),
}

impl Syntax {
    /// For a file of INI. `None` for a setup.cfg that has nothing for tox.
    pub(crate) fn of_ini(path: &Path, text: &str) -> Option<Self> {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let has = |header: &str| text.lines().any(|line| line.starts_with(header));
        match name.starts_with("setup.cfg") {
            true => (has("[tox:tox]") || has("[tox]") || has("[testenv")).then_some(Self::Ini(IniKind::SetupCfg)),
            false if has("[tox:tox]") && !name.contains(".ini") => Some(Self::Ini(IniKind::SetupCfg)),
            false => Some(Self::Ini(IniKind::ToxIni)),
        }
    }

    /// The same, but for the INI inside a pyproject.toml too.
    pub(crate) fn with_legacy_ini(self) -> Self {
        if self == Self::Toml(FileKind::Pyproject) { Self::Ini(IniKind::Pyproject) } else { self }
    }

    /// Whether the file as a whole is TOML, and so may hold settings for toxfmt.
    pub(crate) fn is_in_toml(self) -> bool {
        matches!(self, Self::Toml(_) | Self::Ini(IniKind::Pyproject))
    }

    pub(crate) fn check(self, text: &str, options: &Options) -> Result<Vec<Finding>, Error> {
        match self {
            Self::Toml(kind) => toxfmt_check::check(text, kind, options),
            Self::Ini(kind) => toxfmt_check::check_ini(text, kind, options),
        }
    }

    pub(crate) fn fix(self, text: &str, options: &Options) -> Result<Fixed, Error> {
        match self {
            Self::Toml(kind) => toxfmt_check::fix(text, kind, options),
            Self::Ini(kind) => toxfmt_check::fix_ini(text, kind, options),
        }
    }
}

/// `None` for TOML that is not tox's.
pub(crate) fn kind_for_check(kind: toxfmt_format::FileKind) -> Option<FileKind> {
    match kind {
        toxfmt_format::FileKind::ToxToml => Some(FileKind::ToxToml),
        toxfmt_format::FileKind::Pyproject => Some(FileKind::Pyproject),
        toxfmt_format::FileKind::Other => None,
    }
}

/// The rules that the settings choose, and the tox that they name.
pub(crate) fn options(effective: &Effective) -> Result<Options, Failure> {
    let checked = |lists: Vec<&RuleNames>| -> Result<Vec<String>, Failure> {
        let names = lists.into_iter().flat_map(|list| &list.names);
        names
            .map(|(name, place)| {
                check_name(name).map(|()| name.clone()).map_err(|failure| failure.in_settings().at(place.clone()))
            })
            .collect()
    };
    let mut options = Options::default();
    if effective.stack.select().next().is_some() {
        options.select = Some(checked(effective.stack.select().collect())?);
    }
    options.extend_select = checked(effective.stack.extend_select().collect())?;
    options.target_tox = effective.stack.target_tox().and_then(|target| target.release);
    options.ignore = checked(effective.stack.ignore().collect())?;
    Ok(options)
}

/// Refuses what cannot stand in a list of rules.
pub(crate) fn check_name(name: &str) -> Result<(), Failure> {
    if name == ALL_RULES { Ok(()) } else { rule_named(name).map(drop) }
}

pub(crate) fn rule_named(name: &str) -> Result<&'static Rule, Failure> {
    toxfmt_check::find_rule(name).ok_or_else(|| {
        let distances = toxfmt_check::rules().map(|rule| (strsim::osa_distance(name, rule.name), rule.name));
        let remedy = match distances.min().filter(|(slips, _)| *slips <= 3) {
            _ if name.eq_ignore_ascii_case(ALL_RULES) => format!("in a list of rules, `{ALL_RULES}` stands for all"),
            Some((_, near)) => format!("did you mean `{near}`?"),
            None => "`toxfmt rule` lists the rules".to_owned(),
        };
        Failure::new(FailureKind::Usage, format!("there is no rule `{name}`"), remedy)
    })
}

/// Tells the checker what else is in the folder of the file at `path`.
pub(crate) fn add_neighbours(options: &mut Options, path: &Path) {
    options.hidden_by = hidden_by(path);
    // One that cannot be read tells nothing, and the rules that ask it are silent.
    let pyproject = Some(path.with_file_name("pyproject.toml")).filter(|file| file != path && file.is_file());
    options.pyproject = pyproject.and_then(|file| Source::read(&file).ok()).map(|source| source.text().to_owned());
}

/// The file in the same folder that tox reads instead of the one at `path`.
fn hidden_by(path: &Path) -> Option<String> {
    let is_last = path.ends_with("tox.toml");
    if !is_last && !path.ends_with("pyproject.toml") && !path.ends_with("setup.cfg") {
        return None;
    }
    let holds = |name: &str, is_for_tox: fn(&str) -> bool| {
        let file = path.with_file_name(name);
        file.is_file() && Source::read(&file).is_ok_and(|source| is_for_tox(source.text()))
    };
    let name = if path.with_file_name("tox.ini").is_file() {
        "tox.ini"
    } else if !path.ends_with("setup.cfg")
        && holds("setup.cfg", |text| text.lines().any(|line| line.starts_with("[tox:tox]")))
    {
        "setup.cfg"
    } else if is_last && holds("pyproject.toml", toxfmt_check::configures_tox) {
        "pyproject.toml"
    } else {
        return None;
    };
    Some(name.to_owned())
}
