//! Which tox to write for, and what else it takes for every call of tox to read the result.

mod account;

use std::collections::BTreeMap;

use toxfmt_convert::{Configuration, Control, Options, Plan, Question, QuestionKind, Release, Remedy};
use toxfmt_format::Settings;
use toxfmt_repository::fit::{Demands, Effect, Fit, Limit, Means, Setups};
use toxfmt_repository::{Edit, Repository};
use toxfmt_tox::since;

pub(super) use self::account::{Account, Verdict};
use super::answers::{AUTO, ToxChoice};
use super::project::Project;
use crate::failure::Failure;
use crate::message::Message;
use crate::settings::LATEST;
use crate::survey::Location;

const ALL_MEANS: Means = Means { lifts_pins: true, names_the_file: true };

/// What the user has said about the tox to write for.
#[derive(Debug, Clone, Default)]
pub(super) struct Wish {
    /// From a flag, an answer or a setting.
    pub(super) target: Option<ToxChoice>,
    /// The words of the answer, if it is from one.
    pub(super) answer: Option<String>,
}

/// A plan for the project's folder, with what it takes outside that.
pub(super) struct Chosen {
    pub(super) plan: Plan,
    /// To pins and calls, by file.
    pub(super) edits: BTreeMap<String, Vec<Edit>>,
    pub(super) question: Option<Question>,
    /// One for each tox that cannot run the result.
    pub(super) notes: Vec<Message>,
    pub(super) account: Account,
}

/// Plans for a project whose repository is not looked at.
pub(super) fn alone(project: &Project, options: &Options, settings: &Settings, wish: &Wish) -> Result<Plan, Failure> {
    let mut plan = plan_for(wish.target.and_then(ToxChoice::release), project, options, settings)?;
    plan.questions
        .extend(wish.answer.is_some().then(|| question(wish, "A tox to write for was named.".to_owned(), None)));
    Ok(plan)
}

pub(super) struct Chooser<'a> {
    project: &'a Project,
    location: &'a Location,
    repository: &'a Repository,
    setups: Setups<'a>,
    options: Options,
    settings: &'a Settings,
}

/// One way to migrate.
struct Attempt {
    plan: Plan,
    target: Option<Release>,
    fit: Fit,
    can_provision: bool,
    /// What forced the target, if toxfmt chose it.
    reason: Option<Limit>,
    /// A target that would have served more calls, and why there is no result for it.
    refused: Option<(Release, Failure)>,
}

