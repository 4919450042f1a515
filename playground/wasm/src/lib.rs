//! toxfmt's libraries behind two functions that take and give JSON. ../src/protocol.ts has the same types.

mod format;
mod migrate;
mod mistakes;
mod remedy;
mod report;

use toxfmt_tox::limits::MOST_BYTES;
use wasm_bindgen::prelude::*;

use crate::report::{Level, Message, Report};

/// What `toxfmt migrate` makes of a text.
#[wasm_bindgen]
pub fn migrate(text: &str, options: &str) -> Result<String, JsError> {
    let options = serde_json::from_str(options)?;
    respond(text, |text| migrate::run(text, &options))
}

/// What `toxfmt format` and `toxfmt check` make of a text.
#[wasm_bindgen]
pub fn format(text: &str, options: &str) -> Result<String, JsError> {
    let options = serde_json::from_str(options)?;
    respond(text, |text| format::run(text, &options))
}

fn respond(pasted: &str, work: impl FnOnce(&str) -> Report) -> Result<String, JsError> {
    // The command drops a byte order mark when it reads a file. The editor keeps it, as one unit before all places.
    let text = pasted.strip_prefix('\u{feff}').unwrap_or(pasted);
    let report = if text.len() <= MOST_BYTES { work(text) } else { too_large() };
    Ok(serde_json::to_string(&report.for_editor(text, usize::from(text.len() < pasted.len())))?)
}

fn too_large() -> Report {
    let text = format!("the text is past the limit of {} MiB a file", MOST_BYTES >> 20);
    Report::refusal(Message::new(Level::Error, "", text, "check that it is the file you meant", None))
}
