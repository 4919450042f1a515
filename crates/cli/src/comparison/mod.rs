//! Asks the user's tox what two configurations mean, and compares its answers.

mod compare;
mod config;
mod marks;
mod meaning;
mod report;
mod requirement;
mod resolve;
mod stand_in;
mod text;
mod tox;

use std::path::Path;

pub(crate) use report::Report;
pub(crate) use tox::ToxArgs;

pub(crate) use self::config::Config;
use self::resolve::Resolver;
use self::tox::Tox;
use crate::failure::Failure;
use crate::source::Source;

/// Compares the file at `old` with what `plan` makes of it. Changes nothing.
pub(crate) fn check_migration(old: &Path, plan: &toxfmt_convert::Plan, tox: &ToxArgs) -> Result<Report, Failure> {
    let old = Config::read(old)?;
    let new = Config::new(Source::new(&plan.target, &plan.toml), old.root.clone());
    verify(&old, &new, tox)
}

pub(crate) fn verify(old: &Config, new: &Config, tox: &ToxArgs) -> Result<Report, Failure> {
    let tox = Tox::find(tox)?;
    let (old_side, new_side) = rayon::join(|| Resolver::start(&tox, old), || Resolver::start(&tox, new));
    let (mut old_side, mut new_side) = (old_side?, new_side?);
    // An environment need not be declared in order to run, and INI declares more than TOML does.
    old_side.also_try(new_side.environment_names())?;
    new_side.also_try(old_side.environment_names())?;

    let mut report = Report::new(&old.source.name, &new.source.name, tox.version());
    report.not_compared.extend(tox.blind_spot());
    compare::compare(&old_side.finish(), &new_side.finish(), &marks::Marks::of(new), &mut report);
    report.require_an_environment()?;
    Ok(report)
}
