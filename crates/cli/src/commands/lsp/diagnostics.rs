//! What is wrong with a document.

use serde_json::{Value, json};
use toxfmt_format::Warning;

use super::document::Document;
use crate::failure::Failure;
use crate::report::{Level, Message};
use crate::source::check_size;

/// The formatter's warnings, or the error that keeps the document from being read. INI has only errors.
pub(super) fn lint(document: &Document) -> Result<Vec<Warning>, Failure> {
    let source = &document.source;
    check_size(&source.name, source.text().len() as u64)?;
    match document.toml_kind() {
        Some(kind) => toxfmt_format::lint(source.text(), kind).map_err(|error| Failure::from_format(&error, source)),
        None => toxfmt_ini_reader::parse(source.text())
            .map(|_| Vec::new())
            .map_err(|error| Failure::from_ini(&error, source)),
    }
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
