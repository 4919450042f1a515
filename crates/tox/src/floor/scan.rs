//! Visits every setting that tox would read, and collects what each needs.

use foldhash::HashSet;
use toxfmt_syntax::{Entry, Node, NodeId};

use super::position::Position;
use super::variables::{Block, VariableRead, Variables};
use super::{Construct, Demand, Floor};
use crate::keys::{self, Key, Scope, ValueType};
use crate::limits::MOST_BYTES;
use crate::release::Release;
use crate::since;
use crate::tables::{self, ENV, ENV_BASE};

/// References can make a small file stand for a huge one, so the work is counted, in bytes that are looked at.
const MOST_WORK: usize = 8 * MOST_BYTES;
/// What looking at one value costs, beside its text.
const WORK_PER_VALUE: usize = 64;

/// What tox expects of a value.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Slot<'a> {
    Plain,
    StringOrList,
    Package,
    /// `is_replaced` once an `if` or a `ref` has given the value.
    InstallCommand {
        is_replaced: bool,
    },
    /// A list of names or an item of one.
    EnvList,
    /// A table that leads to lists of names, as `labels` and `gh` are.
    Labels,
    /// Such a list or an item of one.
    LabelList,
    FactorGroups,
    SetEnv,
    /// The value of this variable of `set_env`.
    Variable(&'a str),
    /// The path of a file of variables.
    File,
}

/// How a value is read.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Reading<'a> {
    pub slot: Slot<'a>,
    /// The value is the result of a replacement with `extend = true`.
    pub extends: bool,
}

