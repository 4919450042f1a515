//! Formats and checks a tox.toml, or a pyproject.toml that has `[tool.tox]`.

use serde::Deserialize;
use toxfmt_check::{self as check, Finding};
use toxfmt_format::{FileKind, Settings, Style, Warning};

use crate::report::{File, Fix, Level, Message, Report};

#[derive(Deserialize)]
pub(crate) struct Options {
    /// `default` or `tox-toml-fmt`.
    style: String,
}

pub(crate) fn run(text: &str, options: &Options) -> Report {
    let (name, format_as, check_as) = match toxfmt_format::has_tool_tox(text) {
        true => ("pyproject.toml", FileKind::Pyproject, check::FileKind::Pyproject),
        false => ("tox.toml", FileKind::ToxToml, check::FileKind::ToxToml),
    };
    let style = if options.style == "tox-toml-fmt" { Style::ToxTomlFmt } else { Style::Default };
    let formatted = match toxfmt_format::format(text, format_as, &Settings::for_style(style)) {
        Ok(formatted) => formatted,
        Err(error) => return Report::refusal(Message::new(Level::Error, "", error.message, &error.remedy, error.span)),
    };
    let mut messages = match check::check(text, check_as, &check::Options::default()) {
        Ok(findings) => findings.into_iter().map(mistake).collect(),
        Err(error) => vec![Message::new(Level::Error, "", error.message, &error.remedy, error.span)],
    };
    // A warning with the name of a rule is among the findings, unless the file silences it.
    let own_warnings = formatted.warnings.into_iter().filter(|warning| check::find_rule(warning.code).is_none());
    messages.extend(own_warnings.map(warning));
    messages.sort_by_key(|message| message.span.as_ref().map(|span| span.start));
    Report { files: vec![File { name: name.to_owned(), text: formatted.text }], messages, ..Report::default() }
}

fn mistake(finding: Finding) -> Message {
    let edits = |edits: Vec<check::Edit>| edits.into_iter().map(|edit| (edit.span, edit.replacement)).collect();
    let fix = finding.fix.map(|fix| Fix { title: fix.title, edits: edits(fix.edits) });
    Message { fix, ..Message::new(Level::Error, finding.rule, finding.message, &finding.remedy, Some(finding.span)) }
}

fn warning(warning: Warning) -> Message {
    Message::new(Level::Warning, warning.code, warning.message, &warning.remedy, Some(warning.span))
}
