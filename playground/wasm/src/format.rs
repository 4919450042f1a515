//! Formats and checks a tox.toml, or a pyproject.toml that has `[tool.tox]`.

use serde::Deserialize;
use toxfmt_check as check;
use toxfmt_format::{FileKind, Settings, Style, Warning};

use crate::mistakes;
use crate::remedy::Action;
use crate::report::{File, Level, Message, Report};

#[derive(Deserialize)]
pub(crate) struct Options {
    /// `default` or `tox-toml-fmt`.
    style: String,
}

pub(crate) fn run(text: &str, options: &Options) -> Report {
    if check::is_ini(text) {
        return ini_instead(text);
    }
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
        _ if check::holds_ini(text) => mistakes::in_ini(text, Level::Error),
        Ok(findings) => findings.into_iter().map(|finding| mistakes::message(finding, Level::Error)).collect(),
        Err(error) => vec![Message::new(Level::Error, "", error.message, &error.remedy, error.span)],
    };
    // A warning with the name of a rule is among the findings, unless the file silences it.
    let own_warnings = formatted.warnings.into_iter().filter(|warning| check::find_rule(warning.code).is_none());
    messages.extend(own_warnings.map(warning));
    messages.sort_by_cached_key(|message| message.span.as_ref().map(|span| span.start));
    Report {
        files: vec![File { name: name.to_owned(), text: formatted.text, is_part: false }],
        messages,
        ..Report::default()
    }
}

/// INI is not formatted, but it is checked.
fn ini_instead(text: &str) -> Report {
    let refusal = Message::new(Level::Error, "", "this is INI, not TOML".to_owned(), "migrate it first", None);
    let mut report = Report::refusal(Message { action: Some(Action::Mode { mode: "migrate" }), ..refusal });
    report.messages.extend(mistakes::in_ini(text, Level::Error));
    report
}

fn warning(warning: Warning) -> Message {
    Message::new(Level::Warning, warning.code, warning.message, &warning.remedy, Some(warning.span))
}
