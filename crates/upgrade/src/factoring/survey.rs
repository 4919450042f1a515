//! Who gets which value of each key, around one shared table: the home of the conditions to be.

use foldhash::{HashMap, HashSet};
use toxfmt_model::resolve::{Order, Part, Reach, Resolved, parts};
use toxfmt_model::{Reference, Role};
use toxfmt_syntax::{Entry, Node, NodeId};
use toxfmt_tox::braces;
use toxfmt_tox::keys::{self, Key, Scope};

use super::guard::Factors;
use crate::file::File;

/// tox reads these before it knows an environment's factors, or they decide what its other keys mean.
const NEVER_BY_CONDITION: [&str; 6] =
    ["base", "factors", "runner", "package_env", "wheel_build_env", "install_command"];

pub(crate) struct Survey<'a> {
    pub(super) file: &'a File<'a>,
    pub(super) home: usize,
    /// The first has no name, and stands for every name without a factor that the file knows.
    pub(crate) members: Vec<Member<'a>>,
    pub(crate) columns: Vec<Column<'a>>,
    pub(super) factors: Factors<'a>,
    /// For each value that is referred to, where the references stand.
    pub(super) references: HashMap<NodeId, Vec<usize>>,
}

pub(crate) struct Member<'a> {
    pub(crate) name: &'a str,
    /// The tables that it asks before the home, or all that it asks if the home is not among them.
    pub(crate) tables: Vec<usize>,
    pub(crate) inherits: bool,
}

/// One key.
pub(crate) struct Column<'a> {
    pub(crate) key: &'static Key,
    pub(super) shared: Option<(&'a Entry<'a>, Resolved<'a>)>,
    pub(super) rows: Vec<Row<'a>>,
    /// The row that each member gets, of those that have one.
    row_of: HashMap<usize, usize>,
    /// The members that get the home's value, or the default.
    pub(super) heirs: Vec<usize>,
}

/// A value that takes the place of the home's for some members.
pub(super) struct Row<'a> {
    /// Whether it stands in the table of its one user, and not in a table that is there to be shared.
    pub(super) is_own: bool,
    pub(super) entry: &'a Entry<'a>,
    /// `None` if it has conditions of its own, which would be lost for names that are not declared.
    pub(super) value: Option<Resolved<'a>>,
    pub(super) refers_to_home: bool,
    pub(super) users: Vec<usize>,
    /// The rows that its users would get without it.
    pub(super) hides: HashSet<usize>,
}

impl<'a> Survey<'a> {
    pub(crate) fn new(file: &'a File<'a>, home: usize) -> Self {
        let layout = file.layout;
        let member = |name: &'a str| {
            let mut tables = layout.chain(name);
            let inherits = tables.iter().position(|&table| table == home).inspect(|&at| tables.truncate(at)).is_some();
            Member { name, tables, inherits }
        };
        let plain = Member { name: "", tables: Vec::new(), inherits: true };
        let members: Vec<_> = [plain].into_iter().chain(file.names.iter().map(|name| member(name))).collect();

        let mut keys: Vec<&'static Key> = Vec::new();
        let tables: HashSet<_> = members.iter().filter(|it| it.inherits).flat_map(|it| &it.tables).collect();
        for setting in layout.settings.iter().filter(|setting| tables.contains(&setting.section)) {
            let key = keys::find(Scope::Env, &setting.entry.key);
            keys.extend(key.filter(|key| !NEVER_BY_CONDITION.contains(&key.name) && !keys.contains(key)));
        }
        let columns = keys.into_iter().filter_map(|key| column(file, home, &members, key)).collect();
        let mut references = HashMap::default();
        find_references(file, layout.root, &mut references);
        Self { file, home, factors: Factors::new(members.iter().map(|it| it.name)), members, columns, references }
    }

    /// The keys that a member has from elsewhere than the home.
    pub(crate) fn keys_of(&self, member: &Member<'_>) -> impl Iterator<Item = &'a str> {
        let entries = member.tables.iter().flat_map(|&at| self.file.layout.sections[at].node.entries());
        entries.map(|entry| &*entry.key).filter(|key| *key != "base")
    }

    /// The keys of a member's own table.
    pub(crate) fn own_keys(&self, member: &Member<'_>) -> Vec<&'a str> {
        let table = self.file.layout.find(Role::Env, member.name).map(|at| self.file.layout.sections[at].node);
        table.map_or(&[][..], Node::entries).iter().map(|entry| &*entry.key).collect()
    }

    /// Whether the member with this index is not in `env_list`, and none of its lists leaves out a shared item.
    pub(crate) fn only_adds(&self, member: usize) -> bool {
        let adds = |column: &Column<'a>| {
            let own = column.row_of.get(&member).map(|&row| &column.rows[row]);
            own.is_none_or(|row| row.value.as_ref().is_some_and(|value| column.is_extended_by(value)))
        };
        !self.file.is_listed(self.members[member].name) && self.columns.iter().all(adds)
    }
}

