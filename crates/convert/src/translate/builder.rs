//! Fills the document with the keys that each section sets itself.

use foldhash::HashSet;
use toxfmt_tox::condition::Guard;
use toxfmt_tox::keys::{Key, ValueType};

use super::Request;
use super::env_list::factor_groups;
use super::placement::{Home, HomeKind, env_path};
use super::scope::for_name;
use super::setting::Outcome;
use super::translator::{Trace, Translator};
use crate::ini::config::Slot;
use crate::ini::sections::Kind;
use crate::output::document::{Document, Row};
use crate::output::value::{Item, Value};
use crate::{Error, Note, NoteLevel};

pub(super) struct Builder<'a> {
    pub translator: Translator<'a>,
    pub request: &'a Request<'a>,
    pub document: Document,
    /// Keys that no one value of their table can serve.
    pub per_env: Vec<PerEnv>,
}

pub(super) struct PerEnv {
    pub home: usize,
    pub key: &'static Key,
    pub slot: Slot,
}

impl<'a> Builder<'a> {
    pub(super) fn new(translator: Translator<'a>, request: &'a Request<'a>) -> Self {
        Self { translator, request, document: Document::default(), per_env: Vec::new() }
    }

    pub(super) fn add_settings(&mut self) -> Result<(), Error> {
        let (config, placement) = (self.translator.config, self.translator.placement);
        self.document.table(&[]);
        for (index, home) in placement.homes.iter().enumerate() {
            self.document.table(&home.path).section = Some(home.section);
            self.add_links(home);
            let mut done = HashSet::default();
            for slot in config.slots(home.section) {
                let key = self.translator.key_of(slot).filter(|key| key.name != "base" && done.insert(key.name));
                if let Some(key) = key
                    && let Some(setting) = self.translator.setting(index, key)?
                {
                    let origin = self.translator.active_slots(key, &home.scope).first().copied().unwrap_or(slot);
                    self.add_outcome(index, key, origin, &setting.value, &setting.trace);
                }
            }
        }
        (0..config.kinds.len()).for_each(|section| self.note_dead_text(section));
        Ok(())
    }

    pub(super) fn add_outcome(&mut self, home: usize, key: &'static Key, slot: Slot, outcome: &Outcome, trace: &Trace) {
        let value = match outcome {
            Outcome::Value(value) => Some(value),
            Outcome::PerEnv { common } => {
                self.per_env.push(PerEnv { home, key, slot });
                common.as_ref()
            }
            Outcome::Unset => None,
        };
        if let Some(value) = value {
            self.add_row(&self.translator.placement.homes[home].path, key, slot, value.clone(), trace);
        }
    }

    /// Adds a key of tox, with the review marks that its translation raised.
    pub(super) fn add_row(&mut self, path: &[String], key: &Key, slot: Slot, mut value: Value, trace: &Trace) {
        // The comment beside a value of one line is about all of it, so it is left for the key to take.
        let entry = self.translator.config.entry(slot);
        if let Some(last) = array_mut(&mut value).and_then(|items| items.last_mut()).filter(|_| entry.lines.len() == 1)
        {
            last.comments.beside.take_if(|comment| entry.span.contains(&comment.at));
        }
        let line_count = self.translator.config.lines(slot).lines.len();
        let is_tall = match (&value, key.value_type) {
            (Value::Array(items), ValueType::Commands) => items.len() > 1,
            // A long list stays as its author laid it out, so that a change to it is a change of one line.
            (Value::Array(items), ValueType::Deps) => items.len() > 3 && line_count > 3,
            _ => false,
        };
        // pip gets constraint files in this order.
        let keeps_order = key.name == "constraints" && matches!(&value, Value::Array(items) if items.len() > 1);
        let directives = keeps_order.then(|| "keep-order".to_owned()).into_iter().collect();
        self.push_row(path, Row { is_tall, directives, ..Row::new(key.name, value, Some(slot)) }, trace);
    }

    pub(super) fn push_row(&mut self, path: &[String], mut row: Row, trace: &Trace) {
        add_marks(&mut row, trace);
        self.translator.trace.absorb(trace);
        self.document.table(path).rows.push(row);
    }

    /// `factors` and `base`: what ties environments to the tables that they read.
    fn add_links(&mut self, home: &Home) {
        let (config, placement) = (self.translator.config, self.translator.placement);
        let slot = config.slot(home.section, "base");
        let bases = || placement.bases(home).map(|base| &placement.homes[base]);
        match &home.kind {
            HomeKind::EnvBase(factors) => {
                let table = self.document.table(&home.path);
                table.explanation = factors
                    .is_empty()
                    .then_some("The settings of each environment that names this table in its `base`.");
                table.rows.push(Row::new("factors", factor_groups(factors), None));
            }
            HomeKind::Env if slot.is_some() => {
                let value = Value::strings(bases().map(|base| self.base_name(base)));
                self.document.table(&home.path).rows.push(Row::new("base", value, slot));
            }
            HomeKind::Env | HomeKind::Helpers => {}
            _ => {
                if let Some(slot) = slot {
                    self.translator.inform(
                        "no-effect",
                        "tox reads `base` only in an environment's own section; it is dropped",
                        &config.entry(slot).span,
                    );
                }
            }
        }
        for heir in home.heirs() {
            let value = Value::strings(std::iter::once(home).chain(bases()).map(|base| self.base_name(base)));
            self.document.table(&env_path(heir)).rows.push(Row::new("base", value, slot));
        }
    }

