//! A whole migration: the plan for the project's folder, and what it means for the rest of the repository.

mod follow;

use toxfmt_convert::{Action, Change, Options, Plan, Question, QuestionKind, Release};
use toxfmt_format::Settings;
use toxfmt_repository::{Migration, Moved, Verdict};

use super::answers::Answer;
use super::project::Project;
use crate::failure::Failure;
pub(super) use crate::mentions::{FileEdit, Mention};
use crate::mentions::{LeftAlone, LinkEdit, Offer};
use crate::message::Message;
use crate::settings::LATEST;
use crate::survey::{Checkout, Exclusion, Location, Surveys};

/// The code of the note that the summary shows.
pub(super) const FEWER_FILES: &str = "many-files";

/// A project with its draft.
pub(super) struct Planned {
    pub(super) project: Project,
    pub(super) draft: Draft,
    pub(super) print_only: bool,
}

pub(super) struct Draft {
    pub(super) plan: Plan,
    /// The files that change only because they name the source.
    pub(super) edits: Vec<FileEdit>,
    /// Each place that is edited, in those files and in the plan's.
    pub(super) mentions: Vec<Mention>,
    pub(super) links: Vec<LinkEdit>,
    /// What each question of the kind `suggestion` is about.
    pub(super) offers: Vec<Offer>,
    pub(super) left_alone: Vec<LeftAlone>,
    pub(super) hidden_backups: Option<Exclusion>,
    pub(super) messages: Vec<Message>,
}

pub(super) struct Request<'a> {
    pub(super) options: Options,
    pub(super) settings: &'a Settings,
    pub(super) target_answer: Option<&'a Answer>,
    /// Whether a flag, an answer or a setting says which tox to write for.
    pub(super) has_target: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Step<'a> {
    Planned(&'a Change),
    Edit(&'a FileEdit),
    Link(&'a LinkEdit),
}

impl Draft {
    pub(super) fn new(project: &Project, mut request: Request, surveys: &Surveys) -> Result<Self, Failure> {
        let Some(location) = &project.location else {
            let mut plan = project.plan(&request.options, request.settings)?;
            plan.questions.extend(target_question(&request, &Verdict::default()));
            return Ok(Self::of(project, plan));
        };
        let (checkout, source) = (surveys.of(location), source_in(location, project));
        let (mut plan, verdict) = plan_for_runners(project, &mut request, &checkout, &source)?;
        let before_last = plan.questions.iter().take_while(|question| question.kind != QuestionKind::Original).count();
        plan.questions.splice(before_last..before_last, target_question(&request, &verdict));

        let mut draft = Self::of(project, plan);
        let repository = (location, &*checkout, surveys);
        draft.follow(project, repository, &request.options.answers, &verdict.reports, Default::default())?;
        Ok(draft)
    }

    fn of(project: &Project, plan: Plan) -> Self {
        let mut messages = project.source.ini_warnings();
        messages.extend(plan.notes.iter().map(|note| project.source.note(note)));
        let (edits, mentions, links, offers, left_alone) = Default::default();
        Self { plan, edits, mentions, links, offers, left_alone, hidden_backups: None, messages }
    }

    /// The edits come when the files that they name exist, and before the source goes.
    pub(super) fn steps(&self, project: &Project) -> Vec<Step<'_>> {
        let changes = &self.plan.changes;
        let source = changes.iter().rposition(|change| change.file == project.input().name);
        let (before, after) = changes.split_at(source.unwrap_or(changes.len()));
        before
            .iter()
            .map(Step::Planned)
            .chain(self.edits.iter().map(Step::Edit))
            .chain(self.links.iter().map(Step::Link))
            .chain(after.iter().map(Step::Planned))
            .collect()
    }

    /// Makes the survey of the repository show it as it is after this migration.
    pub(super) fn record(&self, project: &Project, surveys: &Surveys) {
        let Some(location) = &project.location else { return };
        let Checkout { repository, links, .. } = &mut *surveys.of(location);
        self.links.iter().for_each(|link| drop(links.remove(&link.file)));
        self.edits.iter().for_each(|edit| repository.set_text(&edit.file, edit.new.clone()));
        for change in &self.plan.changes {
            let file = location.file(&change.file);
            if let Action::RenameTo(backup) = &change.action
                && let Some(target) = links.remove(&file)
            {
                links.insert(location.file(backup), target);
            }
            match &change.action {
                Action::Replace(text) if !project.path(&change.file).is_symlink() => {
                    repository.set_text(&file, text.clone())
                }
                Action::RenameTo(_) | Action::Delete => {
                    links.remove(&file);
                    repository.remove(&file);
                }
                Action::Create(_) => repository.add(&file),
                Action::CopyOf(_) | Action::Replace(_) => {}
            }
        }
    }
}

/// The name of the backup that a change makes.
pub(super) fn backup_of(change: &Change) -> Option<&str> {
    match &change.action {
        Action::RenameTo(backup) => Some(backup),
        Action::CopyOf(_) => Some(&change.file),
        Action::Create(_) | Action::Replace(_) | Action::Delete => None,
    }
}

/// The repository knows a backup by the name of its original.
fn source_in(location: &Location, project: &Project) -> String {
    let name = project.input().name;
    let original = name
        .strip_suffix(".bak")
        .map(|rest| rest.trim_end_matches(|it: char| it.is_ascii_digit()).trim_end_matches('.'));
    location.file(original.unwrap_or(name))
}

fn migration<'a>(source: &'a str, project: &'a Project, plan: &'a Plan) -> Migration<'a> {
    Migration {
        source,
        source_text: project.source.text(),
        source_stays: plan.source_stays,
        target: &plan.target,
        target_text: &plan.toml,
        moved: plan.moves.iter().map(|moved| Moved { tool: &moved.tool, file: &moved.file }).collect(),
        tool_in: Plan::tool_in,
    }
}

