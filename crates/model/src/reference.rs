//! Where a `ref` table or a `{[table]key}` leads.

use toxfmt_syntax::{Entry, Node};
use toxfmt_tox::braces::{Group, Subject};
use toxfmt_tox::tables::{self, ENV};

use crate::layout::Layout;

pub enum Reference<'a> {
    /// Keys from the top of the file, to a value as it is written.
    Path(Vec<&'a str>),
    /// The table in which another substitution picks a key.
    AnyKeyOf(Vec<&'a str>),
    /// A key of an environment, with what it inherits and tox's defaults.
    Env { name: &'a str, key: Option<&'a str> },
}

/// How far a path leads.
pub enum Target<'a> {
    Found(&'a Entry<'a>),
    /// The key at this index of the path is not in `table`.
    Missing {
        index: usize,
        table: &'a Node<'a>,
    },
}

impl<'a> Reference<'a> {
    pub fn of_table(table: &'a Node<'a>) -> Option<Self> {
        if table.get_str("replace") != Some("ref") {
            return None;
        }
        if let Some((name, key)) = table.get_str("env").zip(table.get_str("key")) {
            return Some(Self::Env { name, key: Some(key) });
        }
        // tox joins the keys with dots and splits them again.
        let keys: Vec<_> = table.get("of")?.items().iter().map(Node::as_str).collect::<Option<_>>()?;
        (!keys.is_empty()).then(|| Self::Path(keys.into_iter().flat_map(|key| key.split('.')).collect()))
    }

    pub fn of_group(group: &Group<'a>, layout: &Layout) -> Option<Self> {
        let Subject::Reference { table: Some(table), key } = group.subject else { return None };
        Some(match (layout.below_root(table).and_then(|rest| tables::name_in(ENV, rest)), key) {
            (Some(name), _) => Self::Env { name, key },
            (None, Some(key)) => Self::Path(table.split('.').chain([key]).collect()),
            (None, None) => Self::AnyKeyOf(table.split('.').collect()),
        })
    }

    /// The entry of the file that gives the value.
    pub fn entry(&self, layout: &Layout<'a>) -> Option<&'a Entry<'a>> {
        match self {
            Self::Path(path) | Self::AnyKeyOf(path) => Target::of(layout.file, path).found(),
            Self::Env { name, key } => layout.effective(name, (*key)?),
        }
    }
}

impl<'a> Target<'a> {
    pub fn of(mut table: &'a Node<'a>, path: &[&str]) -> Self {
        let mut target = Self::Missing { index: 0, table };
        for (index, key) in path.iter().enumerate() {
            let Some(entry) = table.entry(key) else { return Self::Missing { index, table } };
            (target, table) = (Self::Found(entry), &entry.node);
        }
        target
    }

    pub fn found(self) -> Option<&'a Entry<'a>> {
        if let Self::Found(entry) = self { Some(entry) } else { None }
    }
}
