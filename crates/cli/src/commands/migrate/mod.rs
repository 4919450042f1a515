//! `toxfmt migrate`.

mod again;
mod answers;
mod apply;
mod args;
mod closing;
mod draft;
mod guide;
mod inputs;
mod job;
mod json;
mod markdown;
mod mistakes;
mod outcome;
mod preview;
mod project;
mod rows;
mod summary;
mod tox_plan;

pub(crate) use self::args::Args;
use self::guide::Guide;
use self::job::Job;
use self::outcome::Outcome;
use crate::failure::{Exit, Failure, FailureKind};
use crate::global::Global;
use crate::report::Reporter;
use crate::settings::{Flags, Resolver};
use crate::source::is_stdin;
use crate::survey::{Listings, Surveys};
use crate::transaction::Lock;

pub(crate) fn run(args: &Args, global: &Global, reporter: &Reporter) -> Result<Exit, Failure> {
    let guide = args.interactive.then(|| Guide::new(reporter)).transpose()?;
    let lock = args.writes().then(|| Lock::on(&args.paths, reporter));
    if args.undo {
        apply::recover(lock.as_ref(), args, &[], reporter)?;
        return again::undo(args, reporter);
    }
    let resolver = Resolver::new(global, &Flags::default())?;
    let mut listings = Listings::default();
    let mut found = inputs::find(args, &mut listings, &resolver);
    let taken_back = again::make_way(args, found.inputs.iter().any(inputs::Input::exists), reporter);
    if !taken_back.is_empty() {
        listings = Listings::default();
        found = inputs::find(args, &mut listings, &resolver);
    }
    let inputs::Found { inputs, skipped, messages } = found;
    messages.iter().for_each(|message| reporter.message(message));
    let reads_stdin = args.paths.iter().any(|path| is_stdin(path));
    if reads_stdin && args.verify {
        let text = "--verify needs the project's folder, which standard input does not have";
        return Err(Failure::new(FailureKind::Usage, text, "name the file, and add --stdout"));
    }
    if (reads_stdin || args.stdout) && inputs.len() > 1 && !reporter.is_json() {
        let text = format!("there are {} configurations, but only one can be printed", inputs.len());
        return Err(Failure::new(FailureKind::Usage, text, "name one file, or use --dry-run to see them all"));
    }

    if apply::recover(lock.as_ref(), args, &inputs, reporter)? {
        listings = Listings::default();
    }
    let surveys = Surveys::new(listings, inputs.iter().filter_map(|input| input.path.as_deref().ok()));
    let job = Job { args, resolver: &resolver, reporter, surveys };
    let outcomes = match guide {
        Some(guide) => guide.run(&job, inputs)?,
        None => job.migrate_all(inputs),
    };
    again::restore(&taken_back, &outcomes, reporter)?;
    let questions: Vec<_> = outcomes.iter().flat_map(Outcome::questions).collect();
    if outcomes.iter().any(|outcome| outcome.planned.is_some()) {
        answers::unused(&args.answers, &questions).for_each(|message| reporter.message(&message));
    }
    if reporter.is_markdown() {
        reporter.print(&markdown::description(&outcomes))?;
    }
    if reporter.is_json() {
        json::print(&outcomes, &skipped, reporter)?;
    } else {
        summary::print(&outcomes, args, reporter);
    }
    Ok(outcomes.iter().map(|outcome| outcome.exit(args.strict)).max().unwrap_or(Exit::Done))
}
