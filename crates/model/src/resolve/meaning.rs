//! All that a configuration says about its environments, in a form that two files can be compared in.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashSet;
use toxfmt_syntax::{Error, ErrorKind, Node};
use toxfmt_tox::keys::{self, Key, Scope, ValueType};
use toxfmt_tox::limits::MOST_NAMES;
use toxfmt_tox::{requirement, since};

use super::parts::{Order, digest_of_parts, parts};
use super::{Data, Reach, Resolved, Resolver, digest_of};
use crate::matrix::{self, Allowance};
use crate::{Layout, Role};

/// What the root's settings are listed under. No environment can have this name.
const ROOT: &str = "/";

#[derive(Debug, PartialEq, Eq)]
pub struct Meaning {
    /// In the order in which tox lists them.
    declared: Vec<String>,
    /// The digest of each setting that is not tox's default.
    settings: BTreeMap<String, BTreeMap<String, u64>>,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Difference {
    Names,
    /// `environment` is `None` for the root.
    Setting {
        environment: Option<String>,
        key: String,
    },
}

impl Meaning {
    /// Covers the declared environments, those that they read, `others`, and a name with none of the file's factors.
    /// What only says which tox must read the file is left out.
    pub fn of(resolver: &Resolver<'_>, others: &[String]) -> Result<Self, Error> {
        let declared = declared_names(resolver.layout)?;
        let mut waiting: Vec<String> = declared.iter().chain(others).cloned().collect();
        waiting.extend([ROOT, "", ".pkg"].map(str::to_owned));
        let mut settings = BTreeMap::new();
        while let Some(name) = waiting.pop() {
            if let Entry::Vacant(slot) = settings.entry(name) {
                let (name, mut reach) = (slot.key(), Reach::default());
                let digests =
                    if name == ROOT { root(resolver, &mut reach) } else { of_one(resolver, name, &mut reach) };
                waiting.extend(reach.environments);
                slot.insert(digests?);
            }
        }
        Ok(Self { declared, settings })
    }

    pub fn first_difference(&self, other: &Self) -> Option<Difference> {
        if self.declared != other.declared {
            return Some(Difference::Names);
        }
        // An environment that only one side reads shows as a difference in the setting that reads it.
        self.settings.iter().find_map(|(name, ours)| {
            let theirs = other.settings.get(name)?;
            let key = ours.keys().chain(theirs.keys()).find(|key| ours.get(*key) != theirs.get(*key))?;
            Some(Difference::Setting { environment: (name != ROOT).then(|| name.clone()), key: key.clone() })
        })
    }
}

/// The names of `env_list`. A part of it that only the call can tell is left out.
pub fn listed_names(layout: &Layout<'_>) -> Result<Vec<String>, Error> {
    let mut allowance = Allowance::new();
    let listed = layout.sections[0].own("env_list").map_or(&[][..], |entry| entry.node.items());
    let mut names = Vec::new();
    for item in listed {
        names.extend(names_of(item, &mut allowance)?.into_iter().flatten());
    }
    Ok(names)
}

/// Those of `env_list`, then those with a table, then those that `env_base` makes: the order in which tox lists them.
pub fn declared_names(layout: &Layout<'_>) -> Result<Vec<String>, Error> {
    let (mut names, mut allowance) = (listed_names(layout)?, Allowance::new());
    names.extend(layout.with_role(Role::Env).map(|section| section.name.to_owned()));
    for section in layout.with_role(Role::Template) {
        if let Some(groups) = section.node.get("factors").and_then(|factors| matrix::of_factors(factors).ok()) {
            names.extend(allowance.names(Some(section.name), &groups).ok_or_else(|| too_many(section.node))?);
        }
    }
    let mut seen = HashSet::default();
    names.retain(|name| seen.insert(name.clone()));
    if names.len() > MOST_NAMES { Err(too_many(layout.root)) } else { Ok(names) }
}

/// `None` for an item that is neither a name nor a matrix.
fn names_of<'a>(item: &'a Node<'a>, allowance: &mut Allowance) -> Result<Option<Vec<String>>, Error> {
    if let Some(name) = item.as_str() {
        return Ok(Some(vec![name.to_owned()]));
    }
    let Ok(groups) = matrix::of_item(item) else { return Ok(None) };
    let excluded: HashSet<_> =
        item.get("exclude").map_or(&[][..], Node::items).iter().filter_map(Node::as_str).collect();
    let mut names = allowance.names(None, &groups).ok_or_else(|| too_many(item))?;
    names.retain(|name| !excluded.contains(name.as_str()));
    Ok(Some(names))
}

fn too_many(node: &Node) -> Error {
    let message = "the environments are past the limit of 100,000 names";
    Error::new(ErrorKind::Limit, message, "make the matrix smaller", Some(node.span.clone()))
}

fn root<'a>(resolver: &Resolver<'a>, reach: &mut Reach) -> Result<BTreeMap<String, u64>, Error> {
    let mut digests = BTreeMap::new();
    for entry in resolver.layout.root.entries() {
        let Some(key) = keys::find(Scope::Core, &entry.key) else { continue };
        if !matches!(key.name, "requires" | "min_version") {
            let value = resolver.resolve(&entry.node, "", reach)?;
            digests.insert(key.name.to_owned(), digest(key, &value, Order::AsToxReads)?);
        }
    }
    Ok(digests)
}

