//! `toxfmt verify`.

mod against;

use std::path::{Path, PathBuf};

use toxfmt_verify::Change;

use crate::comparison::{self, Report, ToxArgs, pair};
use crate::failure::{Exit, Failure, FailureKind};
use crate::global::Global;
use crate::message::{Level, Message};
use crate::report::Reporter;
use crate::survey::{Listings, Surveys};

#[derive(Debug, clap::Args)]
#[command(
    override_usage = "toxfmt verify [OPTIONS] [OLD] [NEW]\n       toxfmt verify [OPTIONS] --against <REVISION> [PATH]..."
)]
pub(crate) struct Args {
    /// OLD is the configuration before the change: a file, its .bak, a folder, or - for a tox.ini on standard input
    /// [default: the backup in this folder, else the INI in git's HEAD]. NEW is the one after it [default: the TOML
    /// beside OLD]. With --against: configurations, or folders to search for them [default: .]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Show what has changed since this git revision
    #[arg(long, value_name = "REVISION")]
    against: Option<String>,
    #[command(flatten)]
    tox: ToxArgs,
    /// Exit with 1 also if something could not be compared
    #[arg(long)]
    strict: bool,
}

impl Args {
    fn exit(&self, report: &Report) -> Exit {
        let fails = report.has_difference() || (self.strict && !report.is_complete());
        if fails { Exit::Findings } else { Exit::Done }
    }
}

pub(crate) fn run(args: &Args, global: &Global, reporter: &Reporter) -> Result<Exit, Failure> {
    let tox = args.tox.with_progress(reporter.shows(Level::Info) && !reporter.is_json());
    if let Some(revision) = &args.against {
        return against::run(args, revision, &tox, global, reporter);
    }
    let mut pair = match &args.paths[..] {
        [] => pair::found(Path::new("."))?,
        [path] => pair::found(path)?,
        [old, new] => pair::named(old, new)?,
        paths => {
            let text = format!("there are {} paths, but a comparison has two sides", paths.len());
            return Err(Failure::new(FailureKind::Usage, text, "to verify several projects, add `--against HEAD`"));
        }
    };
    if let Some(other) = pair::find_what_hides(&mut pair.new)? {
        let text = format!("tox does not read {} while {other} holds a configuration", pair.new.name);
        let remedy =
            format!("when you are satisfied, remove tox's settings from {other}; a tox.ini must go altogether");
        reporter.message(&Message::new(Level::Warning, "hidden-config", text).with_remedy(remedy));
    }

    let surveys = Surveys::new(Listings::default(), [Path::new(&pair.old.file_name)]);
    let report = comparison::check_pair(&pair, Change::Unknown, &surveys, &tox)?;
    if reporter.is_json() {
        reporter.print_json(&report)?;
    } else {
        print(&report, reporter)?;
    }
    Ok(args.exit(&report))
}

fn print(report: &Report, reporter: &Reporter) -> Result<(), Failure> {
    reporter.print(&match reporter.is_markdown() {
        true => comparison::markdown(report, "##"),
        false => comparison::text(report, reporter.stdout_color()),
    })
}
