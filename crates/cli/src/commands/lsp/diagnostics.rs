//! What is wrong with a document.

use serde_json::{Value, json};
use toxfmt_check::{Finding, Options};

use super::document::Document;
use crate::failure::Failure;
use crate::message::{Level, Message};
use crate::source::check_size;

/// The error that keeps a document of TOML from being formatted, if there is one.
pub(super) fn check_syntax(document: &Document) -> Result<(), Failure> {
    let source = &document.source;
    check_size(&source.name, source.text().len() as u64)?;
    // As TOML of any tool, so that none of tox's rules runs.
    let parsed = toxfmt_format::lint(source.text(), toxfmt_format::FileKind::Other);
    parsed.map(drop).map_err(|error| Failure::from_format(&error, source))
}

/// The findings of `check`, and the old names that formatting would change.
pub(super) fn findings(document: &Document, options: &Options) -> Result<Vec<Finding>, Failure> {
    let source = &document.source;
    let Some(syntax) = document.syntax() else {
        return document.toml_kind().map_or(Ok(()), |_| check_syntax(document)).map(|()| Vec::new());
    };
    check_size(&source.name, source.text().len() as u64)?;
    let mut options = options.clone();
    options.extend_select.push("old-name".to_owned());
    syntax.check(source.text(), &options).map_err(|error| Failure::from_check(&error, source))
}

/// Errors are kept for what stops the file from being read.
pub(super) fn warning(document: &Document, finding: &Finding) -> Message {
    Message { level: Level::Warning, ..document.source.finding(finding) }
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
