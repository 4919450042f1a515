//! `toxfmt format`.

mod args;
mod file;

pub(crate) use self::args::Args;
use self::file::Job;
use crate::failure::{Exit, Failure};
use crate::global::Global;
use crate::inputs;
use crate::report::Reporter;
use crate::rewriting::{self, Mode, Verbs};
use crate::settings::Resolver;
use crate::transaction::Lock;

const VERBS: Verbs = Verbs { command: "format", change: ("reformat", "reformatted"), unchanged: "already formatted" };

pub(crate) fn run(args: &Args, global: &Global, reporter: &Reporter) -> Result<Exit, Failure> {
    let _lock = (args.mode() == Mode::Write).then(|| Lock::on(&args.paths, reporter));
    let resolver = Resolver::new(global, &args.flags)?;
    let inputs = inputs::find(&args.paths, args.stdin_filename.as_deref(), args.force_exclude, &resolver, reporter)?;
    let job = Job { args, resolver: &resolver, reporter };
    let outcomes = inputs::each(&inputs, |input| job.run(input));
    rewriting::report(&outcomes, args.mode(), &VERBS, reporter)
}
