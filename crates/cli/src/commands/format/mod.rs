//! `toxfmt format`.

mod file;
mod output;

use std::path::PathBuf;

use self::file::Job;
use crate::failure::{Exit, Failure};
use crate::global::Global;
use crate::inputs;
use crate::report::Reporter;
use crate::settings::{Flags, Resolver};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// Files, folders, or - for standard input [default: .]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Write nothing; list the files that would change, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
    /// As --check, but print the changes
    #[arg(long)]
    diff: bool,
    /// Write nothing; print the formatted text
    #[arg(short, long, conflicts_with_all = ["check", "diff"])]
    stdout: bool,
    /// Print no diff, even with --diff
    #[arg(short, long)]
    no_print_diff: bool,
    /// The file that standard input stands for, which decides its kind and its settings [default: tox.toml]
    #[arg(long, value_name = "NAME")]
    stdin_filename: Option<PathBuf>,
    /// Obey `exclude` for files that are named here too
    #[arg(long)]
    force_exclude: bool,
    /// Format what parses, and leave the broken part byte for byte
    #[arg(long)]
    tolerate_parsing_errors: bool,
    /// Do not format the result again to check that it is stable
    #[arg(long)]
    skip_idempotence: bool,
    #[command(flatten)]
    flags: Flags,
}

impl Args {
    fn only_checks(&self) -> bool {
        self.check || self.diff
    }
}

pub(crate) fn run(args: &Args, global: &Global, reporter: &Reporter) -> Result<Exit, Failure> {
    let resolver = Resolver::new(global, &args.flags)?;
    let inputs = inputs::find(&args.paths, args.stdin_filename.as_deref(), args.force_exclude, &resolver, reporter)?;
    let job = Job { args, resolver: &resolver, reporter };
    let outcomes = inputs::each(&inputs, |input| job.run(input));
    output::report(&outcomes, args, reporter)
}
