//! What keeps the same names selectable, in the same order.

use foldhash::HashSet;
use toxfmt_format::{FileKind, Settings};
use toxfmt_tox::names;

use super::builder::Builder;
use super::check::formatted;
use super::placement::env_path;
use crate::output::document::Document;
use crate::output::write;
use crate::{Error, Question, QuestionKind};

impl Builder<'_> {
    /// In INI a condition is enough to make `tox -e` take a factor; in TOML it needs a table. Returns the names that
    /// the maintainer chose to drop.
    pub(super) fn declare_condition_names(&mut self) -> Result<HashSet<String>, Error> {
        let envs = self.translator.envs;
        let (defaults, others) = envs.listed.split_at(envs.default_count);
        let mut usable: HashSet<&str> = defaults
            .iter()
            .filter(|name| !envs.optional.contains(*name))
            .flat_map(|name| name.split('-'))
            .chain(others.iter().map(String::as_str))
            .collect();
        usable.insert("py");
        let (mut dropped_factors, mut dropped) = (HashSet::default(), HashSet::default());
        let mut tables = Vec::new();
        for (name, span) in &envs.from_conditions {
            for factor in name
                .split('-')
                .filter(|factor| is_name(factor) && !names::is_interpreter(factor) && usable.insert(factor))
            {
                let why =
                    format!("Only a condition names {factor}, and in TOML `tox -e` takes it only if it has a table.");
                let question = Question::new(QuestionKind::ConditionOnlyFactor, factor, why)
                    .at(span)
                    .choice("declare", "add an empty table, so that the factor can still be selected")
                    .choice("drop", "add nothing; `tox -e` will reject the factor");
                match self.translator.ask(question)?.as_deref() {
                    Some("drop") => _ = dropped_factors.insert(factor),
                    _ => tables.push(factor),
                }
            }
            if name.split('-').any(|factor| dropped_factors.contains(factor) || !is_name(factor)) {
                dropped.insert(name.clone());
            } else if name != "py" && !name.split('-').any(names::is_interpreter) {
                tables.push(name);
            }
        }
        let mut explanation =
            Some("Conditions name these factors; a table, even an empty one, lets `tox -e` take them.");
        for path in tables.into_iter().map(env_path) {
            if self.document.find(&path).is_none() {
                self.document.table(&path).explanation = explanation.take();
            }
        }
        Ok(dropped)
    }

    /// `env_list` is the run order, which the formatter would change.
    pub(super) fn keep_run_order(&mut self) -> Result<(), Error> {
        let Some(row) = self.document.table(&[]).row("env_list").filter(|_| self.request.settings.sort_env_list) else {
            return Ok(());
        };
        let span = row.origin.map(|slot| self.translator.config.entry(slot).span.clone()).unwrap_or_default();
        let mut alone = Document::default();
        alone.table(&[]).rows.push(row.clone());
        let text = write(&alone, &[]).text;
        let format = |sort_env_list| {
            let mut settings: Settings = self.request.settings.clone();
            (settings.sort_env_list, settings.skip_idempotence) = (sort_env_list, true);
            formatted(&text, FileKind::ToxToml, &settings)
        };
        if format(true)? == format(false)? {
            return Ok(());
        }
        let question = Question::new(
            QuestionKind::EnvOrder,
            "",
            "tox runs environments in this order, and `toxfmt format` would sort them.",
        )
        .at(&span)
        .choice("keep", "keep the order, with a `# toxfmt: keep-order` comment")
        .choice("sort", "sort them: newest Python first, then the others by name");
        if self.translator.ask(question)?.as_deref() != Some("sort")
            && let Some(row) = self.document.table(&[]).row_mut("env_list")
        {
            row.directives.push("keep-order".to_owned());
        }
        Ok(())
    }
}

/// tox takes glob characters in a condition, but no name ever matches them.
fn is_name(factor: &str) -> bool {
    !factor.trim_matches('.').is_empty() && !factor.contains(['*', '?', '[', ']'])
}
