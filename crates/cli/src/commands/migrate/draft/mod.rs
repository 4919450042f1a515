//! A whole migration: the plan for the project's folder, and what it means for the rest of the repository.

mod follow;

use toxfmt_convert::{Action, Change, Options, Plan, QuestionKind};
use toxfmt_format::Settings;
use toxfmt_repository::{Migration, Moved};
use toxfmt_tools::names::SourceName;

use super::project::Project;
use super::tox_plan::{self, Account, Chooser, Chosen, Wish};
use crate::failure::Failure;
pub(super) use crate::mentions::{FileEdit, Mention};
use crate::mentions::{LeftAlone, LinkEdit, Offer};
use crate::message::Message;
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
    pub(super) account: Account,
}

pub(super) struct Request<'a> {
    pub(super) options: Options,
    pub(super) settings: &'a Settings,
    pub(super) wish: Wish,
}

#[derive(Clone, Copy)]
pub(super) enum Step<'a> {
    Planned(&'a Change),
    Edit(&'a FileEdit),
    Link(&'a LinkEdit),
}

impl Draft {
    pub(super) fn new(project: &Project, request: Request, surveys: &Surveys) -> Result<Self, Failure> {
        let Request { options, settings, wish } = &request;
        let Some(location) = &project.location else {
            return Ok(Self::of(project, tox_plan::alone(project, options, settings, wish)?));
        };
        let checkout = surveys.of(location);
        // Once there is a backup, the calls that named its original name the target.
        let is_backup = SourceName(project.input().name).is_backup();
        let called =
            if is_backup { location.file(&project.target_file(options)) } else { source_in(location, project) };
        let chooser = Chooser::new(project, (location, &checkout.repository, &called), options, settings);
        let may_edit = follow::may_edit(project, &options.answers);
        let Chosen { mut plan, edits, question, notes, account } = chooser.choose(wish, may_edit)?;
        let before_last = plan.questions.iter().take_while(|question| question.kind != QuestionKind::Original).count();
        plan.questions.splice(before_last..before_last, question);

        let mut draft = Self { account, ..Self::of(project, plan) };
        draft.follow(project, (location, &checkout, surveys), &options.answers, edits)?;
        draft.messages.extend(notes);
        Ok(draft)
    }

    fn of(project: &Project, plan: Plan) -> Self {
        let mut messages = project.source.ini_warnings();
        messages.extend(plan.notes.iter().map(|note| project.source.note(note)));
        let (edits, mentions, links, offers, left_alone) = Default::default();
        Self {
            plan,
            edits,
            mentions,
            links,
            offers,
            left_alone,
            hidden_backups: None,
            messages,
            account: Account::default(),
        }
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
    location.file(SourceName(project.input().name).original())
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
