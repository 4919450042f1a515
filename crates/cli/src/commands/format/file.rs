//! Formats one file. It prints nothing, so that many can be done at once.

use std::path::Path;

use toxfmt_format::FileKind;

use super::args::Args;
use crate::failure::{Failure, FailureKind};
use crate::inputs::{Input, Verdict};
use crate::message::{Level, Message};
use crate::report::Reporter;
use crate::rewriting::{Outcome, Status};
use crate::settings::{Effective, Resolver};
use crate::source::{Encoding, Source};

pub(super) struct Job<'a> {
    pub(super) args: &'a Args,
    pub(super) resolver: &'a Resolver,
    pub(super) reporter: &'a Reporter,
}

impl Job<'_> {
    pub(super) fn run(&self, input: &Input) -> Outcome {
        self.args.files.outcome(input, |outcome| self.format(input, outcome))
    }

    fn format(&self, input: &Input, outcome: &mut Outcome) -> Result<Status, Failure> {
        let prints_text = self.args.files.prints(input);
        let read = || self.args.files.read(input);
        let source = match &input.verdict {
            Verdict::Take | Verdict::TakeIfItHasToolTox => read()?,
            Verdict::Failed(failure) => return Err(failure.clone()),
            Verdict::Excluded(origin) => {
                outcome.trace(Level::Verbose, "file", format!("excluded by {origin}"));
                // An editor replaces its buffer with whatever is printed.
                if input.is_stdin && prints_text {
                    outcome.text = Some(read()?.text().to_owned());
                }
                return Ok(Status::Skipped);
            }
        };
        let is_not_for_tox = match input.verdict {
            Verdict::TakeIfItHasToolTox => !toxfmt_format::has_tool_tox(source.text()),
            _ => !prints_text && input.is_broken_stranger(source.text()),
        };
        if is_not_for_tox {
            outcome.trace(Level::Verbose, "file", "skipped, as it has no [tool.tox]".to_owned());
            return Ok(Status::Skipped);
        }

        let text = self.formatted_text(&input.path, &source, outcome)?;
        let status = self.args.files.deliver((input, &source), text, self.reporter.stdout_color(), outcome)?;
        outcome.diff.take_if(|_| self.args.no_print_diff);
        Ok(status)
    }

    fn formatted_text(&self, path: &Path, source: &Source, outcome: &mut Outcome) -> Result<String, Failure> {
        let kind = kind_of(path, source, self.args.tolerate_parsing_errors)?;
        outcome.messages.extend(check_as_saved(source, kind)?);
        let mut effective = self.resolver.for_file(path, Some(source))?;
        outcome.messages.extend(effective.stack.warnings().cloned());
        if self.reporter.shows(Level::Verbose) {
            explain(kind, &effective, outcome);
        }
        effective.settings.tolerate_parsing_errors = self.args.tolerate_parsing_errors;
        effective.settings.skip_idempotence = self.args.skip_idempotence;

        let formatted = toxfmt_format::format(source.text(), kind, &effective.settings)
            .map_err(|error| Failure::from_format(&error, source))?;
        if self.reporter.shows(Level::Warning) {
            outcome.messages.extend(formatted.warnings.iter().map(|warning| source.warning(warning)));
        }
        Ok(formatted.text)
    }
}

fn kind_of(path: &Path, source: &Source, tolerates_errors: bool) -> Result<FileKind, Failure> {
    // Standard input has no name to tell by, and a file may have been renamed.
    let holds_ini = || {
        ["[tox]", "[tox:tox]", "[testenv"].iter().any(|it| source.text().contains(it))
            && toxfmt_check::is_ini(source.text())
    };
    if crate::source::is_ini(path) || (!tolerates_errors && holds_ini()) {
        let remedy = "`toxfmt migrate` turns tox's INI into TOML, and `toxfmt check` finds its mistakes";
        return Err(Failure::new(FailureKind::Invalid, "this is INI, not TOML", remedy).at(source.place(Some(&(0..0)))));
    }
    Ok(FileKind::detect(&path.file_name().unwrap_or_default().to_string_lossy(), source.text()))
}

/// TOML is UTF-8. tox's own files are formatted in any encoding that they mark, with a warning.
fn check_as_saved(source: &Source, kind: FileKind) -> Result<Option<Message>, Failure> {
    let start = || source.place(Some(&(0..0)));
    let remedy = "save it as UTF-8 without a byte-order mark";
    match (kind, source.encoding) {
        (FileKind::Other, Encoding::Utf16Le | Encoding::Utf16Be) => {
            Err(Failure::new(FailureKind::Invalid, "the file is in UTF-16, but TOML is UTF-8", remedy).at(start()))
        }
        (FileKind::Other, _) => Ok(None),
        (_, Encoding::Utf8) => Ok(source.require_content().err().map(|empty| Message {
            level: Level::Warning,
            code: "empty",
            ..*empty.message
        })),
        (_, encoding) => {
            let text = format!("the file is in {}, which tox cannot read", encoding.name());
            Ok(Some(Message::new(Level::Warning, "encoding", text).with_remedy(remedy).at(start())))
        }
    }
}

fn explain(kind: FileKind, effective: &Effective, outcome: &mut Outcome) {
    let kind = match kind {
        FileKind::ToxToml => "tox's rules",
        FileKind::Pyproject => "tox's rules under [tool.tox]",
        FileKind::Other => "layout rules only",
    };
    let files: Vec<_> = effective.stack.files().collect();
    let files =
        if files.is_empty() { "no settings file".to_owned() } else { format!("settings from {}", files.join(", ")) };
    outcome.trace(Level::Verbose, "file", format!("{kind}; {files}"));
    for set in &effective.assignments {
        outcome.trace(Level::Debug, "setting", format!("{} = {} ({})", set.setting.name, set.value, set.origin));
    }
    for rule in &effective.rules {
        let reach = if rule.keys.is_empty() { "the whole file".to_owned() } else { rule.keys.join(", ") };
        outcome.trace(Level::Debug, "rule", format!("the rule at {} covers {reach}", rule.origin));
    }
}
