//! Settings that give several words of a command: `{deps}`, `{[section]deps}`, `{list_dependencies_command}`.

use toxfmt_marks::Mark;
use toxfmt_tox::condition::Guard;
use toxfmt_tox::keys::{self, Scope as KeyScope, ValueType};

use crate::Error;
use crate::error::unsupported;
use crate::lower::site::Site;
use crate::lower::strings::{each_variant, settle};
use crate::read::config::Config;
use crate::read::slot::Slot;
use crate::read::text::{Part, Text};
use crate::tree::value::Item;

/// The value of `list_dependencies_command` where neither the file nor a plugin sets it.
const PIP_FREEZE: &str = "python -Es -c \"import sys; sys.path[:] = filter(None, sys.path); import runpy; \
    runpy.run_module('pip', run_name='__main__', alter_sys=True)\" freeze --all";

/// In a command, tox keeps each requirement of such a key as one word.
pub(super) fn holds_requirements(slot: Slot, config: &Config<'_>) -> bool {
    matches!(config.entry(slot).key.as_ref(), "deps" | "constraints")
}

pub(super) fn requirement_words(slot: Slot, site: Site<'_>) -> Result<Vec<Item>, Error> {
    let _level = site.budget().descend(site.config().entry(slot).span.len())?;
    let mut items = Vec::new();
    for line in &site.config().lines(slot).lines {
        let words = match line.text.sole() {
            Some(Part::Reference(inner)) => requirement_words(*inner, site)?,
            _ => each_variant(&settle(&line.text, site.at(&line.span))?, site.view, &|text| {
                Ok(pip_arguments(text).into_iter().map(Item::text).collect())
            })?,
        };
        items.extend(Item::when(site.resolve(&line.guard), words));
    }
    Ok(items)
}

/// `{deps}` or `{list_dependencies_command}` as a reference to the entry that sets it.
pub(super) fn own_words(name: &str, site: Site<'_>) -> Result<Text, Error> {
    let is_lister = name == "list_dependencies_command";
    let cannot_split = || {
        unsupported(format!("`{{{name}}}` can give several words, which a TOML string cannot"), "write its words out")
    };
    if !is_lister && keys::find(KeyScope::Env, name).is_none_or(|key| key.value_type != ValueType::Deps) {
        return Err(cannot_split());
    }
    let slots = site.slots_of(name);
    let mut default = Text::default();
    if is_lister && site.unset(&slots) != Guard::Never {
        // A plugin's runner has a default of its own, which is not known here.
        if site.file.host.has_other_runner {
            return Err(cannot_split());
        }
        site.note(Mark::DefaultListCommand {});
        default = PIP_FREEZE.into();
    }
    // Each entry gives the words where one of its lines applies, and leaves the rest to the next.
    let or_next = |next, &slot| Text::when(site.config().lines(slot).presence(), Part::Reference(slot).into(), next);
    Ok(slots.iter().rev().fold(default, or_next))
}

/// A requirement is one argument; an option and its value are two.
fn pip_arguments(line: &Text) -> Vec<Text> {
    let line = line.trimmed();
    let short =
        ["-r", "-c", "-e", "-f", "-i"].into_iter().find_map(|option| Some((option, line.strip_prefix(option)?)));
    let mut words = match short {
        Some((option, value)) => vec![option.into(), value.trimmed()],
        None if line.start().starts_with('-') => line.split(char::is_whitespace),
        None => vec![line],
    };
    words.retain(|word| !word.is_empty());
    words
}
