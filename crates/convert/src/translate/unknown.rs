//! Keys that tox 4 does not read: helpers for references, leftovers of tox 3, plugins' keys, and slips.

use toxfmt_ini_reader::Entry;
use toxfmt_tox::keys::{self, Key, Scope as KeyScope};

use super::Role;
use super::builder::{Builder, add_marks, array_mut};
use super::placement::{Home, HomeKind};
use super::setting::{Outcome, shape_of};
use super::single::boolean;
use super::translator::Trace;
use crate::ini::config::Slot;
use crate::ini::lines::strip_comment;
use crate::ini::sections::Kind;
use crate::ini::text::Part;
use crate::output::document::Row;
use crate::output::value::Value;
use crate::{Error, Question, QuestionKind};

/// Keys of tox 3 that tox 4 ignores, with what has taken their place.
const OBSOLETE: [(&str, &str); 6] = [
    ("isolated_build", "builds are always isolated"),
    ("distdir", "packages are built under `pkg_dir`"),
    ("distshare", "nothing replaces it"),
    ("downloadcache", "pip keeps its own cache"),
    ("indexserver", "set PIP_INDEX_URL in `set_env` to use another index"),
    ("sdistsrc", "use `tox --installpkg` to test a built package"),
];
const WHITELIST: &str = "whitelist_externals";

pub(super) fn is_tox3_key(key: &str) -> bool {
    key == WHITELIST || OBSOLETE.iter().any(|(name, _)| *name == key)
}

/// The lines of a value without their comments.
pub(super) fn raw_lines(entry: &Entry<'_>) -> Vec<String> {
    entry.lines.iter().map(|line| strip_comment(line.text, 0).0).filter(|line| !line.is_empty()).collect()
}

pub(super) fn raw_string(entry: &Entry<'_>) -> Value {
    let lines = raw_lines(entry);
    Value::Plain(if lines.len() > 1 { lines.join("\n") + "\n" } else { lines.concat() })
}