/// Plans for the way in which the repository runs tox, and says whether that tox can run the result.
fn plan_for_runners(
    project: &Project,
    request: &mut Request,
    checkout: &Checkout,
    source: &str,
) -> Result<(Plan, Verdict), Failure> {
    let (runners, repository) = (checkout.runners(), &checkout.repository);
    let judged = |options: &Options| {
        let plan = project.plan(options, request.settings)?;
        let judge =
            |floor| runners.verdict(repository, &migration(source, project, &plan), floor, plan.unreadable_by.as_ref());
        let mut verdict: Verdict = plan.min_tox.parse().map(judge).unwrap_or_default();
        if plan.notes.iter().any(|note| note.code == "unlisted-names") {
            verdict.reports.extend(runners.unlisted_calls(repository, &migration(source, project, &plan)));
        }
        Ok((plan, verdict))
    };
    request.options.keep_listing_order = runners.rely_on_order(repository, source);
    let (plan, verdict) = judged(&request.options)?;
    // Only the floor of a plan shows whether tox will provision, and so lose its plugins.
    if verdict.plugins.is_empty() {
        return Ok((plan, verdict));
    }
    request.options.plugins = verdict.plugins;
    judged(&request.options)
}

/// Asked if the repository shows a reason, and listed if it was answered.
fn target_question(request: &Request, verdict: &Verdict) -> Option<Question> {
    let answer = request.target_answer.map(|answer| answer.choice.clone());
    let older = answer.as_ref().and_then(|answer| answer.parse::<Release>().ok()).or(verdict.target);
    let older = older.filter(|_| answer.is_some() || !request.has_target)?;
    let why = format!("A pin, or the Python that CI runs tox on, holds this project to tox {older}.");
    let mut question = Question::new(QuestionKind::TargetTox, "", why)
        .choice(LATEST, "write the shortest TOML; the project then has to move to a newer tox")
        .choice(older.to_string(), format!("write only what tox {older} reads, which is longer and as exact"));
    question.answer = answer;
    Some(question)
}
