//! What was chosen and why, and what is left to mend, for the summary and for JSON.

use std::collections::HashSet;

use serde::Serialize;
use toxfmt_convert::Release;
use toxfmt_repository::facts::Place;
use toxfmt_repository::fit::{Change, Demands, Effect, Fit, Mend, Purpose, Trouble};

use super::{Attempt, Chooser};
use crate::commands::migrate::answers::ToxChoice;
use crate::message::{self, Level, Message, display_path};
use crate::quoting;
use crate::source::Source;

#[derive(Default, Serialize)]
pub(crate) struct Account {
    /// The release that the TOML is written for, if not the newest.
    target_tox: Option<String>,
    pub(crate) verdict: Verdict,
    /// Each thing that was done for the sake of some tox, at the line that calls for it.
    pub(crate) steps: Vec<Message>,
    /// Each thing that a person has to do before a commit, at its line.
    pub(crate) mends: Vec<Message>,
    /// The line that holds tox back most.
    #[serde(skip)]
    pub(crate) cause: Option<message::Place>,
    /// Why no target helps.
    #[serde(skip)]
    pub(crate) refusal: Option<Message>,
    /// A value of `--target-tox` that leaves less to mend.
    #[serde(skip)]
    pub(crate) alternative: Option<ToxChoice>,
    /// Whether a job of CI is known to be among what fails.
    #[serde(skip)]
    pub(crate) is_about_ci: bool,
    /// Whether the project runs a tox that is no later than those that stop at setup.cfg.
    #[serde(skip)]
    pub(crate) is_near_the_gap: bool,
}

/// What the project's tox does with the result.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Verdict {
    #[default]
    Runs,
    Fails,
    /// It may also fail.
    PassesUntested,
}

impl Account {
    const LIFTED_PIN: &str = "lifted-pin";
    const NAMED_FILE: &str = "named-file";

    /// How many pins and how many calls are edited in the file that messages call `name`.
    pub(crate) fn edits_in(&self, name: &str) -> [usize; 2] {
        let steps = || self.steps.iter().filter(|step| step.place.as_ref().is_some_and(|place| place.file == name));
        [Self::LIFTED_PIN, Self::NAMED_FILE].map(|code| steps().filter(|step| step.code == code).count())
    }
}

impl Chooser<'_> {
    /// The review notes, and the account. `alternative` is a flag that does better, and how well.
    pub(super) fn account(&self, taken: &Attempt, alternative: Option<(ToxChoice, &Fit)>) -> (Vec<Message>, Account) {
        let demands = taken.demands();
        let note = |(trouble, report): (&Trouble, toxfmt_repository::Report)| {
            let cure = alternative.filter(|(_, fit)| fit.troubles.iter().all(|other| other.limit != trouble.limit));
            let or_else = cure.map(|(flag, _)| format!("; or migrate with `--target-tox {flag}`")).unwrap_or_default();
            let note = Message::new(Level::Review, report.code, report.message);
            note.with_remedy(report.remedy + &or_else).at(self.place(trouble.limit.place()))
        };
        let target = taken.reason.iter().map(|limit| {
            let text = format!("{limit}, so the TOML is written for that release");
            Message::new(Level::Info, "chosen-target", text).at(self.place(limit.place()))
        });
        let blocking: Vec<_> = taken.fit.troubles.iter().filter(|trouble| !trouble.can_wait).collect();
        let verdict = |trouble: &&Trouble| match trouble.effect {
            Effect::IgnoresToml => Verdict::PassesUntested,
            _ => Verdict::Fails,
        };
        // A call that is to get its tox through uvx no longer uses its pin, and its old Python could not install a lifted one.
        let moves = |trouble: &Trouble| matches!(trouble.mend, Mend::NewerPython { .. });
        let moved: HashSet<_> = blocking.iter().filter(|trouble| moves(trouble)).map(|trouble| &trouble.call).collect();
        let needed = blocking.iter().filter(|trouble| moves(trouble) || !moved.contains(&trouble.call));
        let mut mends: Vec<_> = needed.map(|trouble| (trouble, self.mend(trouble, demands.file))).collect();
        // A lock can follow only when the pins that it is made from allow that.
        mends.sort_by_key(|(trouble, _)| matches!(trouble.mend, Mend::Run { .. } | Mend::Regenerate));
        let refusal = taken.refused.as_ref().map(|(release, failure)| Message {
            text: format!("it cannot be written for tox {release}: {}", failure.message.text),
            ..*failure.message.clone()
        });
        let last_of_gap = Release::STOP_AT_SETUP_CFG.1;
        let account = Account {
            target_tox: taken.target.map(|release| release.to_string()),
            verdict: blocking.iter().map(verdict).max().unwrap_or_default(),
            steps: target.chain(taken.fit.changes.iter().map(|change| self.step(change, &demands))).collect(),
            mends: mends.into_iter().map(|(_, mend)| mend).collect(),
            cause: self.setups.strictest().map(|limit| self.place(limit.place())),
            refusal,
            alternative: alternative.map(|(flag, _)| flag),
            is_about_ci: blocking.iter().any(|trouble| trouble.is_in_ci),
            is_near_the_gap: self.runs_a_tox_up_to(last_of_gap) || taken.target.is_some_and(|it| it <= last_of_gap),
        };
        (taken.fit.reports(&demands).into_iter().map(note).collect(), account)
    }

    fn step(&self, change: &Change, demands: &Demands) -> Message {
        let (code, text) = match &change.purpose {
            Purpose::LiftPin { written, effect, to } => {
                (Account::LIFTED_PIN, format!("{written} {}, so the pin is lifted to {to}", effect.predicate(demands)))
            }
            Purpose::NameFile { tox } => (
                Account::NAMED_FILE,
                format!("tox {tox} stops at setup.cfg, so this call gets `{}`", change.edit.text.trim()),
            ),
        };
        Message::new(Level::Info, code, text).at(self.place(&change.place))
    }

    fn mend(&self, trouble: &Trouble, file: &str) -> Message {
        let needed = trouble.needed;
        let text = match &trouble.mend {
            Mend::WriteLine { line, with_dependencies: false } => format!("write `{line}`"),
            Mend::WriteLine { line, .. } => {
                format!("write `{line}`, and lift the pins of virtualenv and tox's other dependencies")
            }
            Mend::LiftPin => format!("lift the pin to `tox>={needed}`"),
            Mend::Run { words, folder } => {
                let folder = display_path(&self.location.path(folder));
                let place = if folder.is_empty() { String::new() } else { format!(" in {folder}") };
                format!("run `{}`{place}", quoting::command(words))
            }
            Mend::Regenerate => format!("have this file made again, with `tox>={needed}`"),
            Mend::DropPython((major, minor)) => {
                format!("take Python {major}.{minor} out of this job: no tox that runs on it reads TOML")
            }
            Mend::NewerPython { tested: (major, minor), host, plugins } => {
                let with: String = plugins.iter().map(|plugin| format!(" --with {plugin}")).collect();
                format!(
                    "run `pip install uv` first, and start tox as `uvx --python {}.{}{with} tox`; name the environment, as in \
                     `-e py{major}{minor}`, since `py` would mean tox's own Python",
                    host.0, host.1
                )
            }
            Mend::NameFile => format!("set `TOX_CONFIG_FILE={file}` for the whole of this job or script"),
        };
        Message::new(Level::Review, "mend", text).at(self.place(&trouble.place))
    }

    fn place(&self, place: &Place) -> message::Place {
        let text = self.repository.text(&place.file).unwrap_or_default();
        Source::new(display_path(&self.location.path(&*place.file)), text).place(Some(&place.span))
    }
}
