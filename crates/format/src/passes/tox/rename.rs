//! Gives keys their current names, and references with them.

use foldhash::{HashMap, HashSet};
use toxfmt_tox::keys::{self, Key};
use toxfmt_tox::tables::Table;

use super::setting::{KeyMention, settings};
use crate::diagnostic::Warning;
use crate::findings::{Suspect, Suspicion};
use crate::passes::context::Context;
use crate::passes::references;
use crate::syntax::{Document, Entry, Text, Value, dotted};

/// The new name for each dotted table path and old name.
type Renames = HashMap<(String, String), &'static str>;

pub(in crate::passes) fn rename_keys(document: &mut Document, context: &mut Context) {
    let old_names = old_names(document, context).into_iter();
    let renames: Renames = old_names.map(|(old, key)| ((dotted(old.table), old.name.to_string()), key.name)).collect();
    if renames.is_empty() {
        return;
    }
    context.is_digest_stale = true;
    let old_spellings: HashSet<&str> = renames.keys().map(|(_, name)| name.as_str()).collect();
    for section in &mut document.sections {
        let (table, below) = {
            let depth = Table::of(&section.path).depth();
            section.path.split_at_mut(depth)
        };
        let rename = |name: &mut Text| {
            if old_spellings.contains(&**name)
                && let Some(&new) = renames.get(&(dotted(table), name.to_string()))
            {
                name.set(new);
            }
        };
        match below.first_mut() {
            Some(name) => rename(name),
            None => section.entries.iter_mut().map_while(|entry| entry.keys.first_mut()).for_each(rename),
        }
        for entry in section.entries.iter_mut().filter(|_| !context.references.is_empty()) {
            rename_references(entry, &renames, context.options.prefix());
        }
    }
}

/// Has the rule `old-name` look at each key that formatting would rename.
pub(in crate::passes) fn suspect_old_names(document: &mut Document, context: &mut Context) {
    let suspect = |(old, _): (KeyMention, _)| Suspect { span: old.name.span.clone(), suspicion: Suspicion::OldName };
    let old_names = old_names(document, context);
    context.suspects.extend(old_names.into_iter().map(suspect));
}

/// The mentions of old names that can be renamed. Warns of those whose table has the new name too.
fn old_names<'d, 'a>(document: &'d Document<'a>, context: &mut Context) -> Vec<(KeyMention<'d, 'a>, &'static Key)> {
    let all = || document.sections.iter().flat_map(settings);
    let renames_tables = !context.options.mimics();
    let with_key = |setting: KeyMention<'d, 'a>| {
        // In a run environment, a packaging key's old name is as likely to be a helper's.
        let key = keys::find(setting.scope, setting.name).filter(|key| !key.packaging_only)?;
        // tox-toml-fmt renames no key that is dotted or in a header.
        (key.name != &**setting.name && (setting.value.is_some() || renames_tables)).then_some((setting, key))
    };
    let mut old_names: Vec<_> = all().filter_map(with_key).collect();
    if old_names.is_empty() {
        return old_names;
    }
    let present: HashSet<_> = all().map(|setting| (setting.table, &**setting.name)).collect();
    // A part that does not parse may hold the new name, or a reference to the old one.
    let broken = document.sections.iter().filter(|section| section.has_broken_part());
    let broken: HashSet<_> = broken.map(|section| &section.path[..Table::of(&section.path).depth()]).collect();
    let mut reported = HashSet::default();
    old_names.retain(|&(KeyMention { table, name, .. }, key)| {
        let has_both = present.contains(&(table, key.name));
        if has_both && reported.insert((table, name)) {
            let message =
                format!("this table has both `{}` and its old name `{}`, which tox ignores", key.name, &**name);
            context.warnings.push(Warning::new("both-names", message, "keep one of the two", name.span.clone()));
        }
        !has_both && !broken.contains(table) && context.references.allow_renaming(table, name, key.name)
    });
    old_names
}

fn rename_references(entry: &mut Entry, renames: &Renames, prefix: &[&str]) {
    let references = references::of_entry(entry, prefix);
    let child = references.first().and_then(|reference| reference.child);
    let mut edits: Vec<_> = references
        .into_iter()
        .filter_map(|reference| Some((reference.range, *renames.get(&(reference.table?, reference.key))?)))
        .collect();
    edits.sort_by_cached_key(|(range, _)| range.start);
    let holder = match child {
        Some(child) => &mut entry.value.children_mut()[child].value,
        None => &mut entry.value,
    };
    if let (Value::String(text), false) = (holder, edits.is_empty()) {
        let (mut renamed, mut done) = (String::new(), 0);
        for (range, new) in edits {
            renamed.extend([&text[done..range.start], new]);
            done = range.end;
        }
        text.set(renamed + &text[done..]);
    }
    entry.value.children_mut().iter_mut().for_each(|child| rename_references(child, renames, prefix));
}