impl Builder<'_> {
    pub(super) fn add_unknown_keys(&mut self) -> Result<(), Error> {
        let (config, placement) = (self.translator.config, self.translator.placement);
        // Upgrades come first, since they can be the first to use a helper.
        for (index, home) in placement.homes.iter().enumerate() {
            let is_env_table = !matches!(home.kind, HomeKind::Core | HomeKind::Helpers);
            if let Some(slot) = config.slot(home.section, WHITELIST).filter(|_| is_env_table) {
                self.upgrade_whitelist(index, slot)?;
            }
        }
        for (index, home) in placement.homes.iter().enumerate() {
            let is_shared = self.request.roles[home.section] == Role::Shared;
            for slot in config.own_slots(home.section).filter(|slot| !is_shared && !config.referenced.contains(slot)) {
                if self.translator.key_of(slot).is_none() {
                    self.add_unread_key(index, home, slot)?;
                }
            }
        }
        self.add_helpers();
        Ok(())
    }

    fn add_helpers(&mut self) {
        let config = self.translator.config;
        let mut helpers: Vec<_> =
            std::mem::take(&mut self.translator.helpers).into_iter().filter(|(_, helper)| helper.is_used).collect();
        helpers.sort_by_key(|(slot, _)| (slot.section, slot.owner, slot.entry));
        for (slot, helper) in &helpers {
            if let (Outcome::Value(value), Some(path)) = (&helper.value.value, self.translator.helper_table(*slot)) {
                self.document.table(path).rows.push(Row::new(&config.entry(*slot).key, value.clone(), Some(*slot)));
            }
        }
        let kept: foldhash::HashSet<Slot> = helpers.iter().map(|(slot, _)| slot.origin()).collect();
        for slot in (0..config.kinds.len()).flat_map(|section| config.own_slots(section)) {
            let (entry, kind) = (config.entry(slot), config.kinds[slot.section]);
            let is_referenced = config.referenced.contains(&slot);
            if is_referenced && kind == Kind::Referenced && self.request.roles[slot.section] == Role::Shared {
                self.translator.warn(
                    "copied-value",
                    "TOML cannot refer to another file, so it has a copy of this value",
                    "keep the two in step",
                    &entry.span,
                );
            } else if kind == Kind::Defaults {
                self.translator.inform(
                    "default-section",
                    "TOML has no [DEFAULT], so this value is written wherever tox used it",
                    &entry.key_span,
                );
            } else if is_referenced && !kept.contains(&slot) && self.translator.key_of(slot).is_none() {
                self.translator.inform(
                    "written-out",
                    format!("`{}` is written out wherever it was used", entry.key),
                    &entry.key_span,
                );
            }
        }
    }

    fn upgrade_whitelist(&mut self, home: usize, slot: Slot) -> Result<(), Error> {
        let (entry, table) = (self.translator.config.entry(slot), &self.translator.placement.homes[home]);
        let Some((key, shape)) =
            keys::find(KeyScope::Env, "allowlist_externals").and_then(|key| Some((key, shape_of(key)?)))
        else {
            return Ok(());
        };
        let question = Question::new(
            QuestionKind::Tox3Key,
            WHITELIST,
            "tox 4 ignores this key, and so refuses to run the commands that it allowed.",
        )
        .at(&entry.span)
        .choice("upgrade", "add its entries to `allowlist_externals`")
        .choice("drop", "leave it out, as tox 4 does");
        if self.translator.ask(question)?.as_deref() == Some("drop") {
            self.translator.inform("tox3-key", "tox 4 ignores `whitelist_externals`; it is dropped", &entry.key_span);
            return Ok(());
        }
        self.translator.inform(
            "tox3-key",
            "tox 4 ignores `whitelist_externals`; it is now `allowlist_externals`",
            &entry.key_span,
        );
        let has_own = self.document.value(&table.path, key.name).is_some();
        let inherited = if has_own { None } else { self.translator.active_slots(key, &table.scope).first().copied() };
        let items = self.translator.traced(|this| {
            let mut items = inherited.map_or(Ok(Vec::new()), |slot| this.reference_items(slot, shape, &table.scope))?;
            items.extend(this.list_value(&[slot], shape, &table.scope)?);
            Ok(items)
        })?;
        match self.document.table(&table.path).row_mut(key.name) {
            Some(row) => {
                add_marks(row, &items.trace);
                self.translator.trace.absorb(&items.trace);
                if let Some(own) = array_mut(&mut row.value) {
                    let new: Vec<_> = items.value.into_iter().filter(|item| !own.contains(item)).collect();
                    own.extend(new);
                }
            }
            None => self.add_row(&table.path, key, slot, Value::Array(items.value), &items.trace),
        }
        Ok(())
    }

    fn add_unread_key(&mut self, index: usize, home: &Home, slot: Slot) -> Result<(), Error> {
        let entry = self.translator.config.entry(slot);
        let name = entry.key.as_ref();
        let is_reserved = match home.kind {
            HomeKind::Core => matches!(
                name,
                "env" | "env_base" | "env_run_base" | "env_pkg_base" | "gh" | "ansible" | "toxfmt" | "legacy_tox_ini"
            ),
            _ => name == "factors",
        };
        if home.kind == HomeKind::Helpers {
            self.push_row(&home.path, Row::new(name, raw_string(entry), Some(slot)), &Trace::default());
        } else if let Some((_, successor)) = OBSOLETE.iter().find(|(obsolete, _)| *obsolete == name) {
            self.translator.inform(
                "tox3-key",
                format!("tox 4 ignores `{name}` ({successor}); it is dropped"),
                &entry.key_span,
            );
        } else if is_reserved || (name == WHITELIST && home.kind == HomeKind::Core) {
            self.translator.warn(
                "no-effect",
                format!("tox ignores `{name}` here; it is kept as a comment"),
                "delete it",
                &entry.key_span,
            );
            self.document.closing.push(self.request.ini.text[entry.span.clone()].to_owned());
        } else if name != WHITELIST {
            self.add_unknown_key(index, home, slot)?;
        }
        Ok(())
    }

    fn add_unknown_key(&mut self, index: usize, home: &Home, slot: Slot) -> Result<(), Error> {
        let (entry, lines) = (self.translator.config.entry(slot), self.translator.config.lines(slot));
        let name = entry.key.as_ref();
        let (here, elsewhere, other_table) = match home.kind {
            HomeKind::Core => (KeyScope::Core, KeyScope::Env, "[env_run_base]"),
            _ => (KeyScope::Env, KeyScope::Core, "the root table"),
        };
        let misplaced = keys::find(elsewhere, name);
        let near: Option<&'static Key> =
            keys::suggest(here, name).filter(|key| misplaced.is_none() && key.name != "factors" && key.name != "base");
        let remedy = match (misplaced.or_else(|| keys::suggest(elsewhere, name)), near) {
            (_, Some(key)) => format!("it is probably meant to be `{}`", key.name),
            (Some(key), None) => format!("it would work as `{}` in {other_table}", key.name),
            (None, None) => {
                "if a plugin reads it, give it the type that the plugin wants; if none does, delete it".to_owned()
            }
        };
        let as_boolean = boolean(&raw_lines(entry).join("\n"));
        let rename = near.filter(|key| self.translator.config.slots_of(home.section, key).next().is_none());
        let mut question = Question::new(
            QuestionKind::UnknownKey,
            name,
            format!("tox does not read `{name}` here, so its type in TOML is not known."),
        )
        .at(&entry.span)
        .choice("string", "keep its text as one string")
        .choice("list", "make it a list of strings");
        if as_boolean.is_some() {
            question = question.choice("boolean", "make it a boolean");
        }
        if let Some(key) = rename {
            question = question.choice("rename", format!("rename it to `{}`, which tox will obey", key.name));
        }
        let answer = self.translator.ask(question.choice("drop", "leave it out"))?;
        let value = match (answer.as_deref(), rename, as_boolean) {
            (Some("drop"), ..) => {
                self.translator.inform("unknown-key", format!("`{name}` is dropped"), &entry.key_span);
                return Ok(());
            }
            (Some("rename"), Some(key), _) => {
                self.translator.inform("unknown-key", format!("`{name}` is now `{}`", key.name), &entry.key_span);
                let outcome = self.translator.traced(|this| this.outcome(key, &[slot], &home.scope))?;
                if matches!(outcome.value, Outcome::PerEnv { .. }) {
                    let message = format!("`{name}` has conditions that `{}` cannot take as it is", key.name);
                    return Err(
                        super::translator::unsupported(message, "rename it in the INI file first").at(&entry.span)
                    );
                }
                self.document.table(&home.path).rows.retain(|row| row.key != key.name);
                self.add_outcome(index, key, slot, &outcome.value, &outcome.trace);
                return Ok(());
            }
            (Some("boolean"), _, Some(value)) => Value::Bool(value),
            (Some("list"), ..) => match raw_lines(entry).as_slice() {
                [line] => Value::strings(line.split(',').map(str::trim).filter(|entry| !entry.is_empty())),
                lines => Value::strings(lines),
            },
            _ => raw_string(entry),
        };
        let has_reference =
            lines.lines.iter().flat_map(|line| line.text.walk()).any(|part| matches!(part, Part::Reference(_)));
        let may_be_read = misplaced.is_none() && near.is_none();
        let notes = self.translator.traced(|this| {
            match answer {
                None if may_be_read && (lines.is_conditional() || has_reference) => {
                    let message =
                        format!("tox does not know `{name}`, and its conditions and references are now plain text");
                    this.trace.mark("unknown-key", message, "rewrite them if a plugin reads it", &entry.span);
                }
                None => this.warn(
                    "unknown-key",
                    format!("tox ignores `{name}` here; it is kept as a string"),
                    remedy,
                    &entry.key_span,
                ),
                Some(_) => {}
            }
            Ok(())
        })?;
        self.push_row(&home.path, Row::new(name, value, Some(slot)), &notes.trace);
        Ok(())
    }
}
