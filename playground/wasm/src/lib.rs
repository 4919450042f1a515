//! toxfmt's libraries behind two functions that take and give JSON. ../src/protocol.ts has the same types.

mod format;
mod migrate;
mod report;

use toxfmt_tox::limits::MOST_BYTES;
use wasm_bindgen::prelude::*;

use crate::report::{Level, Message, Report};

/// What `toxfmt migrate` makes of a text.
#[wasm_bindgen]
pub fn migrate(text: &str, options: &str) -> Result<String, JsError> {
    let options = serde_json::from_str(options)?;
    respond(text, || migrate::run(text, &options))
}

/// What `toxfmt format` and `toxfmt check` make of a text.
#[wasm_bindgen]
pub fn format(text: &str, options: &str) -> Result<String, JsError> {
    let options = serde_json::from_str(options)?;
    respond(text, || format::run(text, &options))
}

fn respond(text: &str, work: impl FnOnce() -> Report) -> Result<String, JsError> {
    let report = if text.len() <= MOST_BYTES { work() } else { too_large() };
    Ok(serde_json::to_string(&report.for_editor(text))?)
}

fn too_large() -> Report {
    let text = format!("the text is past the limit of {} MiB a file", MOST_BYTES >> 20);
    Report::refusal(Message::new(Level::Error, "", text, "check that it is the file you meant", None))
}
