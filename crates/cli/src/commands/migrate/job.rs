//! The steps that each configuration goes through: plan, verify, carry out.

use toxfmt_convert::{Options, QuestionKind, Target};

use super::answers::{Answer, ToxChoice};
use super::apply;
use super::args::Args;
use super::draft::{Draft, Planned, Request};
use super::inputs::Input;
use super::outcome::{Outcome, Status};
use super::project::Project;
use super::tox_plan::Wish;
use crate::comparison;
use crate::failure::{self, Failure, FailureKind};
use crate::message::Level;
use crate::paths;
use crate::report::{Progress, Reporter};
use crate::settings::Resolver;
use crate::survey::{Location, Surveys, slashed};
use crate::targets::To;
use crate::transaction::Disk;

/// What all the migrations of one run share.
pub(super) struct Job<'a> {
    pub(super) args: &'a Args,
    pub(super) resolver: &'a Resolver,
    pub(super) reporter: &'a Reporter,
    pub(super) surveys: Surveys,
}

impl Job<'_> {
    pub(super) fn migrate_all(&self, inputs: Vec<Input>) -> Vec<Outcome> {
        let count = inputs.len();
        let progress = Progress::new(count > 1 && self.reporter.shows(Level::Info) && !self.reporter.is_json());
        let migrate = |(done, input): (usize, Input)| {
            progress.show(&format!("{done}/{count} {}", input.name));
            let mut outcome = self.prepare(input, &self.args.answers);
            self.verify(&mut outcome, count == 1);
            self.carry_out(&mut outcome);
            self.record(&outcome);
            progress.clear();
            outcome.report(self.reporter);
            outcome
        };
        inputs.into_iter().enumerate().map(migrate).collect()
    }

    /// Reads and plans, and writes nothing.
    pub(super) fn prepare(&self, input: Input, answers: &[Answer]) -> Outcome {
        let planned = failure::contain(&input.name, || {
            let mut project = Project::read(&input.path?)?;
            if !self.prints(&project) {
                project.locate(input.searched.as_deref())?;
            }
            self.plan(project, answers)
        });
        Outcome::new(input.name, planned)
    }

    pub(super) fn plan(&self, project: Project, answers: &[Answer]) -> Result<Planned, Failure> {
        let mut draft = self.draft(&project, answers)?;
        super::mistakes::add(&project, self.resolver, &mut draft);
        Ok(Planned { print_only: self.prints(&project), project, draft })
    }

    pub(super) fn draft(&self, project: &Project, answers: &[Answer]) -> Result<Draft, Failure> {
        let mut options = Options::default();
        options.target = self.args.to.map(|to| match to {
            To::ToxToml => Target::ToxToml,
            To::Pyproject => Target::Pyproject,
        });
        options.force = self.args.force;
        options.print_only = self.prints(project);
        for answer in answers {
            options.answers.set(answer.kind, answer.subject.as_deref(), &answer.choice);
        }
        let effective = project.settings(&options, self.resolver)?;
        let answer = answers.iter().rfind(|answer| answer.kind == QuestionKind::TargetTox);
        let answer = answer.filter(|_| self.args.target_tox.is_none()).map(|answer| answer.choice.clone());
        let answered = answer.as_ref().and_then(|choice| choice.parse().ok());
        let set = effective.stack.target_tox().map(|set| set.release.map_or(ToxChoice::Latest, ToxChoice::Release));
        let wish = Wish { target: self.args.target_tox.or(answered).or(set), answer };
        let request = Request { options, settings: &effective.settings, wish };
        Draft::new(project, request, &self.surveys)
    }

    fn prints(&self, project: &Project) -> bool {
        self.args.stdout || project.is_stdin()
    }

    /// `has_the_terminal` says that no progress line or prompt is drawn, so that tox's progress can be.
    pub(super) fn verify(&self, outcome: &mut Outcome, has_the_terminal: bool) {
        let Some(Planned { project, draft, .. }) = outcome.pending().filter(|_| self.args.verify) else { return };
        if draft.plan.template_suffix.is_some() {
            let text = format!("{} is a template, which tox cannot read", project.name(project.input().name));
            let remedy =
                "leave out --verify; then make a project from it before and after, and run `toxfmt verify OLD NEW`";
            return outcome.fail(Failure::new(FailureKind::Usage, text, remedy));
        }
        let tox = self
            .args
            .tox
            .with_progress(has_the_terminal && self.reporter.shows(Level::Info) && !self.reporter.is_json());
        let edits = project.location.as_ref().map(|location| self.edits(draft, location));
        match comparison::check_migration(&project.source_path(), &draft.plan, edits, &tox) {
            Ok(report) => {
                if report.has_unmarked_difference() {
                    outcome.status = Status::Differs;
                }
                outcome.verification = Some(report);
            }
            Err(failure) => outcome.fail(failure),
        }
    }

    fn edits<'a>(&'a self, draft: &Draft, location: &'a Location) -> comparison::Edits<'a> {
        let reviews = draft.messages.iter().filter(|message| message.level == Level::Review);
        // Messages name a file from the working folder, and the repository from its root.
        let in_repository =
            |name: &str| Some(slashed(paths::real(name.as_ref()).ok()?.strip_prefix(&location.root).ok()?));
        comparison::Edits {
            location,
            surveys: &self.surveys,
            texts: draft.edits.iter().map(|edit| (edit.file.clone(), edit.new.clone())).collect(),
            left_for_review: reviews.filter_map(|message| in_repository(&message.place.as_ref()?.file)).collect(),
        }
    }

    pub(super) fn carry_out(&self, outcome: &mut Outcome) {
        let Some(planned) = outcome.pending() else { return };
        let mut can_be_undone = false;
        let result = if planned.print_only {
            Ok(Status::Printed)
        } else if self.args.dry_run {
            Ok(Status::Planned)
        } else {
            apply::apply(&planned.project, &planned.draft, self.args.shaping_flags(), &mut Disk).map(|has_receipt| {
                can_be_undone = has_receipt;
                Status::Migrated
            })
        };
        outcome.can_be_undone = can_be_undone;
        match result {
            Ok(status) => outcome.status = status,
            Err(failure) => outcome.fail(failure),
        }
    }

    /// Lets the next project of the repository build on this one's edits, whether they are made yet or not.
    pub(super) fn record(&self, outcome: &Outcome) {
        let goes_ahead = matches!(outcome.status, Status::Migrated | Status::Planned);
        if let Some(Planned { project, draft, .. }) = outcome.planned.as_ref().filter(|_| goes_ahead) {
            draft.record(project, &self.surveys);
        }
    }
}
