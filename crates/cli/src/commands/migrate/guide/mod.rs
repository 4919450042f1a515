//! `--interactive`: asks every open question, shows the result, and writes only after one last yes.

mod excerpt;
mod explain;
mod suggestion;
mod terminal;

use toxfmt_convert::{Question, QuestionKind};

use self::explain::Trial;
use self::terminal::{Stop, Terminal};
use super::answers::{self, Answer};
use super::draft::Draft;
use super::inputs::Input;
use super::job::Job;
use super::outcome::{Outcome, Status};
use super::preview;
use super::project::Project;
use crate::failure::Failure;
use crate::mentions::Offer;
use crate::quoting;
use crate::report::{Reporter, count, escape};

/// The item that stands for typing an answer.
const OWN_WORDS: &str = "other words";

pub(super) struct Guide {
    terminal: Terminal,
    /// Those of the command line, then those given here. They hold for every project of the run.
    answers: Vec<Answer>,
}

impl Guide {
    pub(super) fn new(reporter: &Reporter) -> Result<Self, Failure> {
        Ok(Self { terminal: Terminal::open(reporter)?, answers: Vec::new() })
    }

    pub(super) fn run(mut self, job: &Job, inputs: Vec<Input>) -> Result<Vec<Outcome>, Failure> {
        self.answers.clone_from(&job.args.answers);
        let mut outcomes: Vec<_> = inputs.into_iter().map(|input| job.prepare(input, &self.answers)).collect();
        let stop = self.decide(job, &mut outcomes).err();
        for outcome in &mut outcomes {
            match stop {
                None => job.carry_out(outcome),
                Some(_) if outcome.pending().is_some() => outcome.status = Status::Cancelled,
                Some(_) => {}
            }
            outcome.report_result(job.reporter);
        }
        match stop {
            None => self.print_flags(job),
            Some(stop) => self.terminal.close(stop)?,
        }
        Ok(outcomes)
    }

    fn decide(&mut self, job: &Job, outcomes: &mut [Outcome]) -> Result<(), Stop> {
        for planned in outcomes.iter().filter_map(|outcome| outcome.planned.as_ref()) {
            self.interview(job, &planned.project)?;
        }
        self.answers = answers::generalise(&self.answers, job.args.answers.len());
        let writes = job.args.writes();
        let mut changes = 0;
        for outcome in outcomes {
            // Planned again with all the answers, so that the printed flags give exactly this result.
            if let Some(planned) = outcome.planned.take() {
                *outcome = Outcome::new(outcome.name.clone(), job.plan(planned.project, &self.answers));
            }
            if job.args.verify {
                self.terminal.say(&format!("Asking tox about {}...", escape(&outcome.name)));
                job.verify(outcome, false);
                self.terminal.check_interrupt()?;
            }
            if let Some(planned) = outcome.pending().filter(|_| writes) {
                self.terminal.say(&preview::changes(&planned.project, &planned.draft, self.terminal.color));
                changes += planned.draft.steps(&planned.project).len();
            }
            job.record(outcome);
            outcome.report_notes(job.reporter);
        }
        if changes > 0 && !self.terminal.confirm(&format!("Make {}?", these(changes, "change")), true)? {
            return Err(Stop::Declined);
        }
        Ok(())
    }

