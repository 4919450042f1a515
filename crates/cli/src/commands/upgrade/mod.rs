//! `toxfmt upgrade`.

mod args;
mod file;
mod job;
mod relocation;
mod target;

pub(crate) use self::args::Args;
use self::job::Job;
use crate::failure::{Exit, Failure, FailureKind};
use crate::global::Global;
use crate::report::Reporter;
use crate::rewriting::{self, Verbs};
use crate::settings::{Flags, Resolver};
use crate::survey::{Listings, Surveys};
use crate::transaction;

const VERBS: Verbs = Verbs { command: "upgrade", change: ("upgrade", "upgraded"), unchanged: "left unchanged" };

pub(crate) fn run(args: &Args, global: &Global, reporter: &Reporter) -> Result<Exit, Failure> {
    let lock = args.files.lock(reporter);
    if let Some(lock) = &lock {
        transaction::recover(lock, &args.files.paths, reporter)?;
    }
    let resolver = Resolver::new(global, &Flags::default())?;
    let inputs = args.files.find(&resolver, reporter)?;
    if inputs.iter().any(|input| input.is_stdin) && (args.verify || args.to.is_some()) {
        let text = "--verify and --to need the project's folder, which standard input does not have";
        return Err(Failure::new(FailureKind::Usage, text, "name the file"));
    }
    // Only a move has to find what names the file.
    let moved = inputs.iter().filter(|_| args.to.is_some()).map(|input| &*input.path);
    let job = Job { args, resolver: &resolver, reporter, surveys: Surveys::new(Listings::default(), moved) };
    // One after another, since the projects of a repository can edit the same script.
    let outcomes: Vec<_> = inputs.iter().map(|input| job.run(input)).collect();
    rewriting::report(outcomes.iter(), args.files.mode(), &VERBS, reporter)
}
