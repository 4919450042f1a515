//! Checks one file. It prints nothing, so that many can be done at once.

use serde::Serialize;
use toxfmt_check::{FileKind, Finding, Options, Safety};

use super::args::Args;
use crate::checking::Syntax;
use crate::failure::{self, Failure, FailureKind};
use crate::inputs::{Input, Verdict};
use crate::message::{Level, Message, Place, Position, display_path};
use crate::report::Reporter;
use crate::settings::Resolver;
use crate::source::{Encoding, Source, is_ini};
use crate::{checking, diff, write};

pub(super) struct Job<'a> {
    pub(super) args: &'a Args,
    pub(super) resolver: &'a Resolver,
    pub(super) reporter: &'a Reporter,
}

/// What became of a file.
#[derive(Default)]
pub(super) struct Outcome {
    pub(super) is_checked: bool,
    pub(super) findings: Vec<(Message, Option<Fix>)>,
    /// How many fixes were applied, or with `--diff` would be.
    pub(super) fixed: usize,
    pub(super) diff: Option<String>,
    /// Standard input with its fixes.
    pub(super) text: Option<String>,
    pub(super) messages: Vec<Message>,
    pub(super) failure: Option<Failure>,
}

/// Its JSON form is documented in docs/command-line.md.
#[derive(Serialize)]
pub(super) struct Fix {
    title: String,
    edits: Vec<Edit>,
    safety: &'static str,
}

impl Fix {
    pub(super) fn is_safe(&self) -> bool {
        self.safety == SAFE
    }
}

const SAFE: &str = "safe";

#[derive(Serialize)]
struct Edit {
    start: Position,
    end: Position,
    text: String,
}

impl Job<'_> {
    pub(super) fn run(&self, input: &Input) -> Outcome {
        let mut outcome = Outcome::default();
        outcome.failure = failure::contain(&display_path(&input.path), || self.check(input, &mut outcome)).err();
        outcome
    }

    fn check(&self, input: &Input, outcome: &mut Outcome) -> Result<(), Failure> {
        let trace =
            |text: String| Message::new(Level::Verbose, "file", text).at(Place::file(display_path(&input.path)));
        let source = match &input.verdict {
            Verdict::Failed(failure) => return Err(failure.clone()),
            _ if input.is_stdin => Some(Source::read_stdin(self.args.stdin_filename.as_deref())?),
            Verdict::Excluded(_) => None,
            Verdict::Take | Verdict::TakeIfItHasToolTox => Some(Source::read(&input.path)?),
        };
        let prints_text = input.is_stdin && self.args.writes_fixes();
        // An editor replaces its buffer with whatever is printed, even if the file is passed over.
        outcome.text = source.as_ref().filter(|_| prints_text).map(|source| source.text().to_owned());
        match (&input.verdict, source) {
            (Verdict::Excluded(origin), _) => outcome.messages.push(trace(format!("excluded by {origin}"))),
            (_, None) => {}
            (_, Some(source)) => {
                let Some(syntax) = self.syntax_of(input, &source)? else {
                    outcome.messages.push(trace("skipped, as it does not configure tox".to_owned()));
                    return Ok(());
                };
                outcome.messages.push(trace("checked".to_owned()));
                let options = self.options(input, &source, syntax, outcome)?;
                self.apply(input, &source, syntax, &options, outcome)?;
                outcome.is_checked = true;
            }
        }
        Ok(())
    }

    /// `None` for a file that is none of tox's business.
    fn syntax_of(&self, input: &Input, source: &Source) -> Result<Option<Syntax>, Failure> {
        let (name, text) = (input.path.file_name().unwrap_or_default().to_string_lossy(), source.text());
        let is_named = input.is_stdin || self.args.paths.contains(&input.path);
        let has_no_telling_name = (input.is_stdin && self.args.stdin_filename.is_none()) || !name.ends_with(".toml");
        let syntax = match checking::kind_for_check(toxfmt_format::FileKind::detect(&name, text)) {
            _ if is_ini(&input.path) || (is_named && has_no_telling_name && toxfmt_check::is_ini(text)) => {
                Syntax::of_ini(&input.path, text)
            }
            Some(FileKind::Pyproject)
                if !text.contains("[tool.tox]")
                    && !text.contains("[tool.tox.")
                    && !toxfmt_format::has_tool_tox(text) =>
            {
                None
            }
            Some(kind) if input.reads_ini => Some(Syntax::Toml(kind).with_legacy_ini()),
            // `tox -c` reads a file of any name.
            None if is_named => Some(Syntax::Toml(FileKind::ToxToml)),
            kind => kind.map(Syntax::Toml),
        };
        if syntax.is_some() && matches!(source.encoding, Encoding::Utf16Le | Encoding::Utf16Be) {
            let failure =
                Failure::new(FailureKind::Invalid, "the file is in UTF-16, which tox cannot read", "save it as UTF-8");
            return Err(failure.at(source.place(Some(&(0..0)))));
        }
        Ok(syntax)
    }

    fn options(
        &self,
        input: &Input,
        source: &Source,
        syntax: Syntax,
        outcome: &mut Outcome,
    ) -> Result<Options, Failure> {
        let effective = self.resolver.for_file(&input.path, syntax.is_in_toml().then_some(source))?;
        outcome.messages.extend(effective.stack.warnings().cloned());
        let mut options = checking::options(&effective)?;
        if !self.args.select.is_empty() {
            (options.select, options.extend_select, options.ignore) =
                (Some(self.args.select.clone()), Vec::new(), Vec::new());
        }
        options.extend_select.extend_from_slice(&self.args.extend_select);
        options.ignore.extend_from_slice(&self.args.ignore);
        options.unsafe_fixes = self.args.unsafe_fixes;
        if !input.is_stdin || self.args.stdin_filename.is_some() {
            checking::add_neighbours(&mut options, &input.path);
        }
        Ok(options)
    }

    fn apply(
        &self,
        input: &Input,
        source: &Source,
        syntax: Syntax,
        options: &Options,
        outcome: &mut Outcome,
    ) -> Result<(), Failure> {
        let failed = |error| Failure::from_check(&error, source);
        if !self.args.writes_fixes() {
            outcome.findings = located(source, syntax.check(source.text(), options).map_err(failed)?);
        }
        if !self.args.writes_fixes() && !self.args.diff {
            return Ok(());
        }
        let fixed = syntax.fix(source.text(), options).map_err(failed)?;
        if self.args.diff {
            let color = self.reporter.stdout_color();
            outcome.diff = Some(diff::unified(&source.name, source.text(), &source.name, &fixed.text, color));
        } else {
            if input.is_stdin {
                outcome.text = Some(fixed.text.clone());
            } else if fixed.count > 0 {
                write::replace(&input.path, &source.encoding.encode(&fixed.text))?;
            }
            outcome.findings = located(&Source::new(&source.name, fixed.text), fixed.remaining);
        }
        outcome.fixed = fixed.count;
        Ok(())
    }
}

fn located(source: &Source, findings: Vec<Finding>) -> Vec<(Message, Option<Fix>)> {
    let edit = |edit: toxfmt_check::Edit| Edit {
        start: source.position(edit.span.start),
        end: source.position(edit.span.end),
        text: edit.replacement,
    };
    let fix = |fix: toxfmt_check::Fix| Fix {
        title: fix.title,
        edits: fix.edits.into_iter().map(edit).collect(),
        safety: if fix.safety == Safety::Safe { SAFE } else { "unsafe" },
    };
    findings.into_iter().map(|finding| (source.finding(&finding), finding.fix.map(fix))).collect()
}
