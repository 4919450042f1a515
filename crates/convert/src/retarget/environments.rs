//! The environments of a document, and the tables in which tox looks for the keys of each.

use foldhash::{HashMap, HashSet};
use toxfmt_tox::keys::{self, Scope};
use toxfmt_tox::names::is_interpreter;
use toxfmt_tox::since;
use toxfmt_tox::substitution::is_key_char;

use super::context::Context;
use super::names;
use super::walk::{Path, children, items, literal, row_at, row_path};
use crate::resolve::placement::env_path;
use crate::tree::document::{Document, Row};
use crate::tree::value::Value;

pub(super) const RUN_BASE: &str = toxfmt_tox::tables::RUN_BASE;
pub(super) const PACKAGE_BASE: &str = toxfmt_tox::tables::PKG_BASE;

pub(super) struct Environment {
    pub name: String,
    /// Its own table, whether or not that exists, then its bases.
    pub chain: Vec<Path>,
}

/// The row that a chain of tables gives for a key.
pub(super) fn inherited(document: &Document, chain: &[Path], key: &str) -> Option<Path> {
    chain.iter().map(|table| row_path(table, key)).find(|path| row_at(document, path).is_some())
}

pub(super) fn is_default_base(table: &[String]) -> bool {
    matches!(table, [name] if name == RUN_BASE || name == PACKAGE_BASE)
}

/// Every environment that has a name in the file, in the order in which tox listed those of the INI, and then those
/// that the project calls.
pub(super) fn all(document: &Document, context: Context<'_>) -> Vec<Environment> {
    let envs = &context.file.envs;
    let generated = generated(document);
    let tables = document.tables.iter().filter_map(|table| own_name(&table.path));
    let declared: Vec<&str> = tables.chain(generated.iter().map(|(name, _)| name.as_str())).collect();
    let listed = envs.listed.iter().map(String::as_str);
    let known: HashSet<&str> =
        listed.clone().chain(declared.iter().copied()).flat_map(|name| name.split('-')).collect();
    let is_usable = |name: &&str| name.split('-').all(|factor| known.contains(factor) || is_python(factor));
    let others = envs.from_conditions.iter().map(|(name, _)| name.as_str()).filter(is_usable).chain(declared.clone());
    // A name that only a condition holds is no reason to refuse a file.
    let can_have_settings = |name: &&str| {
        let has_settings = document.find(&env_path(name)).is_some_and(|table| !table.rows.is_empty());
        has_settings || context.reads_table_of(name)
    };
    let templates: HashMap<&str, &Path> = generated.iter().map(|(name, table)| (name.as_str(), table)).collect();
    let mut seen = HashSet::default();
    let called = context.request.called_environments.iter().map(String::as_str).filter(is_usable);
    let names = listed.chain(others.filter(can_have_settings)).chain(called).filter(|name| seen.insert(*name));
    let environment = |name: &str| Environment {
        name: name.to_owned(),
        chain: chain(document, name, templates.get(name).copied(), context),
    };
    names.map(environment).collect()
}

/// Whether tox takes the factor in any name, listed or not.
pub(super) fn is_python(factor: &str) -> bool {
    factor == "py" || is_interpreter(factor)
}

pub(super) fn own_name(table: &[String]) -> Option<&str> {
    if let [parent, name] = table { (parent == "env").then_some(name) } else { None }
}

/// Each name that an `env_base` generates, with that table.
pub(super) fn generated(document: &Document) -> Vec<(String, Path)> {
    let mut found = Vec::new();
    for table in &document.tables {
        if let ([parent, stem], Some(row)) = (table.path.as_slice(), table.row("factors"))
            && parent == "env_base"
        {
            found.extend(names::of_factors(&row.value).iter().map(|end| (format!("{stem}-{end}"), table.path.clone())));
        }
    }
    found
}

