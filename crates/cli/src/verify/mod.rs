//! `toxfmt verify`: asks the user's tox what two configurations mean, and compares its answers.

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

use std::path::{Path, PathBuf};

pub(crate) use report::Report;
pub(crate) use tox::ToxArgs;

use self::config::Config;
use self::resolve::Resolver;
use self::tox::Tox;
use crate::failure::{Exit, Failure};
use crate::report::{Level, Message, Reporter};
use crate::source::{Source, is_stdin};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The configuration before the change: a file, its .bak, a folder, or - for a tox.ini on standard input
    old: PathBuf,
    /// The configuration after the change: a file or a folder
    new: PathBuf,
    #[command(flatten)]
    tox: ToxArgs,
    /// Exit with 1 also if something could not be compared
    #[arg(long)]
    strict: bool,
}

pub(crate) fn run(args: &Args, reporter: &Reporter) -> Result<Exit, Failure> {
    let (mut old, new) = (Config::read(&args.old)?, Config::read(&args.new)?);
    if is_stdin(&args.old) {
        old.root.clone_from(&new.root);
    }
    if let Some(other) = new.hidden_by()? {
        let text = format!("tox does not read {} while {other} holds a configuration", new.source.name);
        let remedy =
            format!("when you are satisfied, remove tox's settings from {other}; a tox.ini must go altogether");
        reporter.message(&Message::new(Level::Warning, "hidden-config", text).with_remedy(remedy));
    }

    let report = verify(&old, &new, &args.tox)?;
    if reporter.is_json() {
        reporter.print_json(&report)?;
    } else {
        reporter.print(&report.text(reporter.stdout_color()))?;
    }
    let fails = report.has_difference() || (args.strict && !report.is_complete());
    Ok(if fails { Exit::Findings } else { Exit::Done })
}

/// Compares the file at `old` with `new_text`, as if that stood beside it under `new_name`. Changes nothing.
pub(crate) fn check_migration(old: &Path, new_name: &str, new_text: &str, tox: &ToxArgs) -> Result<Report, Failure> {
    let old = Config::read(old)?;
    let new = Config::new(Source::new(new_name, new_text), old.root.clone());
    verify(&old, &new, tox)
}

fn verify(old: &Config, new: &Config, tox: &ToxArgs) -> Result<Report, Failure> {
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
