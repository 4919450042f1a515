//! What became of one configuration.

use serde::Serialize;
use toxfmt_convert::{Question, QuestionKind};

use super::answers::Answer;
use super::draft::{FEWER_FILES, Planned};
use super::preview;
use crate::comparison::{self, Report};
use crate::failure::{Exit, Failure};
use crate::message::{Level, Message, Place};
use crate::report::Reporter;

pub(super) struct Outcome {
    pub(super) name: String,
    pub(super) status: Status,
    pub(super) planned: Option<Planned>,
    pub(super) verification: Option<Report>,
    pub(super) failure: Option<Failure>,
    /// Whether `--undo` can take it back.
    pub(super) can_be_undone: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Status {
    Migrated,
    /// Nothing is written yet, or with `--dry-run` at all.
    Planned,
    /// `--stdout`.
    Printed,
    /// `--verify` found a difference that has no review mark.
    Differs,
    Cancelled,
    Failed,
}

impl Outcome {
    pub(super) fn new(name: String, planned: Result<Planned, Failure>) -> Self {
        let status = if planned.is_ok() { Status::Planned } else { Status::Failed };
        let (planned, failure) = planned.map_or_else(|failure| (None, Some(failure)), |planned| (Some(planned), None));
        Self { name, status, planned, verification: None, failure, can_be_undone: false }
    }

    /// The plan, while nothing stands against carrying it out.
    pub(super) fn pending(&self) -> Option<&Planned> {
        self.planned.as_ref().filter(|_| self.status == Status::Planned)
    }

    pub(super) fn fail(&mut self, failure: Failure) {
        (self.status, self.failure) = (Status::Failed, Some(failure));
    }

    pub(super) fn questions(&self) -> &[Question] {
        self.planned.as_ref().map_or(&[], |planned| &planned.draft.plan.questions)
    }

    pub(super) fn messages(&self) -> &[Message] {
        self.planned.as_ref().map_or(&[], |planned| &planned.draft.messages)
    }

    pub(super) fn count(&self, level: Level) -> usize {
        self.messages().iter().filter(|message| message.level == level).count()
    }

    pub(super) fn exit(&self, strict: bool) -> Exit {
        match &self.failure {
            Some(failure) => failure.kind.exit(),
            None if self.status == Status::Differs => Exit::Findings,
            None if strict && self.count(Level::Review) > 0 => Exit::Findings,
            None => Exit::Done,
        }
    }

    pub(super) fn report(&mut self, reporter: &Reporter) {
        self.report_notes(reporter);
        self.report_result(reporter);
    }

    /// JSON output has the notes in its one document.
    pub(super) fn report_notes(&self, reporter: &Reporter) {
        if !reporter.is_json() {
            // The summary has that one.
            self.messages()
                .iter()
                .filter(|message| message.code != FEWER_FILES)
                .for_each(|message| reporter.message(message));
        }
        if let Some(report) = &self.verification {
            reporter.summary(&comparison::text(report, reporter.stderr_color()));
        }
    }

    pub(super) fn report_result(&mut self, reporter: &Reporter) {
        let printed = match self.planned.as_ref().filter(|_| !reporter.is_json() && !reporter.is_markdown()) {
            Some(planned) if self.status == Status::Printed => reporter.print(&planned.draft.plan.toml),
            Some(planned) if self.status == Status::Planned => {
                reporter.print(&preview::changes(&planned.project, &planned.draft, reporter.stdout_color()))
            }
            _ => Ok(()),
        };
        if let Err(failure) = printed {
            self.fail(failure);
        }
        if let Some(failure) = &self.failure {
            reporter.failure(failure);
        } else if self.status == Status::Differs {
            reporter.message(&self.difference());
        }
    }

    fn difference(&self) -> Message {
        let changes_behaviour = |question: &&Question| match question.kind {
            QuestionKind::Target
            | QuestionKind::ForeignSection
            | QuestionKind::Original
            | QuestionKind::Mentions
            | QuestionKind::Suggestion => false,
            QuestionKind::Tox3Key => question.chosen() == "upgrade",
            _ => question.answer.is_some(),
        };
        let decisions = self.questions().iter().filter(changes_behaviour);
        let decisions: Vec<_> = decisions.map(|question| Answer::to(question, question.chosen()).to_string()).collect();
        let differences = self.verification.iter().flat_map(|report| &report.differences);
        let is_in_calls = differences.filter(|it| !it.marked_for_review).all(|it| !it.lines.is_empty());
        let remedy = if is_in_calls {
            "migrate without --verify, then mend the lines that are named above".to_owned()
        } else if decisions.is_empty() {
            "this is a bug in toxfmt: please report it with the input".to_owned()
        } else {
            format!("if it comes from {}, and you want that, leave out --verify", decisions.join(" or "))
        };
        let text = format!("{} is not migrated: a difference has no review mark", self.name);
        Message::new(Level::Error, "differs", text).with_remedy(remedy).at(Place::file(&self.name))
    }
}
