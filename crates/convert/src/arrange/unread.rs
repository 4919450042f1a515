//! Text that tox never reads as a setting: what applies nowhere, what is overruled, and what only references use.

use foldhash::HashSet;
use toxfmt_tox::condition::Guard;

use super::notes::ArrangeNote;
use crate::lower::Lowering;
use crate::lower::setting::Outcome;
use crate::read::sections::Kind;
use crate::read::slot::Slot;
use crate::request::Role;
use crate::resolve::scope::for_name;
use crate::resolve::view::Resolved;
use crate::sink::Sink;
use crate::tree::document::{Document, Row, Table};
use crate::tree::value::Value;

/// Says what is left out because it applies nowhere.
pub(super) fn note_dead_text(file: &Resolved<'_>, sink: &Sink<'_>) {
    let config = file.config;
    for (section, kind) in config.kinds.iter().enumerate() {
        if *kind == Kind::Env && file.placement.of_section(section).is_none() {
            sink.note(ArrangeNote::HiddenSection, &config.ini.sections[section].header);
        }
        let live = config.declared[section].iter().filter(|name| config.env_section(name) == Some(section));
        let names: Vec<&str> = live.map(String::as_str).chain((*kind == Kind::Core).then_some("")).collect();
        config.own_slots(section).for_each(|slot| note_dead_lines(slot, &names, file, sink));
    }
}

/// Notes the lines of an entry that apply to none of the `names`, which is empty for a section that serves any name.
fn note_dead_lines(slot: Slot, names: &[&str], file: &Resolved<'_>, sink: &Sink<'_>) {
    let Some(key) = file.key_of(slot) else { return };
    let (entry, lines) = (file.config.entry(slot), file.config.lines(slot));
    if file.config.slots_of(slot.section, key).next() != Some(slot) {
        sink.note(ArrangeNote::BothSpellings { key: key.name }, &entry.key_span);
    }
    // Lines of `base_python` that `read` switched off have a note of their own.
    let is_restated = key.name == "base_python";
    if names.is_empty() && !is_restated && lines.presence() == Guard::Never {
        sink.note(ArrangeNote::DeadKey, &entry.key_span);
    }
    for line in lines.lines.iter().filter(|line| line.guard != Guard::Always && !names.is_empty()) {
        let is_dead = line.text.is_empty() || names.iter().all(|name| for_name(&line.guard, name) == Guard::Never);
        if is_dead && !(is_restated && line.guard == Guard::Never) {
            sink.note(ArrangeNote::DeadLine, &line.span);
        }
    }
}

/// Keeps each key that a reference still points at, and says what became of the others.
pub(super) fn add_helpers(document: &mut Document, values: &Lowering<'_>, roles: &[Role]) {
    let (file, config, sink) = (values.file, values.file.config, values.sink);
    let helpers = values.used_helpers();
    for (slot, helper) in &helpers {
        if let (Outcome::Value(value), Some(path)) = (&helper.value, file.helper_table(*slot)) {
            document.table(path).rows.push(Row::new(&config.entry(*slot).key, value.clone(), Some(*slot)));
        }
    }
    // Every key that is not in the TOML needs a note, or the final check takes it for lost.
    let kept: HashSet<Slot> = helpers.iter().map(|(slot, _)| slot.origin()).collect();
    for slot in (0..config.kinds.len()).flat_map(|section| config.own_slots(section)) {
        let (entry, kind) = (config.entry(slot), config.kinds[slot.section]);
        let is_referenced = config.referenced.contains(&slot);
        if is_referenced && kind == Kind::Referenced && roles[slot.section] == Role::Shared {
            sink.note(ArrangeNote::CopiedValue, &entry.span);
        } else if kind == Kind::Defaults {
            sink.note(ArrangeNote::DefaultSection, &entry.key_span);
        } else if is_referenced && !kept.contains(&slot) && file.key_of(slot).is_none() {
            sink.note(ArrangeNote::WrittenOut { key: &entry.key }, &entry.key_span);
        }
    }
}

/// tox obeys `use_develop = true` over `package`, and the formatter's rule for it would not.
pub(super) fn drop_overruled_package(document: &mut Document, file: &Resolved<'_>, sink: &Sink<'_>) {
    let develops = |table: &Table| table.row("use_develop").map(|row| row.value == Value::Bool(true));
    let is_turned_off = document.tables.iter().any(|table| develops(table) == Some(false));
    let homes = &file.placement.homes;
    let inherited: HashSet<&Vec<String>> =
        homes.iter().flat_map(|home| file.placement.bases(home)).map(|base| &homes[base].path).collect();
    // An heir that turns `use_develop` off still needs the `package`, and the formatter leaves such a table alone.
    let is_needed = |table: &Table| is_turned_off && inherited.contains(&table.path);
    for table in document.tables.iter_mut().filter(|table| develops(table) == Some(true) && !is_needed(table)) {
        for slot in table.rows.extract_if(.., |row| row.key == "package").filter_map(|row| row.origin) {
            sink.note(ArrangeNote::PackageOverruled, &file.config.entry(slot).span);
        }
    }
}