    /// How `base` names a table.
    fn base_name(&self, home: &Home) -> String {
        match home.kind {
            HomeKind::EnvBase(_) => {
                self.request.layout.root().iter().map(|name| format!("{name}.")).collect::<String>()
                    + &home.path.join(".")
            }
            _ => home.path.last().cloned().unwrap_or_default(),
        }
    }

    /// Says what is left out because it applies nowhere.
    fn note_dead_text(&mut self, section: usize) {
        let config = self.translator.config;
        if config.kinds[section] == Kind::Env && self.translator.placement.of_section(section).is_none() {
            let message =
                "an earlier section declares these environments, so tox never reads this one; it is kept as comments";
            self.translator.warn(
                "hidden-section",
                message,
                "move what you need into the table that is read",
                &config.ini.sections[section].header,
            );
        }
        let is_core = config.kinds[section] == Kind::Core;
        let names: Vec<&str> = config.declared[section]
            .iter()
            .filter(|name| config.env_section(name) == Some(section))
            .map(String::as_str)
            .chain(is_core.then_some(""))
            .collect();
        for slot in config.own_slots(section) {
            let Some(key) = self.translator.key_of(slot) else { continue };
            let entry = config.entry(slot);
            if config.slots_of(section, key).next() != Some(slot) {
                self.translator.inform(
                    "both-spellings",
                    format!("`{}` is set too, and tox reads that first", key.name),
                    &entry.key_span,
                );
            }
            if names.is_empty() && config.lines(slot).presence() == Guard::Never {
                self.translator.inform("dead-line", "no line of this key can apply; it is dropped", &entry.key_span);
            }
            for line in config.lines(slot).lines.iter().filter(|line| line.guard != Guard::Always && !names.is_empty())
            {
                if line.text.is_empty() || names.iter().all(|name| for_name(&line.guard, name) == Guard::Never) {
                    self.translator.inform(
                        "dead-line",
                        "this line applies to none of the section's environments; it is left out",
                        &line.span,
                    );
                }
            }
        }
    }

    /// tox obeys `use_develop = true` over `package`, and the formatter's rule for it would not.
    pub(super) fn drop_overruled_package(&mut self) {
        let setters = self
            .document
            .tables
            .iter()
            .filter(|table| table.row("use_develop").is_some_and(|row| row.value != Value::Bool(true)));
        let is_turned_off = setters.count() > 0;
        let placement = self.translator.placement;
        let bases = placement.homes.iter().flat_map(|home| placement.bases(home)).map(|base| &placement.homes[base]);
        let inherited: HashSet<&Vec<String>> = bases.map(|base| &base.path).collect();
        let mut dropped = Vec::new();
        // An heir that turns `use_develop` off still needs the `package`, and the formatter leaves such a table alone.
        for table in self.document.tables.iter_mut().filter(|table| !is_turned_off || !inherited.contains(&table.path))
        {
            if table.row("use_develop").is_some_and(|row| row.value == Value::Bool(true)) {
                dropped.extend(table.rows.extract_if(.., |row| row.key == "package").filter_map(|row| row.origin));
            }
        }
        for slot in dropped {
            let span = &self.translator.config.entry(slot).span;
            self.translator.inform("no-effect", "`use_develop = true` overrules this; it is dropped", span);
        }
    }
}

pub(super) fn add_marks(row: &mut Row, trace: &Trace) {
    let mut notes: Vec<&Note> = Vec::new();
    for note in trace.notes.iter().filter(|note| note.level == NoteLevel::Review) {
        notes.extend(notes.iter().all(|other| other.message != note.message).then_some(note));
    }
    // Several variables that share one fate share one mark.
    let (variables, others): (Vec<&Note>, Vec<&Note>) =
        notes.into_iter().partition(|note| note.code == "word-splitting");
    let mark = |note: &Note| format!("review: {}; {}", note.message, note.remedy.as_deref().unwrap_or_default());
    let names: Vec<&str> = variables.iter().filter_map(|note| note.message.split(' ').next()).collect();
    row.directives.extend(match (variables.as_slice(), names.split_last()) {
        ([only], _) => Some(mark(only)),
        (_, Some((last, rest))) => Some(format!(
            "review: {} and {last} are no longer split; if one can hold several words, write them out here",
            rest.join(", ")
        )),
        _ => None,
    });
    row.directives.extend(others.into_iter().map(mark));
}

pub(super) fn array_mut(value: &mut Value) -> Option<&mut Vec<Item>> {
    if let Value::Array(items) = value { Some(items) } else { None }
}
