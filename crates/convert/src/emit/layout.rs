//! The hand-over to the formatter.

use toxfmt_format::{FileKind, Settings};

use super::write::write;
use crate::error::bug;
use crate::read::config::Config;
use crate::sink::Sink;
use crate::tree::document::Document;
use crate::{Error, Question, QuestionKind, limits};

pub(super) fn formatted(text: &str, kind: FileKind, settings: &Settings) -> Result<String, Error> {
    match toxfmt_format::format(text, kind, settings) {
        Ok(formatted) if formatted.warnings.iter().any(|warning| warning.code == "use-develop") => {
            Err(bug("formatting the result would change how the project is installed"))
        }
        Ok(formatted) => Ok(formatted.text),
        Err(error) if error.kind == toxfmt_format::ErrorKind::Limit && text.len() > limits::MOST_BYTES => {
            Err(limits::too_large())
        }
        Err(error) if error.kind == toxfmt_format::ErrorKind::Limit => Err(limits::too_deep()),
        Err(error) => Err(bug(&format!("the result cannot be formatted ({})", error.message))),
    }
}

/// `env_list` is the run order, which the formatter would change.
pub(super) fn keep_run_order(
    document: &mut Document,
    config: &Config<'_>,
    settings: &Settings,
    sink: &Sink<'_>,
) -> Result<(), Error> {
    let Some(row) = document.table(&[]).row_mut("env_list").filter(|_| settings.sort_env_list) else { return Ok(()) };
    let mut alone = Document::default();
    alone.table(&[]).rows.push(row.clone());
    let text = write(&alone, &[]).text;
    let format = |sort_env_list| {
        let mut settings: Settings = settings.clone();
        (settings.sort_env_list, settings.skip_idempotence) = (sort_env_list, true);
        formatted(&text, FileKind::ToxToml, &settings)
    };
    if format(true)? == format(false)? {
        return Ok(());
    }
    let why = "tox runs environments in this order, and `toxfmt format` would sort them.";
    let question = Question::new(QuestionKind::EnvOrder, "", why)
        .at(&row.origin.map(|slot| config.entry(slot).span.clone()).unwrap_or_default())
        .choice("keep", "keep the order, with a `# toxfmt: keep-order` comment")
        .choice("sort", "sort them: newest Python first, then the others by name");
    if sink.ask(question)?.as_deref() != Some("sort") {
        row.directives.push("keep-order".to_owned());
    }
    Ok(())
}