pub(super) struct Scan<'a> {
    pub root: &'a Node<'a>,
    /// Only what needs a later release than this is kept.
    above: Release,
    /// `above` rises with each demand, so that the last one is the greatest.
    keeps_only_greatest: bool,
    found: Vec<Demand<'a>>,
    work_left: usize,
    pub position: Position<'a>,
    /// The current name of the setting in hand.
    pub setting: &'static str,
    /// A queue, so that a long chain of references cannot overflow the stack.
    pub pending: Vec<(&'a Node<'a>, Reading<'a>)>,
    pub followed: HashSet<(NodeId, Reading<'a>)>,
    /// The `set_env` in hand.
    pub block: Block<'a>,
    pub variables: Variables<'a>,
    /// What these need is known only once every `set_env` has been seen.
    pub reads: Vec<VariableRead<'a>>,
}

impl<'a> Scan<'a> {
    pub(super) fn for_all_above(above: Release, root: &'a Node<'a>) -> Self {
        let (found, position, pending, followed, block, variables, reads) = Default::default();
        let (keeps_only_greatest, work_left, setting) = (false, MOST_WORK, "");
        Self {
            root,
            above,
            keeps_only_greatest,
            found,
            work_left,
            position,
            setting,
            pending,
            followed,
            block,
            variables,
            reads,
        }
    }

    pub(super) fn for_greatest(root: &'a Node<'a>) -> Self {
        Self { keeps_only_greatest: true, ..Self::for_all_above(since::TOML, root) }
    }

    /// Scans the entries of the root whose keys `is_wanted` accepts.
    pub(super) fn run(mut self, is_wanted: impl Fn(&str) -> bool) -> Vec<Demand<'a>> {
        let environments = self.root.get(ENV).map_or(&[][..], Node::entries);
        let named_bases: HashSet<_> = environments.iter().flat_map(|env| bases(&env.node)).map(|base| base.0).collect();
        for entry in self.root.entries().iter().filter(|entry| is_wanted(&entry.key)) {
            self.root_entry(entry, &named_bases);
        }
        for read in std::mem::take(&mut self.reads) {
            let floors = self.variables.floors_of_read(&read);
            self.position = read.position;
            floors.into_iter().flatten().for_each(|floor| self.need(floor));
        }
        if self.work_left == 0 {
            self.position = Position::default();
            self.need(Floor::possible(Release::NEWEST, Construct::TooManyReferences));
        }
        self.found
    }

    fn root_entry(&mut self, entry: &'a Entry<'a>, named_bases: &HashSet<&str>) {
        let name = &*entry.key;
        self.position = Position { path: vec![name], span: entry.key_span.clone(), ..Position::default() };
        match (name, keys::find(Scope::Core, name)) {
            (_, Some(key)) => self.read_setting(key, entry),
            (ENV | ENV_BASE, _) => {
                for Entry { key: environment, key_span, node, .. } in entry.node.entries() {
                    (self.position.path, self.position.span) = (vec![name, environment], key_span.clone());
                    self.position.environment = (name == ENV).then_some(node);
                    self.need_if(name == ENV_BASE, Floor::certain(since::ENV_BASE, Construct::Template));
                    // Older releases pass over such a table, which loses nothing if it is empty.
                    let is_ignored = environment.contains('.') && !node.entries().is_empty();
                    self.need_if(is_ignored, Floor::certain(since::DOTTED_ENVIRONMENT, Construct::DottedTable));
                    self.environment(node);
                }
            }
            ("gh", _) => self.visit(&entry.node, Slot::Labels),
            // Any other table may be the base of an environment.
            _ => {
                self.position.may_be_unread = !tables::is_default_base(name) && !named_bases.contains(name);
                self.environment(&entry.node);
            }
        }
    }

    fn environment(&mut self, table: &'a Node<'a>) {
        for entry in table.entries() {
            let Some(key) = keys::find(Scope::Env, &entry.key) else { continue };
            self.position.path.push(&entry.key);
            self.read_setting(key, entry);
            if key.name == "base" {
                bases(table).for_each(|(name, node)| self.base(name, node));
            }
            self.position.path.pop();
        }
    }

    fn base(&mut self, name: &str, node: &Node) {
        if tables::is_default_base(name) || self.root.get(name).is_some_and(Node::is_table) {
            return;
        }
        // A base that names nothing is ignored by every release alike.
        let is_certain = self.root.get(ENV).is_some_and(|environments| environments.get(name).is_some());
        self.position.span = node.span.clone();
        self.need(Floor { release: since::ENVIRONMENT_AS_BASE, construct: Construct::EnvironmentAsBase, is_certain });
    }

    fn read_setting(&mut self, key: &'static Key, entry: &'a Entry<'a>) {
        (self.setting, self.position.span) = (key.name, entry.key_span.clone());
        if let Some((major, minor)) = key.since.filter(|_| key.plugin.is_none()) {
            self.need_for(key.name, Floor::certain(Release::new(major, minor, 0), Construct::Key));
        }
        let slot = match key.value_type {
            _ if key.name == "package" => Slot::Package,
            _ if key.name == "install_command" => Slot::InstallCommand { is_replaced: false },
            ValueType::StringOrList => Slot::StringOrList,
            ValueType::EnvList => Slot::EnvList,
            ValueType::Labels => Slot::Labels,
            ValueType::Factors => Slot::FactorGroups,
            ValueType::SetEnv => return self.set_env(entry),
            _ => Slot::Plain,
        };
        self.visit(&entry.node, slot);
    }

    /// What a table of variables needs depends on the others beside it, so each `set_env` follows its references anew.
    fn set_env(&mut self, entry: &'a Entry<'a>) {
        let followed = std::mem::take(&mut self.followed);
        self.visit(&entry.node, Slot::SetEnv);
        self.followed = followed;
        let block = std::mem::take(&mut self.block);
        self.variables.add_block(&block, self.position.environment);
        for (floor, span) in block.floors() {
            self.position.span = span.unwrap_or(&entry.key_span).clone();
            self.need(floor);
        }
    }

    fn visit(&mut self, node: &'a Node<'a>, slot: Slot<'a>) {
        self.queue(node, slot);
        while let Some((node, reading)) = self.pending.pop() {
            if self.spend(node.as_str().map_or(0, str::len)) {
                self.position.span = node.span.clone();
                self.value(node, reading);
            }
        }
    }

    pub(super) fn queue(&mut self, node: &'a Node<'a>, slot: Slot<'a>) {
        self.pending.push((node, Reading { slot, extends: false }));
    }

    /// Counts the work for one value with a text of this length, and says whether the scan may go on.
    pub(super) fn spend(&mut self, bytes: usize) -> bool {
        self.work_left = self.work_left.saturating_sub(WORK_PER_VALUE + bytes);
        self.work_left > 0
    }

    pub(super) fn need(&mut self, floor: Floor) {
        self.need_for("", floor);
    }

    pub(super) fn need_if(&mut self, applies: bool, floor: Floor) {
        if applies {
            self.need(floor);
        }
    }

    pub(super) fn need_for(&mut self, written: &'a str, Floor { release, construct, is_certain }: Floor) {
        if release <= self.above {
            return;
        }
        if self.keeps_only_greatest {
            self.above = release;
        }
        let Position { path, span, may_be_unread, .. } = self.position.clone();
        self.found.push(Demand { release, construct, written, span, path, is_certain: is_certain && !may_be_unread });
    }
}

/// Each string in the `base` of a table, as a name below tox's root.
fn bases<'a>(table: &'a Node<'a>) -> impl Iterator<Item = (&'a str, &'a Node<'a>)> {
    let items = table.get("base").map_or(&[][..], Node::items);
    items.iter().filter_map(|item| Some((below_root(item.as_str()?), item)))
}

/// The scan serves both files, so a path may or may not start with `tool.tox`.
pub(super) fn below_root(path: &str) -> &str {
    tables::below(tables::IN_PYPROJECT, path).unwrap_or(path)
}
