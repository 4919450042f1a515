//! `toxfmt migrate`.

mod answers;
mod apply;
mod guide;
mod inputs;
mod json;
mod mentions;
mod outcome;
mod preview;
mod project;
mod summary;

use std::path::PathBuf;

use indicatif::{ProgressBar, ProgressStyle};
use toxfmt_convert::{Options, Release, Target};

use self::answers::Answer;
use self::guide::Guide;
use self::inputs::Input;
use self::outcome::{Outcome, Status};
use self::project::{Planned, Project};
use crate::comparison::{self, ToxArgs};
use crate::failure::{self, Exit, Failure, FailureKind};
use crate::global::Global;
use crate::report::{Level, Reporter, escape};
use crate::settings::{Flags, Resolver};
use crate::source::is_stdin;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// Files, folders to search, or - for standard input [default: .]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The file that gets the TOML [default: tox.toml]
    #[arg(long, value_name = "TARGET")]
    to: Option<To>,
    /// Write nothing; print the TOML
    #[arg(short, long, conflicts_with = "dry_run")]
    stdout: bool,
    /// Write nothing; print the changes to every file
    #[arg(long)]
    dry_run: bool,
    /// Replace what is in the way, with a backup, and migrate what would be refused, with a review mark
    #[arg(long)]
    force: bool,
    /// Exit with 1 if anything is left to review
    #[arg(long)]
    strict: bool,
    /// Ask about each decision, and show the changes before writing them
    #[arg(short, long)]
    interactive: bool,
    /// Answer every question of a kind, or with KIND:SUBJECT=CHOICE one of them
    #[arg(long = "answer", value_name = "KIND=CHOICE", long_help = answers::help())]
    answers: Vec<Answer>,
    /// Write only what this release of tox reads correctly [default: latest]
    #[arg(long, value_name = "VERSION")]
    target_tox: Option<Release>,
    /// Ask tox first, and change nothing if it sees a difference that has no review mark
    #[arg(long)]
    verify: bool,
    #[command(flatten)]
    tox: ToxArgs,
}

#[derive(Debug, Clone, Copy, clap::ValueEnum)]
enum To {
    #[value(name = "tox.toml")]
    ToxToml,
    #[value(alias = "pyproject.toml")]
    Pyproject,
}

pub(crate) fn run(args: &Args, global: &Global, reporter: &Reporter) -> Result<Exit, Failure> {
    let guide = args.interactive.then(|| Guide::new(reporter)).transpose()?;
    let resolver = Resolver::new(global, &Flags::default())?;
    let inputs = inputs::find(&args.paths, &resolver, reporter);
    let reads_stdin = args.paths.iter().any(|path| is_stdin(path));
    if reads_stdin && args.verify {
        let text = "--verify needs the project's folder, which standard input does not have";
        return Err(Failure::new(FailureKind::Usage, text, "name the file, and add --stdout"));
    }
    if (reads_stdin || args.stdout) && inputs.len() > 1 && !reporter.is_json() {
        let text = format!("there are {} configurations, but only one can be printed", inputs.len());
        return Err(Failure::new(FailureKind::Usage, text, "name one file, or use --dry-run to see them all"));
    }

    let job = Job { args, resolver: &resolver, reporter };
    let outcomes = match guide {
        Some(guide) => guide.run(&job, inputs)?,
        None => job.migrate_all(inputs),
    };
    let questions: Vec<_> = outcomes.iter().flat_map(Outcome::questions).collect();
    if outcomes.iter().any(|outcome| outcome.planned.is_some()) {
        answers::unused(&args.answers, &questions).for_each(|message| reporter.message(&message));
    }
    if reporter.is_json() {
        json::print(&outcomes, reporter)?;
    } else {
        summary::print(&outcomes, reporter);
    }
    Ok(outcomes.iter().map(|outcome| outcome.exit(args.strict)).max().unwrap_or(Exit::Done))
}

/// What all the migrations of one run share.
struct Job<'a> {
    args: &'a Args,
    resolver: &'a Resolver,
    reporter: &'a Reporter,
}

impl Job<'_> {
    fn options(&self, project: &Project, answers: &[Answer]) -> Options {
        let mut options = Options::default();
        options.target = self.args.to.map(|to| match to {
            To::ToxToml => Target::ToxToml,
            To::Pyproject => Target::Pyproject,
        });
        options.target_tox = self.args.target_tox;
        options.force = self.args.force;
        options.print_only = self.args.stdout || project.is_stdin();
        for answer in answers {
            options.answers.set(answer.kind, answer.subject.as_deref(), &answer.choice);
        }
        options
    }

    fn migrate_all(&self, inputs: Vec<Input>) -> Vec<Outcome> {
        let progress = self.progress_bar(inputs.len());
        let migrate = |input: Input| {
            if let Some(bar) = &progress {
                bar.set_message(escape(&input.name).into_owned());
            }
            let mut outcome = self.prepare(input, &self.args.answers);
            self.verify(&mut outcome);
            self.carry_out(&mut outcome);
            match &progress {
                Some(bar) => {
                    bar.suspend(|| outcome.report(self.reporter));
                    bar.inc(1);
                }
                None => outcome.report(self.reporter),
            }
            outcome
        };
        inputs.into_iter().map(migrate).collect()
    }

    /// It draws nothing unless standard error is a terminal, and clears itself when it is dropped.
    fn progress_bar(&self, length: usize) -> Option<ProgressBar> {
        let is_wanted = length > 1 && self.reporter.shows(Level::Info) && !self.reporter.is_json();
        let style = is_wanted.then(|| ProgressStyle::with_template("{bar:30} {pos}/{len} {wide_msg}").ok())??;
        Some(ProgressBar::new(length as u64).with_style(style))
    }

    /// Reads and plans, and writes nothing.
    fn prepare(&self, input: Input, answers: &[Answer]) -> Outcome {
        let planned = failure::contain(&input.name, || {
            let project = Project::read(&input.path?)?;
            let options = self.options(&project, answers);
            project.into_planned(&options, self.resolver)
        });
        Outcome::new(input.name, planned)
    }

    fn verify(&self, outcome: &mut Outcome) {
        let Some(Planned { project, plan, .. }) = outcome.pending().filter(|_| self.args.verify) else { return };
        match comparison::check_migration(&project.source_path(), plan, &self.args.tox) {
            Ok(report) => {
                if report.has_unmarked_difference() {
                    outcome.status = Status::Differs;
                }
                outcome.verification = Some(report);
            }
            Err(failure) => outcome.fail(failure),
        }
    }

    fn carry_out(&self, outcome: &mut Outcome) {
        let Some(planned) = outcome.pending() else { return };
        let result = if planned.print_only {
            Ok(Status::Printed)
        } else if self.args.dry_run {
            Ok(Status::Planned)
        } else {
            apply::apply(&planned.project, &planned.plan.changes, &mut apply::Disk).map(|()| Status::Migrated)
        };
        match result {
            Ok(status) => outcome.status = status,
            Err(failure) => outcome.fail(failure),
        }
    }
}
