//! `toxfmt format`.

mod args;
mod file;

pub(crate) use self::args::Args;
use self::file::Job;
use crate::failure::{Exit, Failure};
use crate::global::Global;
use crate::parallel;
use crate::report::Reporter;
use crate::rewriting::{self, Verbs};
use crate::settings::Resolver;

const VERBS: Verbs = Verbs { command: "format", change: ("reformat", "reformatted"), unchanged: "already formatted" };

pub(crate) fn run(args: &Args, global: &Global, reporter: &Reporter) -> Result<Exit, Failure> {
    let _lock = args.files.lock(reporter);
    let resolver = Resolver::new(global, &args.flags)?;
    let inputs = args.files.find(&resolver, reporter)?;
    let job = Job { args, resolver: &resolver, reporter };
    parallel::each(
        &inputs,
        |input| job.run(input),
        |outcomes| rewriting::report(outcomes, args.files.mode(), &VERBS, reporter),
    )
}