fn of_one<'a>(resolver: &Resolver<'a>, name: &str, reach: &mut Reach) -> Result<BTreeMap<String, u64>, Error> {
    let layout = resolver.layout;
    let tables = layout.chain(name).into_iter().map(|at| layout.sections[at].node);
    let written: BTreeSet<&str> = tables.flat_map(Node::entries).map(|entry| &*entry.key).collect();
    let order = if written.contains("install_command") { Order::AsWritten } else { Order::AsToxReads };
    let mut digests = BTreeMap::new();
    for written in written {
        let known = keys::find(Scope::Env, written);
        let is_list_of_names = |node: &Node| node.is_array() && node.items().iter().all(|item| item.as_str().is_some());
        let entry = match known {
            Some(key) => layout.effective(name, key.name),
            None => layout.chain(name).into_iter().find_map(|at| layout.sections[at].node.entry(written)),
        };
        // Which tables an environment inherits from shows in its other settings, unless only the call can tell.
        let Some(entry) = entry.filter(|it| written != "factors" && (written != "base" || !is_list_of_names(&it.node)))
        else {
            continue;
        };
        let value = resolver.resolve(&entry.node, name, reach)?;
        match known {
            Some(key) if is_default(key, &value) => {}
            Some(key) if key.name == "install_command" => {
                _ = digests.insert(key.name.to_owned(), installer(layout, &value))
            }
            Some(key) => {
                let order = if key.name == "deps" { order } else { Order::AsToxReads };
                digests.insert(key.name.to_owned(), digest(key, &value, order)?);
            }
            None => _ = digests.insert(written.to_owned(), value.digest),
        }
    }
    Ok(digests)
}

/// The placeholder that `word` is with backslashes, as a tox before 4.37 needs it.
pub fn escaped_placeholder(word: &str) -> Option<&'static str> {
    [(r"\{opts\}", "{opts}"), (r"\{packages\}", "{packages}")].into_iter().find(|it| it.0 == word).map(|it| it.1)
}

/// Later releases take an escaped placeholder for a plain word. Where `requires` rules those out, both spellings are one.
fn installer(layout: &Layout<'_>, command: &Resolved<'_>) -> u64 {
    let required = layout.root.get("requires").map_or(&[][..], Node::items).iter().filter_map(Node::as_str);
    let mut pins = required.filter_map(|text| requirement::parse(text).ok()).filter(|pin| pin.is_for("tox"));
    let is_capped = pins.any(|pin| pin.specifiers.caps_below(since::LITERAL_PLACEHOLDER));
    let word = |word: &Resolved| {
        let placeholder = word.as_text().and_then(escaped_placeholder).filter(|_| is_capped);
        placeholder.map_or(word.digest, |placeholder| word.piece(placeholder).digest)
    };
    command.as_items().map_or(command.digest, |words| digest_of(words.iter().map(word).collect::<Vec<_>>()))
}

/// As TOML, a value that means just the same as leaving the key out. Most defaults hang on the call or on a plugin.
pub fn unset_value(key: &Key) -> Option<&'static str> {
    match key.name {
        // tox adds its own variables to any list.
        "pass_env" => Some("[]"),
        "platform" => Some("\"\""),
        "description" | "skip_install" | "use_develop" | "pip_pre" | "ignore_errors" | "ignore_outcome" => key.default,
        _ => key.default.filter(|default| matches!(*default, "[]" | "{}")),
    }
}

fn is_default(key: &Key, value: &Resolved<'_>) -> bool {
    match (unset_value(key), &value.data) {
        (Some("[]" | "{}"), _) => parts(key, value, Order::AsWritten).is_some_and(|parts| parts.is_empty()),
        (Some("\"\""), Data::Text(text)) => text.is_empty(),
        (Some(default), Data::Scalar(written)) => default == *written,
        _ => false,
    }
}

fn digest(key: &Key, value: &Resolved<'_>, order: Order) -> Result<u64, Error> {
    match (key.value_type, &value.data) {
        (ValueType::EnvList, _) => digest_of_names(value, key.name == "depends"),
        (ValueType::Labels, Data::Table(labels)) => {
            labels.iter().try_fold(0, |all, (label, names)| Ok(digest_of((all, label, digest_of_names(names, false)?))))
        }
        _ => Ok(parts(key, value, order).map_or(value.digest, |parts| digest_of_parts(&parts))),
    }
}

/// The same for a matrix and for its names written out.
fn digest_of_names(list: &Resolved<'_>, is_set: bool) -> Result<u64, Error> {
    let Some(items) = list.as_items() else { return Ok(list.digest) };
    let (mut digests, mut allowance) = (Vec::new(), Allowance::new());
    for item in items {
        let is_matrix = item.is_as_written && item.origin.is_table();
        match if is_matrix { names_of(item.origin, &mut allowance)? } else { None } {
            Some(names) => digests.extend(names.iter().map(|name| digest_of((0, name)))),
            None => digests.push(item.digest),
        }
    }
    if is_set {
        digests.sort_unstable();
        digests.dedup();
    }
    Ok(digest_of(digests))
}