impl<'a> Chooser<'a> {
    /// `source` is the project's configuration, as `repository` knows it.
    pub(super) fn new(
        project: &'a Project,
        (location, repository, source): (&'a Location, &'a Repository, &'a str),
        options: &Options,
        settings: &'a Settings,
    ) -> Self {
        let setups = Setups::of(repository, source, project.source.text());
        let (selection, mut options) = (setups.selection(), options.clone());
        options.keep_listing_order = selection.relies_on_order;
        options.called_environments = selection.environments;
        options.called_labels = selection.labels;
        options.callers_variables = selection.variables;
        Self { project, location, repository, setups, options, settings }
    }

    /// Unless it `may_edit` other files, toxfmt takes its own plan only when it is asked to.
    pub(super) fn choose(&self, wish: &Wish, may_edit: bool) -> Result<Chosen, Failure> {
        let default = if may_edit { ToxChoice::Auto } else { ToxChoice::Latest };
        let (mut taken, own) = match wish.target.unwrap_or(default) {
            ToxChoice::Auto => (self.automatic()?, None),
            named => {
                let taken = self.explicit(named.release(), may_edit)?;
                let own = (!taken.fit.troubles.is_empty()).then(|| self.automatic().ok()).flatten();
                (taken, own)
            }
        };
        let better = own.filter(|own| own.fit.troubles.len() < taken.fit.troubles.len());
        let alternative = better.as_ref().map(|own| (self.flag_for(own, may_edit), &own.fit));
        let is_asked = wish.target.is_none() && (taken.changes_something() || better.is_some());
        let question = (is_asked || wish.answer.is_some()).then(|| {
            let why = self
                .setups
                .strictest()
                .map(|limit| format!("{limit}; that tox has to read the result."))
                .unwrap_or_default();
            let mut question = question(wish, why, self.without_lifts(better.as_ref().unwrap_or(&taken)));
            // The first choice is the default.
            question.choices.swap(0, usize::from(!may_edit));
            question
        });

        if self.setups.are_known() {
            // They warn of releases that the project might run, and here it is known which ones it does.
            taken.plan.notes.retain(|note| note.code != PROVISIONING);
        }
        let (notes, account) = self.account(&taken, alternative);
        let mut edits = BTreeMap::<_, Vec<_>>::new();
        for change in taken.fit.changes {
            edits.entry(change.place.file.to_string()).or_default().push(change.edit);
        }
        Ok(Chosen { plan: taken.plan, edits, question, notes, account })
    }

    /// The newest tox gives the most readable TOML, so a target is taken only for what no edit can overcome.
    fn automatic(&self) -> Result<Attempt, Failure> {
        let latest = self.attempt(None, ALL_MEANS, true)?;
        let mut refused = None;
        for limit in self.setups.targets(&latest.demands()) {
            let release = limit.newest();
            match self.attempt(Some(release), ALL_MEANS, true) {
                Ok(older) if older.demands().floor <= release => {
                    return Ok(Attempt { reason: Some(limit.clone()), refused, ..older });
                }
                // The file's name sets this floor, and no target lowers it.
                Ok(_) => {}
                Err(failure) => refused = Some((release, failure)),
            }
        }
        Ok(Attempt { refused, ..latest })
    }

    /// No pin is lifted. Only a target that itself stops at setup.cfg gets its calls past that.
    fn explicit(&self, target: Option<Release>, may_edit: bool) -> Result<Attempt, Failure> {
        let is_stopped = target.is_some_and(Release::stops_at_setup_cfg);
        let means = Means { lifts_pins: false, names_the_file: may_edit && is_stopped };
        if is_stopped && self.runs_a_tox_up_to(Release::STOP_AT_SETUP_CFG.1) {
            let attempt = self.attempt(target, means, true)?;
            if attempt.fit.troubles.iter().all(|trouble| trouble.effect != Effect::StopsAtSetupCfg) {
                return Ok(attempt);
            }
        }
        self.attempt(target, means, false)
    }

    fn attempt(&self, target: Option<Release>, means: Means, gets_past_setup_cfg: bool) -> Result<Attempt, Failure> {
        let mut options = self.options.clone();
        options.gets_past_setup_cfg = gets_past_setup_cfg;
        let judged = |options: &Options| {
            let plan = plan_for(target, self.project, options, self.settings)?;
            // An old tox does not get as far as `requires` in a file that it takes for INI, or if it fails before.
            let can_provision = Configuration::FILES.contains(&plan.target.as_str())
                && plan.notes.iter().all(|note| note.code != PROVISIONING)
                && target.is_none_or(|release| release < since::PRODUCT);
            let mut attempt = Attempt { plan, target, can_provision, fit: Fit::default(), reason: None, refused: None };
            attempt.fit = self.setups.fit(&attempt.demands(), means);
            Ok(attempt)
        };
        let attempt = judged(&options)?;
        // Only the floor of a plan shows whether tox will provision, and so lose its plugins.
        if attempt.fit.plugins.is_empty() {
            return Ok(attempt);
        }
        options.plugins = attempt.fit.plugins;
        judged(&options)
    }

    fn runs_a_tox_up_to(&self, release: Release) -> bool {
        self.setups.strictest().is_some_and(|limit| limit.newest() <= release)
    }

    /// The value of `--target-tox` that does as well as toxfmt's `own` plan: its release, if that alone does.
    fn flag_for(&self, own: &Attempt, may_edit: bool) -> ToxChoice {
        let is_enough = |release: &Release| {
            self.explicit(Some(*release), may_edit).is_ok_and(|it| it.fit.troubles.len() <= own.fit.troubles.len())
        };
        own.target.filter(is_enough).map_or(ToxChoice::Auto, ToxChoice::Release)
    }

    /// The release to write for, for someone who would rather not have the pins and calls that `own` edits changed.
    fn without_lifts(&self, own: &Attempt) -> Option<Release> {
        let release = self.setups.strictest()?.newest();
        let is_other = own.fit.changes.iter().any(|change| change.lifts_a_pin());
        (is_other && self.explicit(Some(release), true).is_ok_and(|it| it.fit.troubles.is_empty())).then_some(release)
    }
}

/// The code of the notes on releases that stop before they can install a newer tox.
const PROVISIONING: &str = "provisioning";

impl Attempt {
    fn demands(&self) -> Demands<'_> {
        Demands {
            file: &self.plan.target,
            toml: &self.plan.toml,
            floor: self.plan.min_tox.parse().unwrap_or(Release::NEWEST),
            gap: self.plan.unreadable_by.clone(),
            target: self.target,
            can_provision: self.can_provision,
        }
    }

    fn changes_something(&self) -> bool {
        self.reason.is_some() || !self.fit.changes.is_empty()
    }
}

/// A refusal names the first release that reads one construct, which another construct may be too new for. So the
/// advice is tried first, and followed until it holds.
fn plan_for(
    target: Option<Release>,
    project: &Project,
    options: &Options,
    settings: &Settings,
) -> Result<Plan, Failure> {
    let plan = |target| {
        let mut options = options.clone();
        options.target_tox = target;
        project.plan(&options, settings)
    };
    let advised = |error: &toxfmt_convert::Error| match error.advice.control() {
        Some(Control::TargetTox(release)) => release.parse::<Release>().ok(),
        _ => None,
    };
    plan(target).map_err(|mut error| {
        let first = advised(&error);
        let (mut next, mut tried) = (first, Vec::from_iter(target));
        while let Some(release) = next {
            let Err(again) = plan(Some(release)) else { break };
            tried.push(release);
            next = advised(&again).filter(|release| !tried.contains(release));
        }
        if next != first {
            let control = Control::TargetTox(next.map_or(LATEST.to_owned(), |release| release.to_string()));
            *error.advice = Remedy::WithControl { before: String::new(), control, after: String::new() };
        }
        Failure::from_convert(&error, &project.source)
    })
}

fn question(wish: &Wish, why: String, release: Option<Release>) -> Question {
    let mut question = Question::new(QuestionKind::TargetTox, "", why)
        .choice(AUTO, "do the least that lets every call of tox read the result")
        .choice(LATEST, "write the shortest TOML; the project then has to move to a newer tox");
    if let Some(release) = wish.target.and_then(ToxChoice::release).or(release) {
        question =
            question.choice(release.to_string(), format!("lift no pin, and write only what tox {release} reads"));
    }
    question.answer.clone_from(&wish.answer);
    question
}
