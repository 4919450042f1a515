//! Keys that tox 4 does not read: leftovers of tox 3, plugins' keys, and slips.

use toxfmt_ini_reader::Entry;
use toxfmt_marks::Mark;
use toxfmt_tox::keys::{self, Key, Scope as KeyScope};
use toxfmt_tox::tables;

use super::notes::{ArrangeNote, Meant};
use super::raw::{raw_lines, raw_string};
use super::tables::{TableKey, Tables};
use crate::error::unsupported;
use crate::lower::Lowering;
use crate::lower::setting::{Outcome, outcome};
use crate::lower::single::scalar::boolean;
use crate::read::slot::Slot;
use crate::read::text::Part;
use crate::request::Role;
use crate::resolve::placement::HomeKind;
use crate::resolve::shape::{OBSOLETE, WHITELIST};
use crate::sink::Trace;
use crate::tree::document::Row;
use crate::tree::value::Value;
use crate::{Error, Question, QuestionKind};

/// Root keys that would clash with a table.
const RESERVED: [&str; 8] =
    [tables::ENV, tables::ENV_BASE, tables::RUN_BASE, tables::PKG_BASE, "gh", "ansible", "toxfmt", "legacy_tox_ini"];

pub(super) fn add_unknown_keys(tables: &mut Tables<'_>, values: &Lowering<'_>, roles: &[Role]) -> Result<(), Error> {
    let (file, config, sink) = (values.file, values.file.config, values.sink);
    for (index, home) in file.placement.homes.iter().enumerate().filter(|(_, home)| roles[home.section] != Role::Shared)
    {
        let is_unread = |slot: &Slot| !config.referenced.contains(slot) && file.key_of(*slot).is_none();
        for slot in config.own_slots(home.section).filter(is_unread) {
            let entry = config.entry(slot);
            let name = entry.key.as_ref();
            // Kept as a key, such a name would clash with a table or start to mean something.
            let is_reserved = if home.kind == HomeKind::Core {
                RESERVED.contains(&name) || name == WHITELIST
            } else {
                name == "factors"
            };
            if home.kind == HomeKind::Helpers {
                tables.push_row(&home.path, Row::new(name, raw_string(entry), Some(slot)), &Trace::default());
            } else if let Some((_, successor)) = OBSOLETE.iter().find(|(obsolete, _)| *obsolete == name) {
                sink.note(ArrangeNote::ObsoleteKey { key: name, successor }, &entry.key_span);
            } else if is_reserved {
                sink.note(ArrangeNote::ReservedKey { key: name }, &entry.key_span);
                tables.document.closing.push(config.ini.text[entry.span.clone()].to_owned());
            } else if name != WHITELIST {
                add_unknown_key(tables, index, slot, values)?;
            }
        }
    }
    Ok(())
}

/// The keys of tox that an unknown one resembles.
struct Guess {
    /// A key of this table with nearly that name.
    near: Option<&'static Key>,
    is_misplaced: bool,
    meant: Meant,
}

fn guess(name: &str, is_core: bool) -> Guess {
    let (here, elsewhere) = if is_core { (KeyScope::Core, KeyScope::Env) } else { (KeyScope::Env, KeyScope::Core) };
    let misplaced = keys::find(elsewhere, name);
    let near =
        keys::suggest(here, name).filter(|key| misplaced.is_none() && key.name != "factors" && key.name != "base");
    let meant = match (misplaced.or_else(|| keys::suggest(elsewhere, name)), near) {
        (_, Some(key)) => Meant::Key(key.name),
        (Some(key), None) if is_core => Meant::EnvironmentKey(key.name),
        (Some(key), None) => Meant::RootKey(key.name),
        (None, None) => Meant::Unknown,
    };
    Guess { near, is_misplaced: misplaced.is_some(), meant }
}

fn question(entry: &Entry<'_>, can_be_boolean: bool, rename: Option<&Key>) -> Question {
    let why = format!("tox does not read `{}` here, so its type in TOML is not known.", entry.key);
    let mut question = Question::new(QuestionKind::UnknownKey, entry.key.as_ref(), why)
        .at(&entry.span)
        .choice("string", "keep its text as one string")
        .choice("list", "make it a list of strings");
    if can_be_boolean {
        question = question.choice("boolean", "make it a boolean");
    }
    if let Some(key) = rename {
        question = question.choice("rename", format!("rename it to `{}`, which tox will obey", key.name));
    }
    question.choice("drop", "leave it out")
}

fn add_unknown_key(tables: &mut Tables<'_>, home: usize, slot: Slot, values: &Lowering<'_>) -> Result<(), Error> {
    let (config, sink, table) = (values.file.config, values.sink, &values.file.placement.homes[home]);
    let (entry, lines) = (config.entry(slot), config.lines(slot));
    let name = entry.key.as_ref();
    let guess = guess(name, table.kind == HomeKind::Core);
    let as_boolean = boolean(&raw_lines(entry).join("\n"));
    let new_key = guess.near.filter(|key| config.slots_of(table.section, key).next().is_none());
    let answer = sink.ask(question(entry, as_boolean.is_some(), new_key))?;
    let value = match (answer.as_deref(), new_key, as_boolean) {
        (Some("drop"), ..) => {
            sink.note(ArrangeNote::UnknownKeyDropped { key: name }, &entry.key_span);
            return Ok(());
        }
        (Some("rename"), Some(key), _) => return rename(tables, TableKey { home, key, slot }, values),
        (Some("boolean"), _, Some(value)) => Value::Bool(value),
        (Some("list"), ..) => match raw_lines(entry).as_slice() {
            [line] => Value::strings(line.split(',').map(str::trim).filter(|entry| !entry.is_empty())),
            lines => Value::strings(lines),
        },
        _ => raw_string(entry),
    };
    let has_reference =
        lines.lines.iter().flat_map(|line| line.text.walk()).any(|part| matches!(part, Part::Reference(_)));
    // A slip or a misplaced key does nothing today. Any other may be a plugin's, for which INI resolved conditions.
    let may_be_read = !guess.is_misplaced && guess.near.is_none();
    let mut trace = Trace::default();
    if answer.is_none() && may_be_read && (lines.is_conditional() || has_reference) {
        trace = Trace::of(Mark::UnknownKeyAsText { key: name.to_owned() }, &entry.span);
    } else if answer.is_none() {
        sink.note(ArrangeNote::UnknownKeyKept { key: name, meant: guess.meant }, &entry.key_span);
    }
    tables.push_row(&table.path, Row::new(name, value, Some(slot)), &trace);
    Ok(())
}

fn rename(tables: &mut Tables<'_>, placed: TableKey, values: &Lowering<'_>) -> Result<(), Error> {
    let (entry, home) = (values.file.config.entry(placed.slot), &values.file.placement.homes[placed.home]);
    let (old, new) = (&entry.key, placed.key.name);
    values.sink.note(ArrangeNote::UnknownKeyRenamed { old, new }, &entry.key_span);
    let outcome = values.sink.traced(|| outcome(placed.key, &[placed.slot], values.site(&home.scope)))?;
    if matches!(outcome.value, Outcome::PerEnv { .. }) {
        let message = format!("`{old}` has conditions that `{new}` cannot take as it is");
        return Err(unsupported(message, "rename it in the INI file first").at(&entry.span));
    }
    tables.document.table(&home.path).rows.retain(|row| row.key != new);
    tables.add_outcome(placed, &outcome.value, &outcome.trace);
    Ok(())
}
