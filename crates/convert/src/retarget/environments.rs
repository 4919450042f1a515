//! The environments of a document, and the tables in which tox looks for the keys of each.

use foldhash::{HashMap, HashSet};
use toxfmt_model::{FileKind, Layout, Role};
use toxfmt_syntax::Node;
use toxfmt_tox::keys::{self, Scope};
use toxfmt_tox::names::is_interpreter;
use toxfmt_tox::substitution::is_key_char;
use toxfmt_tox::tables::{ENV, ENV_BASE, PKG_BASE, RUN_BASE};
use toxfmt_tox::{since, tables};

use super::context::Context;
use super::walk::{Path, assignments, children, items, literal, row_at, row_path};
use crate::resolve::placement::env_path;
use crate::tree::document::{Document, Row, Table};
use crate::tree::node::{root_node, table_node};
use crate::tree::value::Value;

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
    matches!(table, [name] if tables::is_default_base(name))
}

/// Every environment that has a name in the file, in the order in which tox listed those of the INI, and then those
/// that the project calls.
pub(super) fn all(document: &Document, context: Context<'_>) -> Vec<Environment> {
    let kind = if context.request.layout.root().is_empty() { FileKind::ToxToml } else { FileKind::Pyproject };
    let outline = outline(document, kind);
    let Some(layout) = Layout::new(&outline, kind) else { return Vec::new() };
    let generated: Vec<String> = document.tables.iter().flat_map(Table::generated_names).collect();
    let environment = |name: &str| Environment { name: name.to_owned(), chain: chain(&layout, name) };
    names(document, &generated, context).into_iter().map(environment).collect()
}

fn names<'a>(document: &'a Document, generated: &'a [String], context: Context<'a>) -> Vec<&'a str> {
    let envs = &context.file.envs;
    let listed = envs.listed.iter().map(String::as_str);
    let declared = document.tables.iter().filter_map(Table::env_name).chain(generated.iter().map(String::as_str));
    // `tox -e` takes any name that is made of factors which it knows.
    let known: HashSet<&str> = listed.clone().chain(declared.clone()).flat_map(|name| name.split('-')).collect();
    let is_usable = |name: &&str| name.split('-').all(|factor| known.contains(factor) || is_python(factor));
    // A name that only a condition holds is no reason to refuse a file.
    let can_have_settings = |name: &&str| {
        context.reads_table_of(name) || document.find(&env_path(name)).is_some_and(|table| !table.rows.is_empty())
    };
    let from_conditions = envs.from_conditions.iter().map(|(name, _)| name.as_str()).filter(is_usable);
    let called = context.request.called_environments.iter().map(String::as_str).filter(is_usable);
    let labels = document.value(&[], "labels").map(assignments).unwrap_or_default();
    let called_labels =
        labels.into_iter().filter(|(label, _)| context.request.called_labels.iter().any(|called| called == label));
    let by_label = called_labels.flat_map(|(_, members)| items(members)).filter_map(|member| literal(&member.value));
    let all = listed.chain(from_conditions.chain(declared).filter(can_have_settings)).chain(called).chain(by_label);
    let mut seen = HashSet::default();
    all.filter(|name| seen.insert(*name)).collect()
}

/// The file with only the keys that decide who inherits from whom.
fn outline(document: &Document, kind: FileKind) -> Node<'_> {
    let decides = |table: &[String], row: &Row| {
        table == [ENV] || matches!(row.key.as_str(), "base" | "factors" | "package_env" | "wheel_build_env")
    };
    // The default bases belong in every chain, since a later pass may give them rows.
    let root = root_node(document, decides, &[RUN_BASE, PKG_BASE]);
    kind.prefix().iter().rev().fold(root, |inner, &key| table_node([(key, inner)]))
}

fn chain(layout: &Layout<'_>, name: &str) -> Vec<Path> {
    let own = layout.find(Role::Env, name).map(|at| layout.sections[at].bases.clone());
    let bases = own.unwrap_or_else(|| layout.default_bases(name)).into_iter().map(|at| {
        let section = &layout.sections[at];
        let parent = match section.role {
            Role::Env => Some(ENV),
            Role::Template => Some(ENV_BASE),
            Role::Root | Role::Shared => None,
        };
        parent.into_iter().chain([section.name]).map(str::to_owned).collect()
    });
    std::iter::once(env_path(name)).chain(bases).collect()
}

/// Whether tox takes the factor in any name, listed or not.
pub(super) fn is_python(factor: &str) -> bool {
    factor == "py" || is_interpreter(factor)
}

pub(super) fn own_name(table: &[String]) -> Option<&str> {
    if let [parent, name] = table { (parent == ENV).then_some(name) } else { None }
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
        tables.sort_by_cached_key(|table| {
            own_name(&table.path).map(|name| places.get(name).copied().unwrap_or(usize::MAX))
        });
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
