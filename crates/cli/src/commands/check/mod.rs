//! `toxfmt check`.

mod args;
mod file;
mod output;

pub(crate) use self::args::Args;
use self::file::Job;
use crate::checking::check_name;
use crate::failure::{Exit, Failure};
use crate::global::Global;
use crate::report::Reporter;
use crate::settings::{Flags, Resolver};
use crate::transaction::Lock;
use crate::{inputs, parallel};

pub(crate) fn run(args: &Args, global: &Global, reporter: &Reporter) -> Result<Exit, Failure> {
    for name in args.select.iter().chain(&args.extend_select).chain(&args.ignore) {
        check_name(name)?;
    }
    let writes = args.fix && !args.diff && args.stdin_filename.is_none();
    let _lock = writes.then(|| Lock::on(&args.paths, reporter));
    let resolver = Resolver::new(global, &Flags::default())?;
    let inputs =
        inputs::find_with_ini(&args.paths, args.stdin_filename.as_deref(), args.force_exclude, &resolver, reporter)?;
    let job = Job { args, resolver: &resolver, reporter };
    parallel::each(&inputs, |input| job.run(input), |outcomes| output::report(outcomes, args, reporter))
}
