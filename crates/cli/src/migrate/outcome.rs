//! What became of one configuration.

use serde::Serialize;
use toxfmt_convert::Question;

use super::preview;
use super::project::Planned;
use crate::failure::{Exit, Failure};
use crate::report::{Level, Message, Reporter};

pub(super) struct Outcome {
    pub(super) name: String,
    pub(super) status: Status,
    pub(super) planned: Option<Planned>,
    pub(super) failure: Option<Failure>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Status {
    Migrated,
    /// `--dry-run`.
    Planned,
    /// `--stdout`.
    Printed,
    Cancelled,
    Failed,
}

impl Outcome {
    pub(super) fn new(name: String, planned: Result<Planned, Failure>) -> Self {
        match planned {
            Ok(planned) => Self { name, status: Status::Planned, planned: Some(planned), failure: None },
            Err(failure) => Self { name, status: Status::Failed, planned: None, failure: Some(failure) },
        }
    }

    pub(super) fn fail(&mut self, failure: Failure) {
        (self.status, self.failure) = (Status::Failed, Some(failure));
    }

    pub(super) fn questions(&self) -> &[Question] {
        self.planned.as_ref().map_or(&[], |planned| &planned.plan.questions)
    }

    pub(super) fn messages(&self) -> &[Message] {
        self.planned.as_ref().map_or(&[], |planned| &planned.messages)
    }

    pub(super) fn count(&self, level: Level) -> usize {
        self.messages().iter().filter(|message| message.level == level).count()
    }

    pub(super) fn exit(&self, strict: bool) -> Exit {
        match &self.failure {
            Some(failure) => failure.kind.exit(),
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
            self.messages().iter().for_each(|message| reporter.message(message));
        }
    }

    pub(super) fn report_result(&mut self, reporter: &Reporter) {
        let printed = match self.planned.as_ref().filter(|_| !reporter.is_json()) {
            Some(planned) if self.status == Status::Printed => reporter.print(&planned.plan.toml),
            Some(planned) if self.status == Status::Planned => {
                reporter.print(&preview::changes(&planned.project, &planned.plan, reporter.stdout_color()))
            }
            _ => Ok(()),
        };
        if let Err(failure) = printed {
            self.fail(failure);
        }
        if let Some(failure) = &self.failure {
            reporter.failure(failure);
        }
    }
}
