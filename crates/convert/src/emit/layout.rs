//! The hand-over to the formatter.

use foldhash::HashSet;
use toxfmt_format::{FileKind, Packing, Settings, Style};

use super::write::write;
use crate::error::bug;
use crate::read::config::Config;
use crate::sink::Sink;
use crate::tree::document::Document;
use crate::tree::marks::Directive;
use crate::{Error, Question, QuestionKind, limits};

pub(super) fn formatted(text: &str, kind: FileKind, settings: &Settings) -> Result<String, Error> {
    // What is packed once stays packed, whatever the setting then says.
    let mut settings = settings.clone();
    if settings.pack_arrays == Packing::Auto {
        settings.pack_arrays = Packing::Always;
    }
    match toxfmt_format::format(text, kind, &settings) {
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
    let is_packed = row.directives.pop_if(|directive| *directive == Directive::KeepOrder).is_some();
    // Whether the formatter would sort the list is found by formatting it alone, with and without sorting.
    let mut alone = Document::default();
    alone.table(&[]).rows.push(row.clone());
    let text = write(&alone, &[]).text;
    let format = |sort_env_list| {
        let mut settings: Settings = settings.clone();
        (settings.sort_env_list, settings.skip_idempotence, settings.pack_arrays) =
            (sort_env_list, true, Packing::Never);
        formatted(&text, FileKind::ToxToml, &settings)
    };
    if format(true)? == format(false)? {
        row.directives.extend(is_packed.then_some(Directive::KeepOrder));
        return Ok(());
    }
    let why = "tox runs environments in this order, and `toxfmt format` would sort them.";
    let question = Question::new(QuestionKind::EnvOrder, "", why)
        .at(&row.origin.map(|slot| config.entry(slot).span.clone()).unwrap_or_default())
        .choice("keep", "keep the order, with a `# toxfmt: keep-order` comment")
        .choice("sort", "sort them: newest Python first, then the others by name");
    if sink.ask(question)?.as_deref() != Some("sort") {
        row.directives.push(Directive::KeepOrder);
    }
    Ok(())
}

/// The tox-toml-fmt style sorts the tables of the environments that `env_list` does not name.
pub(super) fn keep_table_order(document: &mut Document, listed: &[String], settings: &Settings) {
    if settings.style != Style::ToxTomlFmt {
        return;
    }
    let listed: HashSet<&str> = listed.iter().map(String::as_str).collect();
    let mut tables: Vec<_> = document
        .tables
        .iter_mut()
        .filter(|table| table.env_name().is_some_and(|name| !listed.contains(name)))
        .collect();
    if !tables.is_sorted_by(|a, b| a.path <= b.path) {
        tables[0].directive = Some(Directive::KeepOrder);
    }
}