    /// Plans again after each answer, since an answer can raise other questions or settle them.
    fn interview(&mut self, job: &Job, project: &Project) -> Result<(), Stop> {
        let mut asked = Vec::new();
        // A failure is reported when the final plan is made.
        while let Ok(Draft { plan, offers, .. }) = self.plan(job, project, None) {
            let is_open = |question: &&Question| {
                question.answer.is_none()
                    && (question.choices.len() > 1 || question.takes_text)
                    && !asked.contains(&(question.kind, question.subject.clone()))
            };
            let open: Vec<_> = plan.questions.iter().filter(is_open).collect();
            let Some((question, others)) = open.split_first() else { break };
            // Keeping a backup is no ambiguity, so by itself it is not worth a question.
            if asked.is_empty() && question.kind == QuestionKind::Original {
                break;
            }
            let progress = (asked.len() + 1, asked.len() + open.len());
            let is_asked =
                |offer: &&Offer| question.kind == QuestionKind::Suggestion && offer.subject == question.subject;
            let choice = match offers.iter().find(is_asked) {
                Some(offer) => suggestion::ask(question, offer, progress, &self.terminal)?,
                None => self.ask(job, project, question, progress)?,
            };
            asked.push((question.kind, question.subject.clone()));
            self.answer(question, &choice, others)?;
            self.terminal.say("");
        }
        Ok(())
    }

    fn plan(&self, job: &Job, project: &Project, trial: Option<Answer>) -> Result<Draft, Failure> {
        let answers: Vec<_> = self.answers.iter().cloned().chain(trial).collect();
        job.draft(project, &answers)
    }

    fn ask(&self, job: &Job, project: &Project, question: &Question, progress: (usize, usize)) -> Result<String, Stop> {
        let try_choice = |choice: &str| self.plan(job, project, Some(Answer::to(question, choice)));
        let offered = question.choices.iter().map(|choice| Trial {
            name: &choice.name,
            description: &choice.description,
            draft: try_choice(&choice.name),
        });
        let mut trials: Vec<_> = offered.collect();
        let names: Vec<_> = trials.iter().filter(|trial| trial.draft.is_ok()).map(|trial| trial.name).collect();
        if question.takes_text {
            trials.push(Trial { name: OWN_WORDS, description: "type the words to use", draft: try_choice("WORDS") });
        }
        self.terminal.say(&explain::question(project, question, progress, &trials, &self.terminal));

        let items = names.iter().copied().chain(question.takes_text.then_some(OWN_WORDS));
        if let Some(name) = names.get(self.terminal.select("Choose", items)?) {
            return Ok((*name).to_owned());
        }
        loop {
            let words = self.terminal.read_line("Words")?;
            match try_choice(&words) {
                Ok(_) => return Ok(words),
                Err(failure) => self.terminal.say(&escape(&failure.message.text)),
            }
        }
    }

    /// Records the choice, and offers it for the `others` of its kind.
    fn answer(&mut self, question: &Question, choice: &str, others: &[&Question]) -> Result<(), Stop> {
        let offers = |question: &Question| question.choices.iter().any(|offered| offered.name == choice);
        let peers: Vec<_> = others.iter().copied().filter(|other| other.kind == question.kind).collect();
        let alike = peers.iter().filter(|peer| offers(peer)).count();
        let more = |number| count(number, &format!("more {} question", question.kind.name()));
        let mut answers = vec![Answer::to(question, choice)];
        if alike < peers.len() && choice == question.chosen() {
            // Each tool has files of its own, so "the same" can only mean the recommended one.
            if self.terminal.confirm(&format!("Take the default for {}?", more(peers.len())), false)? {
                answers.extend(peers.iter().map(|peer| Answer::to(peer, peer.chosen())));
            }
        } else if alike > 0 && self.terminal.confirm(&format!("Same answer for {}?", more(alike)), false)? {
            answers[0].subject = None;
        }
        self.answers.extend(answers);
        Ok(())
    }

    fn print_flags(&self, job: &Job) {
        if self.answers.len() > job.args.answers.len() {
            let flag = |answer: &Answer| format!("  --answer {}", quoting::command([escape(&answer.to_string())]));
            let flags: Vec<_> = self.answers.iter().map(flag).collect();
            let flags = flags.join(&format!(" {}\n", quoting::line_continuation()));
            self.terminal.say(&format!("To repeat these decisions without prompts, pass:\n{flags}\n"));
        }
    }
}

fn these(number: usize, noun: &str) -> String {
    if number == 1 { format!("this {noun}") } else { format!("these {}", count(number, noun)) }
}
