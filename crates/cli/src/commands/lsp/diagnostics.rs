//! What is wrong with a document.

use serde_json::{Value, json};
use toxfmt_check::{Finding, Options};
use toxfmt_format::Warning;

use super::document::Document;
use crate::failure::Failure;
use crate::message::{Level, Message, Span};
use crate::source::check_size;

/// The formatter's warnings that a rule of another name reports too.
const COVERED_BY_RULES: [&str; 2] = ["both-names", "constant-key"];

/// A finding of `check`, or a warning of the formatter.
pub(super) struct Problem {
    pub(super) message: Message,
    /// A title, and the new text for each span.
    pub(super) fix: Option<(String, Vec<(Span, String)>)>,
}

/// The formatter's warnings, or the error that keeps the document from being read as TOML.
pub(super) fn lint(document: &Document) -> Result<Vec<Warning>, Failure> {
    let source = &document.source;
    check_size(&source.name, source.text().len() as u64)?;
    let warnings = document.toml_kind().map(|kind| toxfmt_format::lint(source.text(), kind));
    warnings.unwrap_or(Ok(Vec::new())).map_err(|error| Failure::from_format(&error, source))
}

/// In the order of their places, and each mistake once.
pub(super) fn problems(document: &Document, options: &Options) -> Result<Vec<Problem>, Failure> {
    let source = &document.source;
    let mut warnings = lint(document)?;
    warnings
        .retain(|warning| toxfmt_check::find_rule(warning.code).is_none() && !COVERED_BY_RULES.contains(&warning.code));
    let of_warning = |warning: Warning| Problem {
        message: source.warning(&warning),
        fix: warning.fix.map(|edit| (format!("Change to `{}`", edit.replacement), vec![(edit.span, edit.replacement)])),
    };
    let of_finding = |finding: Finding| Problem {
        // Errors are kept for what stops the file from being read.
        message: Message { level: Level::Warning, ..source.finding(&finding) },
        fix: finding
            .fix
            .map(|fix| (fix.title, fix.edits.into_iter().map(|edit| (edit.span, edit.replacement)).collect())),
    };
    let findings = document.tox_kind().map(|kind| toxfmt_check::check(source.text(), kind, options));
    let findings = findings.unwrap_or(Ok(Vec::new())).map_err(|error| Failure::from_check(&error, source))?;
    let mut problems: Vec<_> =
        findings.into_iter().map(of_finding).chain(warnings.into_iter().map(of_warning)).collect();
    problems.sort_by_key(|problem| problem.message.region().map(|region| region.span.start));
    Ok(problems)
}

/// Other tools have other dialects of INI, so only tox's is judged.
pub(super) fn of_ini(document: &Document) -> Result<Vec<Message>, Failure> {
    let source = &document.source;
    if !document.is_ini_of_tox() {
        return Ok(Vec::new());
    }
    check_size(&source.name, source.text().len() as u64)?;
    toxfmt_ini_reader::parse(source.text()).map_err(|error| Failure::from_ini(&error, source))?;
    Ok(source.ini_warnings())
}

/// A message about another file, such as the settings, stands at the start of the document.
pub(super) fn diagnostic(document: &Document, message: &Message) -> Value {
    let region = message.region().filter(|_| is_about(document, message));
    json!({
        "range": document.range(&region.map_or(0..0, |region| region.span.clone())),
        "severity": if message.level == Level::Error { 1 } else { 2 },
        "code": message.code,
        "source": "toxfmt",
        "message": in_words(document, message),
    })
}

/// The message with its remedy, and with its place if that is in another file.
pub(super) fn in_words(document: &Document, message: &Message) -> String {
    let elsewhere = message.place.as_ref().zip(message.region()).filter(|_| !is_about(document, message));
    let place = elsewhere.map(|(place, region)| format!("{}:{}: ", place.file, region.start.line));
    let remedy = message.remedy.as_ref().map(|remedy| format!("\nhelp: {remedy}"));
    format!("{}{}{}", place.unwrap_or_default(), message.text, remedy.unwrap_or_default())
}

fn is_about(document: &Document, message: &Message) -> bool {
    message.place.as_ref().is_some_and(|place| place.file == document.source.name)
}
