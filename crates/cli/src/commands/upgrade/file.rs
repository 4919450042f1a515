//! Upgrades one file.

use std::path::Path;

use toxfmt_upgrade::{FileKind, Options, Upgraded};

use super::job::{Job, Outcome};
use super::relocation::Origin;
use crate::failure::{Failure, FailureKind};
use crate::inputs::{Input, Verdict};
use crate::message::{Level, Message, Place};
use crate::quoting;
use crate::rewriting::Status;
use crate::source::{Source, is_ini};
use crate::targets::To;

const NOT_FOR_TOX: &str = "skipped, as it has no settings of tox";

impl Job<'_> {
    pub(super) fn run(&self, input: &Input) -> Outcome {
        self.args.files.outcome(input, |outcome| self.upgrade(input, outcome))
    }

    fn upgrade(&self, input: &Input, outcome: &mut Outcome) -> Result<Status, Failure> {
        let files = &self.args.files;
        let source = match &input.verdict {
            Verdict::Failed(failure) => return Err(failure.clone()),
            _ => files.read(input)?,
        };
        let kind = match &input.verdict {
            Verdict::Excluded(origin) => Err(format!("excluded by {origin}")),
            // A search passes over INI wherever it stands, as it does over a tox.ini.
            Verdict::TakeIfItHasToolTox if toxfmt_check::holds_ini(source.text()) => {
                Err("skipped, as it holds INI".to_owned())
            }
            _ if input.is_broken_stranger(source.text()) => Err(NOT_FOR_TOX.to_owned()),
            _ => kind_of(&input.path, &source)?.ok_or_else(|| NOT_FOR_TOX.to_owned()),
        };
        let kind = match kind {
            Ok(kind) => kind,
            Err(why) => {
                outcome.trace(Level::Verbose, "file", why);
                // An editor replaces its buffer with whatever is printed.
                outcome.text = (input.is_stdin && files.prints(input)).then(|| source.text().to_owned());
                return Ok(Status::Skipped);
            }
        };

        let effective = self.resolver.for_file(&input.path, Some(&source))?;
        outcome.messages.extend(effective.stack.warnings().cloned());
        let target = self.target(input, &source, &effective)?;
        let (called, lifts_bound, settings) = (&target.called, self.args.lift_bound, &effective.settings);
        let options = Options { kind, target: target.release, called, lifts_bound, settings };
        let upgraded =
            toxfmt_upgrade::upgrade(source.text(), &options).map_err(|error| Failure::from_check(&error, &source))?;
        outcome.messages.extend(target.reason);
        outcome.details.target_tox = Some(target.release.to_string());
        describe(&upgraded, outcome);

        if self.args.to.is_some_and(|to| (to == To::Pyproject) != (kind == FileKind::Pyproject)) {
            let from = Origin { path: &input.path, source: &source, kind };
            return self.relocate(&from, &upgraded.text, settings, outcome).inspect_err(|_| outcome.account.clear());
        }
        let name = input.path.file_name().unwrap_or_default().to_string_lossy();
        if upgraded.text != source.text() && !self.is_confirmed(&input.path, &name, &upgraded.text, outcome)? {
            return Ok(Status::Failed);
        }
        files.deliver((input, &source), upgraded.text, self.reporter.stdout_color(), outcome)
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
    if is_ini(path) || kind == Some(FileKind::Pyproject) && toxfmt_check::holds_ini(source.text()) {
        let remedy = format!("`{}` turns it into TOML", quoting::command(["toxfmt", "migrate", &source.name]));
        return Err(Failure::new(FailureKind::Invalid, "this is INI, not TOML", remedy).at(source.place(Some(&(0..0)))));
    }
    Ok(kind)
}
