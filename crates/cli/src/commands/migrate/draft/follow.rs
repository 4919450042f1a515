//! Adds to a draft what its plan means for the rest of the repository, and the questions about that.

use std::collections::BTreeMap;

use toxfmt_convert::{Action, Answers, Question, QuestionKind};
use toxfmt_repository::Edit;

use super::{Draft, backup_of, migration, source_in};
use crate::commands::migrate::project::Project;
use crate::failure::Failure;
use crate::mentions::{Decisions, Offer, Search, ignored_file};
use crate::survey::{Checkout, Location, Surveys};

const REPORT: &str = "report";
const APPLY: &str = "apply";

impl Draft {
    /// The `extra` edits are made in any case.
    pub(super) fn follow(
        &mut self,
        project: &Project,
        (location, checkout, surveys): (&Location, &Checkout, &Surveys),
        answers: &Answers,
        extra: BTreeMap<String, Vec<Edit>>,
    ) -> Result<(), Failure> {
        let source = source_in(location, project);
        let migration = migration(&source, project, &self.plan);
        let search = Search::new(location, checkout, surveys, &migration);
        let answered =
            |question| answers.apply(question).map_err(|error| Failure::from_convert(&error, &project.source));

        let question = answered(mentions_question(project))?;
        let only_reports = question.chosen() == REPORT;
        let in_source = if only_reports { "mention" } else { "mention-updated" };
        let has_mentions = search.has_edits() || self.plan.notes.iter().any(|note| note.code == in_source);
        // Whoever wants no other file changed is not asked about each.
        let offers = if only_reports { Vec::new() } else { search.offers() };
        let offered = offers.iter().map(|offer| answered(suggestion_question(offer))).collect::<Result<Vec<_>, _>>()?;
        let accepted = offered.iter().filter(|it| it.chosen() == APPLY).map(|it| it.subject.clone()).collect();

        let written = self.plan.changes.iter().filter_map(|change| match &change.action {
            Action::Create(text) | Action::Replace(text) => Some((location.file(&change.file), text.clone())),
            Action::CopyOf(_) | Action::RenameTo(_) | Action::Delete => None,
        });
        let mut followed =
            search.follow(&written.collect::<BTreeMap<_, _>>(), Decisions { only_reports, accepted, extra });
        self.messages.extend(project.shared_files(&self.plan));
        self.messages.append(&mut followed.messages);

        let plan = &mut self.plan;
        for change in &mut plan.changes {
            let (Action::Create(text) | Action::Replace(text)) = &mut change.action else { continue };
            let Some(new) = followed.replanned.remove(&location.file(&change.file)) else { continue };
            if change.file == plan.target {
                plan.toml.clone_from(&new);
            }
            *text = new;
            change.purpose += &format!(", mentions of {}", project.input().name);
        }
        let before_last = plan.questions.iter().take_while(|question| question.kind != QuestionKind::Original).count();
        plan.questions.splice(before_last..before_last, has_mentions.then_some(question).into_iter().chain(offered));
        if !only_reports {
            self.hidden_backups = location.exclusion(plan.changes.iter().filter_map(backup_of));
        }
        let created = self.plan.changes.iter().filter(|change| matches!(change.action, Action::Create(_)));
        self.messages.extend(created.filter_map(|change| ignored_file(location, &change.file, &followed.files)));
        (self.edits, self.links, self.offers) = (followed.files, followed.links, offers);
        (self.mentions, self.left_alone) = (followed.mentions, followed.left_alone);
        Ok(())
    }
}

/// Whether files that name the source may be changed.
pub(super) fn may_edit(project: &Project, answers: &Answers) -> bool {
    answers.apply(mentions_question(project)).is_ok_and(|question| question.chosen() != REPORT)
}

fn mentions_question(project: &Project) -> Question {
    let why = format!("What names {} or its sections has to follow it to the new files.", project.input().name);
    Question::new(QuestionKind::Mentions, "", why)
        .choice("update", "edit those places in the same step")
        .choice(REPORT, "list them, and change none")
}

fn suggestion_question(offer: &Offer) -> Question {
    Question::new(QuestionKind::Suggestion, &offer.subject, &offer.message.text)
        .choice("leave", "leave it as it is, and report it")
        .choice(APPLY, "make the suggested edit")
}
