//! `toxfmt verify`.

use std::path::PathBuf;

use crate::comparison::{Config, ToxArgs, verify};
use crate::failure::{Exit, Failure};
use crate::report::{Level, Message, Reporter};
use crate::source::is_stdin;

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