impl Column<'_> {
    pub(super) fn is_extended_by(&self, value: &Resolved<'_>) -> bool {
        let own = parts(self.key, value, Order::AsToxReads).unwrap_or_default();
        let shared = self.shared.as_ref().and_then(|(_, shared)| parts(self.key, shared, Order::AsToxReads));
        // Another value for a variable counts as an addition, since it is written as one.
        let is_kept = |part: &Part| {
            own.iter().any(|it| it.digest == part.digest || it.variable.is_some() && it.variable == part.variable)
        };
        shared.iter().flatten().all(is_kept)
    }
}

/// `None` if the key cannot take more conditions in the home.
fn column<'a>(file: &'a File<'a>, home: usize, members: &[Member<'a>], key: &'static Key) -> Option<Column<'a>> {
    let sections = &file.layout.sections;
    // Without conditions on the name, a value is the same for all who get it.
    let resolve = |entry: &'a Entry<'a>| {
        let mut reach = Reach::default();
        let value = file.resolver.resolve(&entry.node, "", &mut reach).ok().filter(|_| !reach.asks_name);
        (value, reach.referred)
    };
    let shared = match sections[home].own(key.name) {
        Some(entry) => Some((entry, resolve(entry).0?)),
        None => None,
    };
    let mut column = Column { key, shared, rows: Vec::new(), row_of: HashMap::default(), heirs: Vec::new() };
    let mut row_of_section = HashMap::default();
    for (index, member) in members.iter().enumerate() {
        let mut rows = Vec::new();
        for (section, entry) in member.tables.iter().filter_map(|&at| Some((at, sections[at].own(key.name)?))) {
            rows.push(*row_of_section.entry(section).or_insert_with(|| {
                let (value, referred) = resolve(entry);
                let refers_to_home = column.shared.as_ref().is_some_and(|(home, _)| referred.contains(&home.node.id()));
                column.rows.push(Row {
                    is_own: sections[section].role == Role::Env,
                    entry,
                    value,
                    refers_to_home,
                    users: Vec::new(),
                    hides: HashSet::default(),
                });
                column.rows.len() - 1
            }));
        }
        match rows.split_first() {
            Some((&first, hidden)) => {
                column.row_of.insert(index, first);
                column.rows[first].users.push(index);
                column.rows[first].hides.extend(hidden);
            }
            // A new row in the home would hide the one of a table behind it.
            None if member.inherits && column.shared.is_none() && index > 0 => {
                file.layout.effective(member.name, key.name).is_none().then(|| column.heirs.push(index))?;
            }
            None if member.inherits => column.heirs.push(index),
            None => {}
        }
    }
    Some(column)
}

fn find_references<'a>(file: &File<'a>, node: &'a Node<'a>, found: &mut HashMap<NodeId, Vec<usize>>) {
    let groups = node.as_str().map(braces::groups).unwrap_or_default();
    let in_text = groups.iter().filter_map(|group| Reference::of_group(group, file.layout));
    // A reference to another environment asks for its result, wherever that comes from.
    for reference in in_text.chain(Reference::of_table(node)).filter(|it| !matches!(it, Reference::Env { .. })) {
        if let Some(entry) = reference.entry(file.layout) {
            found.entry(entry.node.id()).or_default().push(node.span.start);
        }
    }
    node.children().for_each(|child| find_references(file, child, found));
}
