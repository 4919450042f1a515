//! Which tables an environment takes its keys from.

use foldhash::HashMap;

use crate::syntax::{Document, Entry, Text, Value};
use crate::table::Table;

/// An environment's name is that of its folder.
const LONGEST_FOLDER_NAME: usize = 255;

pub(super) type Path<'d> = Vec<&'d str>;

/// Every table that is an environment or can be the base of one, with its keys.
pub(super) struct Inheritance<'d, 'a> {
    /// A key's value is `None` where it is a table that is written with dotted keys or a header.
    tables: HashMap<Path<'d>, HashMap<&'d str, Option<&'d Value<'a>>>>,
    prefix: &'static [&'static str],
}

impl<'d, 'a> Inheritance<'d, 'a> {
    pub(super) fn of(document: &'d Document<'a>, prefix: &'static [&'static str]) -> Self {
        let mut tables = HashMap::<Path, HashMap<_, _>>::default();
        for section in &document.sections {
            let mut pending: Vec<(Path, Option<&Entry>)> = vec![(path_of(&section.path), None)];
            pending.extend(section.entries.iter().map(|entry| (path_of(&section.path), Some(entry))));
            while let Some((mut path, entry)) = pending.pop() {
                path.extend(entry.iter().flat_map(|entry| path_of(&entry.keys)));
                let (table, below) = path.split_at(Table::of(&path).depth().max(1).min(path.len()));
                let keys = tables.entry(table.to_vec()).or_default();
                match (below, entry.map(|entry| &entry.value)) {
                    ([], Some(Value::Table(list))) => {
                        pending.extend(list.entries.iter().map(|entry| (path.clone(), Some(entry))));
                    }
                    ([], _) => {}
                    ([name, deeper @ ..], value) => _ = keys.insert(*name, value.filter(|_| deeper.is_empty())),
                }
            }
        }
        Self { tables, prefix }
    }

    pub(super) fn tables(&self) -> impl Iterator<Item = &Path<'d>> {
        self.tables.keys()
    }

    pub(super) fn has(&self, table: &Path<'d>, key: &str) -> bool {
        self.tables.get(table).is_some_and(|keys| keys.contains_key(key))
    }

    /// A table's own value for a key, unless it is written with dotted keys or a header.
    pub(super) fn value(&self, table: &Path<'d>, key: &str) -> Option<&'d Value<'a>> {
        *self.tables.get(table)?.get(key)?
    }

    /// Whether some `base` is known only when tox runs, so that [`Self::chain`] may miss a table.
    pub(super) fn has_computed_base(&self) -> bool {
        self.tables().any(|table| self.has(table, "base") && self.bases(table).is_none())
    }

    /// The tables in which tox may look for the keys of `env.NAME` or `env_base.NAME`, first to last.
    pub(super) fn chain(&self, own: &Path<'d>) -> Vec<Path<'d>> {
        let mut chain = vec![own.clone()];
        let Some(bases) = self.bases(own).filter(|_| Table::of(own) == Table::Env) else {
            let name = own[1];
            let dashes = name.match_indices('-').take_while(|&(dash, _)| dash < LONGEST_FOLDER_NAME);
            chain.extend(dashes.map(|(dash, _)| vec!["env_base", &name[..dash]]));
            chain.push(vec!["env_run_base"]);
            return chain;
        };
        for base in bases {
            let name = self.prefix.iter().try_fold(base, |rest, part| rest.strip_prefix(part)?.strip_prefix('.'));
            let name = name.unwrap_or(base);
            match name.strip_prefix("env_base.") {
                Some(template) => chain.push(vec!["env_base", template]),
                None => chain.extend([vec![name], vec!["env", base]]),
            }
        }
        chain
    }

    /// The chain of each `env.NAME` and `env_base.NAME`.
    pub(super) fn chains(&self) -> impl Iterator<Item = Vec<Path<'d>>> {
        self.tables()
            .filter(|path| matches!(Table::of(path), Table::Env | Table::Template))
            .map(|path| self.chain(path))
    }

    fn bases(&self, table: &Path<'d>) -> Option<Vec<&'d str>> {
        self.value(table, "base")?.strings().filter(|names| !names.iter().any(|name| name.contains('{')))
    }
}

pub(super) fn path_of<'d>(keys: &'d [Text]) -> Path<'d> {
    keys.iter().map(|key| &**key).collect()
}
