//! `toxfmt verify`.

use std::path::{Path, PathBuf};

use toxfmt_verify::Change;

use crate::comparison::{self, ToxArgs, pair};
use crate::failure::{Exit, Failure};
use crate::message::{Level, Message};
use crate::report::Reporter;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The configuration before the change: a file, its .bak, a folder, or - for a tox.ini on standard input
    /// [default: the backup in this folder, else the INI in git's HEAD]
    old: Option<PathBuf>,
    /// The configuration after the change: a file or a folder [default: the TOML beside OLD]
    new: Option<PathBuf>,
    #[command(flatten)]
    tox: ToxArgs,
    /// Exit with 1 also if something could not be compared
    #[arg(long)]
    strict: bool,
}

pub(crate) fn run(args: &Args, reporter: &Reporter) -> Result<Exit, Failure> {
    let [old, mut new] = match (&args.old, &args.new) {
        (Some(old), Some(new)) => pair::named(old, new)?,
        (path, _) => pair::found(path.as_deref().unwrap_or(Path::new(".")))?,
    };
    if let Some(other) = pair::find_what_hides(&mut new)? {
        let text = format!("tox does not read {} while {other} holds a configuration", new.name);
        let remedy =
            format!("when you are satisfied, remove tox's settings from {other}; a tox.ini must go altogether");
        reporter.message(&Message::new(Level::Warning, "hidden-config", text).with_remedy(remedy));
    }

    let report = comparison::compare(
        [&old, &new],
        Change::Unknown,
        &args.tox.with_progress(reporter.shows(Level::Info) && !reporter.is_json()),
    )?;
    if reporter.is_json() {
        reporter.print_json(&report)?;
    } else {
        reporter.print(&comparison::text(&report, reporter.stdout_color()))?;
    }
    let fails = report.has_difference() || (args.strict && !report.is_complete());
    Ok(if fails { Exit::Findings } else { Exit::Done })
}
