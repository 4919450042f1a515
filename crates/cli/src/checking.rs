//! What `toxfmt check` and the language server tell the checker about a file.

use std::path::Path;

use toxfmt_check::{FileKind, Options, Rule};

use crate::failure::{Failure, FailureKind};
use crate::settings::{Effective, RuleNames};
use crate::source::Source;

/// `None` for TOML that is not tox's.
pub(crate) fn kind_for_check(kind: toxfmt_format::FileKind) -> Option<FileKind> {
    match kind {
        toxfmt_format::FileKind::ToxToml => Some(FileKind::ToxToml),
        toxfmt_format::FileKind::Pyproject => Some(FileKind::Pyproject),
        toxfmt_format::FileKind::Other => None,
    }
}

/// The rules that the settings choose.
pub(crate) fn options(effective: &Effective) -> Result<Options, Failure> {
    let checked = |lists: Vec<&RuleNames>| -> Result<Vec<String>, Failure> {
        let names = lists.into_iter().flat_map(|list| &list.names);
        names
            .map(|(name, place)| {
                rule_named(name).map(|_| name.clone()).map_err(|failure| failure.in_settings().at(place.clone()))
            })
            .collect()
    };
    let mut options = Options::default();
    if effective.stack.select().next().is_some() {
        options.select = Some(checked(effective.stack.select().collect())?);
    }
    options.ignore = checked(effective.stack.ignore().collect())?;
    Ok(options)
}

pub(crate) fn rule_named(name: &str) -> Result<&'static Rule, Failure> {
    toxfmt_check::find_rule(name).ok_or_else(|| {
        let distances = toxfmt_check::rules().map(|rule| (strsim::osa_distance(name, rule.name), rule.name));
        let remedy = match distances.min().filter(|(slips, _)| *slips <= 3) {
            Some((_, near)) => format!("did you mean `{near}`?"),
            None => "`toxfmt rule` lists the rules".to_owned(),
        };
        Failure::new(FailureKind::Usage, format!("there is no rule `{name}`"), remedy)
    })
}

/// The file in the same folder that tox reads instead of the one at `path`.
pub(crate) fn hidden_by(path: &Path) -> Option<String> {
    let is_last = path.ends_with("tox.toml");
    if !is_last && !path.ends_with("pyproject.toml") {
        return None;
    }
    let holds = |name: &str, is_for_tox: fn(&str) -> bool| {
        let file = path.with_file_name(name);
        file.is_file() && Source::read(&file).is_ok_and(|source| is_for_tox(source.text()))
    };
    let name = if path.with_file_name("tox.ini").is_file() {
        "tox.ini"
    } else if holds("setup.cfg", |text| text.lines().any(|line| line.starts_with("[tox:tox]"))) {
        "setup.cfg"
    } else if is_last && holds("pyproject.toml", toxfmt_check::configures_tox) {
        "pyproject.toml"
    } else {
        return None;
    };
    Some(name.to_owned())
}
