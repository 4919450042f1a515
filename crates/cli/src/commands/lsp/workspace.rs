//! The open documents, and the answers that need their settings.

use std::collections::BTreeMap;
use std::path::Path;

use serde_json::{Value, json};
use toxfmt_check::{ALL_RULES, Options};
use toxfmt_format::FileKind;

use super::actions::{self, FIX_ALL, QUICK_FIX};
use super::document::Document;
use super::formatting::{self, Extent};
use super::migration::{MIGRATE, Migration};
use super::protocol::{Client, Params};
use super::{diagnostics, edits};
use crate::checking;
use crate::failure::{Failure, contain};
use crate::global::Global;
use crate::message::Message;
use crate::settings::{Flags, Resolver};

pub(super) struct Workspace<'a> {
    global: &'a Global,
    flags: &'a Flags,
    pub(super) client: Client,
    pub(super) documents: BTreeMap<String, Document>,
    /// The editor has sent something that is not Unicode, so a U+FFFD may stand for other text.
    pub(super) has_lost_text: bool,
}

impl<'a> Workspace<'a> {
    pub(super) fn new(global: &'a Global, flags: &'a Flags) -> Self {
        Self { global, flags, client: Client::new(&Value::Null), documents: BTreeMap::new(), has_lost_text: false }
    }

    /// A new one each time, so that a change to a settings file counts at once.
    fn resolver(&self) -> Result<Resolver, Failure> {
        Resolver::new(self.global, self.flags)
    }

    /// Whether an edit could write other characters than the editor has.
    fn is_inexact(&self, document: &Document) -> bool {
        self.has_lost_text && document.text().contains(char::REPLACEMENT_CHARACTER)
    }

    pub(super) fn format(&self, document: &Document, params: &Params) -> Result<Value, Failure> {
        // Diagnostics show a syntax error; an error in answer to each key press would be a nuisance.
        let (Some(kind), Ok(()), false) =
            (document.toml_kind(), diagnostics::check_syntax(document), self.is_inexact(document))
        else {
            return Ok(Value::Null);
        };
        let extent = match (params.range, params.position) {
            (Some(range), _) => Extent::Selection(document.span(range)),
            (_, Some(cursor)) if params.ch.as_deref() == Some("\n") => Extent::NewLine(cursor),
            (_, Some(cursor)) => Extent::Bracket(cursor),
            (None, None) => Extent::Document,
        };
        let formatted = self.resolver().and_then(|resolver| {
            // An editor may send every TOML file, lock files too.
            let is_wanted = kind != FileKind::Other || resolver.is_included(&document.path)?;
            if !is_wanted || resolver.excluded_by(&document.path, Path::new("."))?.is_some() {
                return Ok(None);
            }
            let settings = resolver.for_file(&document.path, Some(&document.source))?.settings;
            formatting::format(document, kind, &settings, &extent)
        });
        let text = if params.position.is_some() { formatted.unwrap_or_default() } else { formatted? };
        Ok(json!(text.map(|text| edits::between(document, &text))))
    }

    pub(super) fn code_actions(&self, document: &Document, params: &Params) -> Result<Value, Failure> {
        let mut found = Vec::new();
        if self.is_inexact(document) {
            return Ok(found.into());
        }
        let options = self.check_options(document).unwrap_or_default();
        if let Some(range) = params.range.filter(|_| params.context.wants(QUICK_FIX)) {
            found.extend(actions::quick_fixes(document, &options, &document.span(range)));
        }
        if params.context.asks_for(FIX_ALL) {
            found.extend(actions::fix_all(document, &options));
        }
        if params.context.wants(MIGRATE) {
            found.extend(Migration { document, open: &self.documents }.action(self.resolver(), self.client));
        }
        Ok(Value::Array(found))
    }

    /// No rule runs on a file that `exclude` names.
    fn check_options(&self, document: &Document) -> Result<Options, Failure> {
        let resolver = self.resolver()?;
        let mut options =
            checking::options(&resolver.for_file(&document.path, document.toml_kind().map(|_| &document.source))?)?;
        if resolver.excluded_by(&document.path, Path::new("."))?.is_some() {
            options.ignore.push(ALL_RULES.to_owned());
        }
        if document.path.has_root() {
            checking::add_neighbours(&mut options, &document.path);
        }
        Ok(options)
    }

    pub(super) fn diagnose(&self, document: &Document) -> Vec<Value> {
        let find = || -> Result<Vec<Message>, Failure> {
            if document.toml_kind().is_none() && document.syntax().is_none() {
                return Ok(Vec::new());
            }
            let options = self.check_options(document);
            let findings = diagnostics::findings(document, &options.clone().unwrap_or_default())?;
            let settings_fault = options.err().map(|failure| *failure.message);
            Ok(findings.iter().map(|finding| diagnostics::warning(document, finding)).chain(settings_fault).collect())
        };
        let messages = contain(document.name(), find).unwrap_or_else(|failure| vec![*failure.message]);
        messages.iter().map(|message| diagnostics::diagnostic(document, message)).collect()
    }
}