fn chain(document: &Document, name: &str, template: Option<&Path>, context: Context<'_>) -> Vec<Path> {
    let mut chain = vec![env_path(name)];
    match document.value(&chain[0], "base") {
        Some(bases) => {
            let bases = items(bases).iter().filter_map(|base| literal(&base.value));
            chain.extend(
                bases.flat_map(base_tables).filter(|table| document.find(table).is_some() || is_default_base(table)),
            );
        }
        None if context.file.envs.is_packaging(name) => chain.push(vec![PACKAGE_BASE.to_owned()]),
        None => chain.extend(template.cloned().into_iter().chain([vec![RUN_BASE.to_owned()]])),
    }
    chain
}

/// The tables that an entry of `base` stands for.
fn base_tables(base: &str) -> Vec<Path> {
    let name = base.trim_start_matches("tool.tox.");
    match name.strip_prefix("env_base.") {
        Some(template) => vec![vec!["env_base".to_owned(), template.to_owned()]],
        None => vec![vec![name.to_owned()], env_path(base)],
    }
}

/// Makes an environment inherit from these tables of the root.
pub(super) fn set_bases<'a>(document: &mut Document, name: &str, bases: impl IntoIterator<Item = &'a str>) {
    let (table, value) = (document.table(&env_path(name)), Value::strings(bases));
    match table.row_mut("base") {
        Some(row) => row.value = value,
        None => table.rows.insert(0, Row::new("base", value, None)),
    }
}

/// An older tox also took the factors that only a shared section's conditions name.
pub(super) fn declare_factors(document: &mut Document, context: Context<'_>) {
    if context.target >= since::FACTORS_FROM_OWN_SECTIONS {
        return;
    }
    let envs = &context.file.envs;
    let names = envs.listed.iter().chain(envs.from_conditions.iter().map(|(name, _)| name));
    let mut known: HashSet<&str> = names.flat_map(|name| name.split('-')).collect();
    let mut values: Vec<&Value> = document.tables.iter().flat_map(|table| &table.rows).map(|row| &row.value).collect();
    let (mut new, mut next) = (Vec::new(), 0);
    while let Some(&value) = values.get(next) {
        next += 1;
        values.extend(children(value));
        let Value::If { guard, .. } = value else { continue };
        let is_name = |factor: &&str| {
            factor.chars().all(is_key_char) && !is_interpreter(factor) && !context.is_for_backslashes(factor)
        };
        new.extend(guard.factors().filter(is_name).filter(|factor| known.insert(factor)).map(env_path));
    }
    new.iter().for_each(|path| _ = document.table(path));
}

/// tox lists environments, and so runs those of a label, in the order of their tables.
pub(super) fn keep_order(document: &mut Document, environments: &[Environment]) {
    let places: HashMap<&str, usize> = environments.iter().map(|env| env.name.as_str()).zip(0..).collect();
    document.rearrange(|tables| {
        tables.sort_by_key(|table| own_name(&table.path).map(|name| places.get(name).copied().unwrap_or(usize::MAX)));
    });
}

/// Hands out names for new tables of the root. `base = ["x"]` also reads the environment `x`, so those are taken too.
#[derive(Clone, Default)]
pub(super) struct FreeNames {
    taken: HashSet<String>,
    next_number: HashMap<String, usize>,
}

impl FreeNames {
    pub(super) fn new(document: &Document, environments: &[Environment]) -> Self {
        let root_keys = document.find(&[]).into_iter().flat_map(|root| &root.rows).map(|row| row.key.clone());
        let tables = document.tables.iter().filter_map(|table| table.path.first().cloned());
        let core_keys = keys::all(Scope::Core).map(|key| key.name.to_owned());
        let names = environments.iter().map(|env| env.name.clone());
        Self { taken: root_keys.chain(tables).chain(core_keys).chain(names).collect(), next_number: HashMap::default() }
    }

    pub(super) fn is_taken(&self, name: &str) -> bool {
        self.taken.contains(&name.replace(|c| !is_key_char(c), "_"))
    }

    pub(super) fn take(&mut self, wanted: &str) -> String {
        let wanted = wanted.replace(|c| !is_key_char(c), "_");
        let number = self.next_number.entry(wanted.clone()).or_insert(1);
        let mut name = wanted.clone();
        while !self.taken.insert(name.clone()) {
            *number += 1;
            name = format!("{wanted}_{number}");
        }
        name
    }
}
