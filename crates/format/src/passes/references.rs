//! References from one value to another: `{ replace = "ref", .. }` and `{[table]key}`.

use std::ops::Range;

use foldhash::{HashMap, HashSet};
use toxfmt_tox::braces::{self, Group, Head};
use toxfmt_tox::keys::{self, Key, Scope, Sort, ValueType};
use toxfmt_tox::tables::{self, ENV, Table};

use crate::syntax::{Document, Entry, Section, Text, Value, dotted, is_bare_key};

/// A reference to a setting, with the place of the name in it, so that a rename can follow.
pub(super) struct WrittenReference {
    /// The dotted path of its table, unless that depends on the environment at hand.
    pub table: Option<String>,
    pub key: String,
    /// tox reads the text under exactly this name in exactly this table, without aliases or inheritance.
    is_literal: bool,
    /// The value arrives as a list, not as a part of a string.
    is_list: bool,
    /// The child of the entry's value that holds the key's name, if it is not the value itself.
    pub child: Option<usize>,
    /// The name's bytes in that string.
    pub range: Range<usize>,
}

/// A setting by its table, or in any table, and its name.
type ReferredKey = (Option<String>, String);

/// What the references of a document forbid.
#[derive(Default)]
pub(super) struct References {
    /// The keys that are read by their exact spelling, under that spelling.
    literal: HashSet<ReferredKey>,
    /// Those of them that a part of the file refers to which the formatter must not change.
    unchangeable: HashSet<ReferredKey>,
    /// Every key that is referred to, under its current name.
    any: HashSet<ReferredKey>,
    /// Arrays that end up where their order or spelling shows, such as in a command.
    verbatim: HashSet<ReferredKey>,
}

impl References {
    /// `foreign_deps` are the tables whose `deps` must stay as they are, and with them all that they splice in.
    pub(super) fn collect(
        document: &Document,
        outside: &[Section],
        prefix: &[&str],
        foreign_deps: Vec<String>,
    ) -> Self {
        let mut references = Self::default();
        // For each sortable key, by table, the arrays that are spliced into it.
        let mut spliced = HashMap::<&str, HashMap<String, Vec<ReferredKey>>>::default();
        let mut verbatim: Vec<_> = foreign_deps.into_iter().map(|table| (Some(table), "deps".to_owned())).collect();
        let sections = document.sections.iter().map(|section| (section, true));
        for (section, is_inside) in sections.chain(outside.iter().map(|section| (section, false))) {
            for entry in &section.entries {
                visit(entry, prefix, &mut |reference| {
                    let source = known_key(&reference.key);
                    let target = references.add(&reference, source, is_inside);
                    match user_of(section, entry).filter(|_| is_inside && reference.is_list).zip(source) {
                        Some(((table, user), source)) if hides_order(user, source) => {
                            spliced.entry(user.name).or_default().entry(table).or_default().push(target);
                        }
                        // tox sorts these itself before it hands them on.
                        _ if !reference.is_literal && source.is_some_and(is_sorted_by_tox) => {}
                        _ => verbatim.push(target),
                    }
                });
            }
        }
        // What is spliced into an array that must stay as it is must stay as it is too.
        while let Some((table, key)) = verbatim.pop() {
            match (spliced.get_mut(key.as_str()), &table) {
                (Some(by_table), Some(table)) => verbatim.extend(by_table.remove(table).unwrap_or_default()),
                (Some(by_table), None) => verbatim.extend(std::mem::take(by_table).into_values().flatten()),
                (None, _) => {}
            }
            references.verbatim.insert((table, key));
        }
        references
    }

    fn add(&mut self, reference: &WrittenReference, source: Option<&Key>, is_inside: bool) -> ReferredKey {
        let table = reference.table.clone().filter(|_| reference.is_literal);
        if reference.is_literal {
            self.literal.insert((table.clone(), reference.key.clone()));
            if !is_inside {
                self.unchangeable.insert((table.clone(), reference.key.clone()));
            }
        }
        let target = (table, source.map_or(reference.key.as_str(), |key| key.name).to_owned());
        self.any.insert(target.clone());
        target
    }

