//! Upgrades one file.

use std::path::Path;

use serde::Serialize;
use toxfmt_upgrade::{FileKind, Options, Upgraded};

use super::args::Args;
use super::relocation::Origin;
use crate::comparison::{self, Report};
use crate::failure::{self, Failure, FailureKind};
use crate::inputs::{Input, Verdict};
use crate::mentions::Mention;
use crate::message::{Level, Message, Place, display_path};
use crate::report::Reporter;
use crate::rewriting::{self, Mode, Status};
use crate::settings::Resolver;
use crate::source::{Source, is_ini};
use crate::survey::Surveys;
use crate::targets::To;
use crate::{diff, quoting, write};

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
    target_tox: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    min_tox: Option<String>,
    rewrites: Vec<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    verification: Option<Report>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) moved_to: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) mentions: Vec<Mention>,
}

impl Job<'_> {
    pub(super) fn run(&self, input: &Input) -> Outcome {
        let is_nameless = input.is_stdin && self.args.stdin_filename.is_none();
        let file = if is_nameless { "<stdin>".to_owned() } else { display_path(&input.path) };
        let mut outcome = Outcome { file: file.clone(), ..Outcome::default() };
        match failure::contain(&file, || self.upgrade(input, &mut outcome)) {
            Ok(status) => outcome.status = status,
            Err(failure) => outcome.failure = Some(failure),
        }
        outcome
    }

    fn upgrade(&self, input: &Input, outcome: &mut Outcome) -> Result<Status, Failure> {
        let prints_text = self.args.mode() == Mode::Print || input.is_stdin && self.args.mode() != Mode::Check;
        let source = match &input.verdict {
            Verdict::Failed(failure) => return Err(failure.clone()),
            _ if input.is_stdin => Source::read_stdin(self.args.stdin_filename.as_deref())?,
            _ => Source::read(&input.path)?,
        };
        // An editor replaces its buffer with whatever is printed.
        outcome.text = (prints_text && input.is_stdin).then(|| source.text().to_owned());
        if let Verdict::Excluded(origin) = &input.verdict {
            outcome.trace(Level::Verbose, "file", format!("excluded by {origin}"));
            return Ok(Status::Skipped);
        }
        let Some(kind) = kind_of(&input.path, &source).inspect_err(|_| outcome.text = None)? else {
            outcome.trace(Level::Verbose, "file", "skipped, as it has no settings of tox in TOML".to_owned());
            return Ok(Status::Skipped);
        };
        outcome.text = None;

        let effective = self.resolver.for_file(&input.path, Some(&source))?;
        outcome.messages.extend(effective.stack.warnings().cloned());
        let target = self.target(input, &effective)?;
        let options = Options {
            kind,
            target: target.release,
            called: &target.called,
            lifts_bound: self.args.lift_bound,
            settings: &effective.settings,
        };
        let upgraded =
            toxfmt_upgrade::upgrade(source.text(), &options).map_err(|error| Failure::from_check(&error, &source))?;
        outcome.messages.extend(target.reason);
        outcome.details.target_tox = Some(target.release.to_string());
        describe(&upgraded, outcome);

        if self.args.to.is_some_and(|to| (to == To::Pyproject) != (kind == FileKind::Pyproject)) {
            let from = Origin { path: &input.path, source: &source, kind };
            return self
                .relocate(&from, &upgraded.text, &effective.settings, outcome)
                .inspect_err(|_| outcome.account.clear());
        }
        let status = if upgraded.text == source.text() { Status::Unchanged } else { Status::Changed };
        let name = input.path.file_name().unwrap_or_default().to_string_lossy();
        if status == Status::Changed && !self.is_confirmed(&input.path, &name, &upgraded.text, outcome)? {
            return Ok(Status::Failed);
        }
        if prints_text {
            outcome.text = Some(upgraded.text);
        } else if status == Status::Changed && self.args.mode() == Mode::Write {
            write::replace(&input.path, &source.encoding.encode(&upgraded.text))?;
        } else if status == Status::Changed && self.args.diff {
            let color = self.reporter.stdout_color();
            outcome.diff = Some(diff::unified(&source.name, source.text(), &source.name, &upgraded.text, color));
        }
        Ok(status)
    }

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

fn describe(Upgraded { rewrites, floor, is_bound, .. }: &Upgraded, outcome: &mut Outcome) {
    outcome.details.min_tox = Some(floor.to_string());
    outcome.details.rewrites = rewrites.iter().map(|rewrite| rewrite.name).collect();
    outcome.account.extend(rewrites.iter().map(|rewrite| format!("  {}", rewrite.summary)));
    outcome.account.extend((!rewrites.is_empty()).then(|| format!("  it needs tox {floor} or later")));
    if *is_bound {
        let text = format!("{} still rules out the newest tox, for the backslashes in `install_command`", outcome.file);
        let message = Message::new(Level::Info, "bound", text).at(Place::file(&outcome.file));
        outcome.messages.push(message.with_remedy("add --lift-bound to drop both"));
    }
    if rewrites.iter().any(|rewrite| rewrite.reaches_other_names) {
        let text = format!("in {}, a name that is not listed now gets the values of its factors too", outcome.file);
        outcome.trace(Level::Info, "unlisted-names", text);
    }
}

/// `None` for TOML that is not tox's.
fn kind_of(path: &Path, source: &Source) -> Result<Option<FileKind>, Failure> {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let kind = match toxfmt_format::FileKind::detect(&name, source.text()) {
        toxfmt_format::FileKind::ToxToml => Some(FileKind::ToxToml),
        toxfmt_format::FileKind::Pyproject => toxfmt_format::has_tool_tox(source.text()).then_some(FileKind::Pyproject),
        toxfmt_format::FileKind::Other => None,
    };
    if is_ini(path) {
        let remedy = format!("`{}` turns it into TOML", quoting::command(["toxfmt", "migrate", &source.name]));
        return Err(Failure::new(FailureKind::Invalid, "this is INI, not TOML", remedy).at(source.place(Some(&(0..0)))));
    }
    Ok(kind)
}
