//! What the upgrades of one run share, and what is recorded of each.

use std::path::Path;

use serde::Serialize;

use super::args::Args;
use crate::comparison::{self, Report};
use crate::failure::Failure;
use crate::mentions::Mention;
use crate::message::Level;
use crate::report::Reporter;
use crate::rewriting;
use crate::settings::Resolver;
use crate::survey::Surveys;

pub(super) type Outcome = rewriting::Outcome<Details>;

pub(super) struct Job<'a> {
    pub(super) args: &'a Args,
    pub(super) resolver: &'a Resolver,
    pub(super) reporter: &'a Reporter,
    pub(super) surveys: Surveys,
}

/// Its JSON form is documented in docs/upgrading.md.
#[derive(Default, Serialize)]
pub(super) struct Details {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) target_tox: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) min_tox: Option<String>,
    pub(super) rewrites: Vec<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    verification: Option<Report>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) moved_to: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) mentions: Vec<Mention>,
}

impl Job<'_> {
    /// With `--verify`, whether tox reads `text`, as the file `name`, the same as the file at `path`.
    pub(super) fn is_confirmed(
        &self,
        path: &Path,
        name: &str,
        text: &str,
        outcome: &mut Outcome,
    ) -> Result<bool, Failure> {
        if !self.args.verify {
            return Ok(true);
        }
        let tox = self.args.tox.with_progress(self.reporter.shows(Level::Info) && !self.reporter.is_json());
        let report = comparison::check_upgrade(path, name, text, &tox)?;
        let is_same = !report.has_difference();
        if !is_same {
            outcome.account.clear();
            let text =
                format!("{} is not upgraded: tox sees a difference; please report it with the file", outcome.file);
            outcome.trace(Level::Error, "differs", text);
        }
        outcome.account.push(comparison::text(&report, self.reporter.stderr_color()));
        outcome.details.verification = Some(report);
        Ok(is_same)
    }
}