    pub(super) fn is_empty(&self) -> bool {
        self.any.is_empty()
    }

    /// Whether any reference can lead to a key, given by its canonical name.
    pub(super) fn reach(&self, table: &[Text], key: &str) -> bool {
        holds(&self.any, table, key)
    }

    pub(super) fn need_verbatim(&self, table: &[Text], key: &str) -> bool {
        holds(&self.verbatim, table, key)
    }

    /// A new name must not break a reference that cannot follow it, nor wake one that leads nowhere today.
    pub(super) fn allow_renaming(&self, table: &[Text], old: &str, new: &str) -> bool {
        !holds(&self.unchangeable, table, old)
            && !holds(&self.literal, table, new)
            && !self.literal.contains(&(None, old.to_owned()))
    }
}

fn holds(targets: &HashSet<ReferredKey>, table: &[Text], key: &str) -> bool {
    !targets.is_empty()
        && [None, Some(dotted(table))].into_iter().any(|table| targets.contains(&(table, key.to_owned())))
}

fn known_key(name: &str) -> Option<&'static Key> {
    keys::find(Scope::Env, name).or_else(|| keys::find(Scope::Core, name))
}

/// The table and the setting that an entry is, or is a part of.
fn user_of(section: &Section, entry: &Entry) -> Option<(String, &'static Key)> {
    let table = Table::of(&section.path);
    let name = section.path.iter().chain(&entry.keys).nth(table.depth())?;
    Some((dotted(&section.path[..table.depth()]), keys::find(table.scope()?, name)?))
}

/// Whether splicing `source` into `user` leaves its order and spelling as free as they are in `source` itself.
fn hides_order(user: &Key, source: &Key) -> bool {
    let names_environments = |key: &Key| matches!(key.value_type, ValueType::EnvList | ValueType::Labels);
    user.sort == source.sort || (source.sort == Sort::Environments && names_environments(user))
}

fn is_sorted_by_tox(key: &Key) -> bool {
    key.value_type == ValueType::StringSet || key.sort == Sort::TablesFirst
}

/// Whether tox or a plugin may read what stands at `path`, and so may care for its order.
pub(super) fn may_read(path: &[Text], references: &References) -> bool {
    const PLUGIN_TABLES: [&str; 4] = ["gh", "gh-actions", "gh-actions:env", "ansible"];
    Table::of(path) != Table::Unknown
        || PLUGIN_TABLES.contains(&&*path[0])
        || references.reach(&[], &path[0])
        || path.iter().any(|key| keys::find(Scope::Env, key).is_some())
}

/// Whether a part that does not parse looks as if it held a reference, which no pass could then respect.
pub(super) fn may_hide_references(section: &Section) -> bool {
    section.entries.iter().any(|entry| match entry.value {
        Value::Broken(lines, _) => ["\"ref\"", "'ref'", "{["].iter().any(|sign| lines.contains(sign)),
        _ => false,
    })
}

fn visit(entry: &Entry, prefix: &[&str], found: &mut impl FnMut(WrittenReference)) {
    of_entry(entry, prefix).into_iter().for_each(&mut *found);
    entry.value.children().iter().for_each(|child| visit(child, prefix, found));
}

/// The references of one entry, not counting those of its children.
///
/// A replacement table can be written with dotted keys or a header too, so its `of` and `key` count wherever they are.
pub(super) fn of_entry(entry: &Entry, prefix: &[&str]) -> Vec<WrittenReference> {
    let name = entry.keys.last().map(|key| &**key);
    match &entry.value {
        Value::String(key) if name == Some("key") && is_bare_key(key) => vec![resolved(None, key, 0, true)],
        Value::String(text) if text.contains('{') => in_text(text, prefix),
        Value::Array(_) if name == Some("of") => Vec::from_iter(in_path(&entry.value, prefix)),
        table @ Value::Table(_) => Vec::from_iter(in_env_and_key(table)),
        _ => Vec::new(),
    }
}

