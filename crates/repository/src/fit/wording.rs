//! Limits and troubles, in sentences.

use std::collections::HashSet;
use std::fmt;

use super::changes::Fit;
use super::demands::Demands;
use super::setups::Limit;
use super::trouble::{Effect, Mend, Trouble};
use crate::facts::Keeper;
use crate::finding::Report;

impl fmt::Display for Limit {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Pin(pin) if pin.keeper == Keeper::Lock => write!(formatter, "{} is locked here", pin.written),
            Self::Pin(pin) => write!(formatter, "{} is pinned here", pin.written),
            Self::Python(python, last) => {
                let (major, minor) = python.version;
                write!(formatter, "CI runs tox on Python {major}.{minor}, which installs tox {last} at most")
            }
        }
    }
}

impl Effect {
    /// What follows "that tox".
    pub fn predicate(self, demands: &Demands) -> String {
        let file = demands.file;
        match self {
            Self::CannotReadToml => format!("cannot read its settings from {file}"),
            Self::IgnoresToml => format!("ignores {file}, and can pass without running a test"),
            Self::StopsAtSetupCfg => format!("stops at setup.cfg, and never reaches {file}"),
            Self::TooOld => format!("is older than the {} that {file} needs", demands.floor),
        }
    }
}

impl Fit {
    /// One for all the jobs of a file that have the same trouble.
    pub fn reports(&self, demands: &Demands) -> Vec<(&Trouble, Report)> {
        let mut said = HashSet::new();
        let is_news = |trouble: &&Trouble| {
            let pinned = matches!(trouble.limit, Limit::Pin(_)).then(|| trouble.limit.newest());
            said.insert((trouble.limit.place().file.clone(), trouble.effect, pinned))
        };
        self.troubles.iter().filter(is_news).map(|trouble| (trouble, trouble.report(demands))).collect()
    }
}

impl Trouble {
    fn report(&self, demands: &Demands) -> Report {
        let (limit, needed) = (&self.limit, self.needed);
        let mut message = format!("{limit}; that tox {}", self.effect.predicate(demands));
        if self.effect == Effect::TooOld && matches!(limit, Limit::Pin(_)) {
            message += ", so at best it downloads a newer one";
        }
        let mut remedy = match (limit, &self.mend) {
            (_, Mend::NameFile) => format!("call it as `tox -c {}`", demands.file),
            (Limit::Pin(pin), _) if pin.keeper == Keeper::Person => format!("lift the pin to {needed} or later"),
            (Limit::Pin(_), _) => format!("update it to {needed} or later"),
            (_, Mend::DropPython((major, minor))) => format!("stop testing on Python {major}.{minor}, or keep the INI"),
            (Limit::Python(python, _), _) => {
                let ((major, minor), (old_major, old_minor)) = (needed.oldest_python(), python.version);
                format!(
                    "run tox itself on Python {major}.{minor} or later, and keep {old_major}.{old_minor} for its environments"
                )
            }
        };
        if !self.lost_plugins.is_empty() {
            message += &format!(", without {}", self.lost_plugins.join(" and "));
            remedy += "; or name the plugins in `requires`";
        }
        let code = if matches!(limit, Limit::Pin(_)) { "old-tox" } else { "old-python" };
        Report::review(code, (&limit.place().file, limit.place().span.clone()), message, remedy)
    }
}