/// `of = ["env_run_base", "deps"]`. tox joins the items with dots and splits them again.
fn in_path(of: &Value, prefix: &[&str]) -> Option<WrittenReference> {
    let items = of.strings()?;
    let parts = items.iter().enumerate().flat_map(|(child, item)| {
        parts_of(item, 0).map(move |(start, part)| Part { text: part, child: Some(child), start })
    });
    literal(&parts.collect::<Vec<_>>(), prefix).map(|reference| WrittenReference { is_list: true, ..reference })
}

/// `{ replace = "ref", env = "lint", key = "deps" }`
fn in_env_and_key(table: &Value) -> Option<WrittenReference> {
    table.get("replace")?.as_str().filter(|&kind| kind == "ref")?;
    let child = table.children().iter().position(|entry| entry.name() == Some("key"));
    let (env, key) = (table.get("env")?.as_str()?, table.get("key")?.as_str()?);
    Some(WrittenReference { child, ..resolved(Some(format!("{ENV}.{env}")), key, 0, true) })
}

/// `{[table]key}` and `{key}`, each with or without `:default`.
fn in_text(text: &str, prefix: &[&str]) -> Vec<WrittenReference> {
    let reference = |group: Group| {
        let Head { table, name, rest, .. } = Some(Head::split(group.inside)).filter(Head::is_complete)?;
        let key = Part { text: name, child: None, start: group.span.end - 1 - rest.len() - name.len() };
        match table {
            Some(table) => qualified(table, group.span.start + "{[".len(), key, prefix),
            None => Some(resolved(None, name, key.start, false)),
        }
    };
    braces::groups(text).into_iter().filter_map(reference).collect()
}

fn qualified(table: &str, table_start: usize, key: Part, prefix: &[&str]) -> Option<WrittenReference> {
    let below_prefix = tables::below(prefix, table);
    if below_prefix.is_some_and(|table| tables::name_in(ENV, table).is_some()) {
        return Some(resolved(below_prefix.map(str::to_owned), key.text, key.start, false));
    }
    // A substitution gives the table, so the key may be that of any.
    if table.contains('{') {
        return Some(WrittenReference { is_literal: true, ..resolved(None, key.text, key.start, false) });
    }
    let parts = parts_of(table, table_start).map(|(start, text)| Part { text, child: None, start });
    literal(&parts.filter(|_| !table.is_empty()).chain([key]).collect::<Vec<_>>(), prefix)
}

/// One key of a dotted path, and where it is written.
struct Part<'t> {
    text: &'t str,
    child: Option<usize>,
    start: usize,
}

fn parts_of(path: &str, start: usize) -> impl Iterator<Item = (usize, &str)> {
    path.split('.').scan(start, |next, part| Some((std::mem::replace(next, *next + part.len() + 1), part)))
}

/// The setting that a path from the file's root leads to or into.
fn literal(parts: &[Part], prefix: &[&str]) -> Option<WrittenReference> {
    let texts: Vec<&str> = parts.iter().map(|part| part.text).collect();
    let path = texts.strip_prefix(prefix)?;
    let depth = Table::of(path).depth();
    let key = parts.get(prefix.len() + depth)?;
    let reference = resolved(Some(path[..depth].join(".")), key.text, key.start, false);
    Some(WrittenReference { is_literal: true, child: key.child, ..reference })
}

fn resolved(table: Option<String>, key: &str, start: usize, is_list: bool) -> WrittenReference {
    WrittenReference {
        table,
        key: key.to_owned(),
        is_literal: false,
        is_list,
        child: None,
        range: start..start + key.len(),
    }
}
