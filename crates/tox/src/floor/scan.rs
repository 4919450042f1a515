//! Visits every value that tox would read, in the place where it would read it.

use foldhash::HashSet;

use super::node::Node;
use super::text;
use crate::keys::{self, Key, Scope, ValueType};
use crate::limits::MOST_NESTING;
use crate::release::Release;
use crate::{since, substitution};

/// What tox expects of a value.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Slot<'a> {
    Plain,
    StringOrList,
    Package,
    EnvList,
    Labels,
    FactorGroups,
    SetEnv,
    /// The value of this variable of `set_env`.
    Variable(&'a str),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place<'a> {
    slot: Slot<'a>,
    /// The value is the result of a replacement with `extend = true`.
    extends: bool,
}

pub(super) struct Scan<'a> {
    root: Node<'a>,
    floor: Release,
    /// A queue, so that a long chain of references cannot overflow the stack.
    pending: Vec<(Node<'a>, Place<'a>)>,
    followed: HashSet<(Vec<&'a str>, Place<'a>)>,
    variables_set: HashSet<&'a str>,
    /// Each with the floor that applies if `set_env` turns out to set it.
    variables_read: Vec<(&'a str, Release)>,
    env_files: HashSet<&'a str>,
    has_set_env_list: bool,
}

impl<'a> Scan<'a> {
    pub(super) fn new(root: Node<'a>) -> Self {
        Self {
            root,
            floor: since::TOML,
            pending: Vec::new(),
            followed: HashSet::default(),
            variables_set: HashSet::default(),
            variables_read: Vec::new(),
            env_files: HashSet::default(),
            has_set_env_list: false,
        }
    }

    pub(super) fn run(mut self) -> Release {
        self.core();
        while let Some((node, place)) = self.pending.pop() {
            self.value(node, place);
        }
        if !self.env_files.is_empty() {
            self.need(if self.variables_set.is_empty() { since::SET_ENV_FILE } else { since::LAZY_SET_ENV });
        }
        self.need_if(self.env_files.len() > 1 && self.has_set_env_list, since::SEVERAL_SET_ENV_FILES);
        let may_be_set = |name| self.variables_set.contains(name) || !self.env_files.is_empty();
        self.variables_read.iter().filter(|read| may_be_set(read.0)).map(|read| read.1).fold(self.floor, Ord::max)
    }

    fn core(&mut self) {
        for (name, node) in self.root.entries() {
            match (name, keys::find(Scope::Core, name)) {
                (_, Some(key)) => self.setting(key, node),
                ("env" | "env_base", _) => {
                    self.need_if(name == "env_base", since::ENV_BASE);
                    for (environment, table) in node.entries() {
                        self.need_if(environment.contains('.'), since::DOTTED_ENVIRONMENT);
                        self.environment(table);
                    }
                }
                ("gh", _) => self.queue(node, Slot::Labels),
                // Any other table may be the base of an environment.
                _ => self.environment(node),
            }
        }
    }

    fn environment(&mut self, table: Node<'a>) {
        for (name, node) in table.entries() {
            if let Some(key) = keys::find(Scope::Env, name) {
                self.setting(key, node);
            }
        }
        for base in table.get("base").strings() {
            let base = base.trim_start_matches("tool.tox.");
            let is_shared_table = is_base_table(base) || matches!(self.root.get(base), Node::Table(_));
            self.need_if(!is_shared_table, since::ENVIRONMENT_AS_BASE);
        }
    }

    fn setting(&mut self, key: &Key, node: Node<'a>) {
        if let Some((major, minor)) = key.since.filter(|_| key.plugin.is_none()) {
            self.need(Release::new(major, minor, 0));
        }
        let slot = match key.value_type {
            _ if key.name == "package" => Slot::Package,
            ValueType::StringOrList => Slot::StringOrList,
            ValueType::EnvList => Slot::EnvList,
            ValueType::Labels => Slot::Labels,
            ValueType::Factors => Slot::FactorGroups,
            ValueType::SetEnv => Slot::SetEnv,
            _ => Slot::Plain,
        };
        self.queue(node, slot);
    }

    fn value(&mut self, node: Node<'a>, place: Place<'a>) {
        match node {
            Node::String(text) => self.string(text, place),
            Node::Array(_) => {
                if place.slot == Slot::SetEnv && !place.extends {
                    self.has_set_env_list = true;
                    self.need_if(self.may_be_empty(node, MOST_NESTING), since::EMPTY_SET_ENV_LIST);
                }
                let slot = if place.slot == Slot::StringOrList { Slot::Plain } else { place.slot };
                self.pending.extend(node.items().map(|item| (item, Place { slot, extends: item.extends() })));
            }
            Node::Table(_) if node.get("replace").as_str().is_some() => self.replacement(node, place),
            Node::Table(_) => self.table(node, place.slot),
            Node::True | Node::Other => {}
        }
    }

    fn table(&mut self, table: Node<'a>, slot: Slot<'a>) {
        for (key, node) in table.entries() {
            match (slot, key, node) {
                (Slot::SetEnv, "file", Node::String(path)) => {
                    self.env_files.insert(path);
                    self.queue(node, Slot::Plain);
                }
                (Slot::SetEnv, ..) => {
                    self.variables_set.insert(key);
                    self.queue(node, Slot::Variable(key));
                }
                (Slot::Variable(_), "marker", _) => self.need(since::SET_ENV_MARKER),
                (Slot::EnvList | Slot::Labels, "product", _) => {
                    self.need(if slot == Slot::Labels { since::PRODUCT_IN_LABELS } else { since::PRODUCT });
                    self.queue(node, Slot::FactorGroups);
                }
                (Slot::EnvList | Slot::Labels, "prefix", Node::String(_)) => self.need(since::BARE_RANGE),
                (Slot::FactorGroups, "prefix" | "start" | "stop", _) => {}
                (Slot::FactorGroups, ..) => self.need(since::LABELLED_FACTORS),
                _ => self.queue(node, slot),
            }
        }
    }

    fn replacement(&mut self, table: Node<'a>, place: Place<'a>) {
        let field = |name| table.get(name).as_str();
        match field("replace") {
            Some("if") => {
                self.need(text::condition_floor(field("condition").unwrap_or_default()));
                self.pending.extend(["then", "else"].map(|branch| (table.get(branch), place)));
            }
            Some("env") => {
                self.need_if(place.extends, since::EXTEND_WITH_STRING);
                let name = field("name").unwrap_or_default();
                match place.slot {
                    Slot::Variable(own) if own == name => {}
                    Slot::Variable(_) => self.variables_read.push((name, since::ENV_TABLE_READS_NEIGHBOUR)),
                    _ => self.variables_read.push((name, since::ENV_TABLE_READS_SET_ENV)),
                }
            }
            Some("ref") => match field("key").and_then(|key| keys::find(Scope::Env, key)).map(|key| key.value_type) {
                _ if field("env").is_none() => self.follow(table.get("of").strings().collect(), place),
                Some(ValueType::String) => self.need_if(place.extends, since::EXTEND_WITH_STRING),
                Some(ValueType::Bool | ValueType::StringList | ValueType::StringSet) => {}
                Some(ValueType::Deps) => self.need(since::REF_TO_RESOLVED_DEPS),
                _ => self.need(since::REF_TO_RESOLVED_VALUE),
            },
            Some("glob") => self.need(since::GLOB),
            _ => {}
        }
        self.queue(table.get("default"), place.slot);
    }

    fn string(&mut self, text: &'a str, place: Place<'a>) {
        self.need_if(place.extends && !text.is_empty(), since::EXTEND_WITH_STRING);
        match place.slot {
            Slot::StringOrList => self.need(since::STRING_FOR_LIST),
            Slot::Package => self.need(since::package(text)),
            _ => {}
        }
        for group in text::brace_groups(text) {
            self.substitution(group, place.slot);
        }
    }

    fn substitution(&mut self, group: &'a str, slot: Slot<'a>) {
        let mut arguments = group.split(':');
        let name = arguments.next().unwrap_or_default();
        if let Some((table, key)) = name.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
            let table = table.trim_start_matches("tool.tox.");
            if is_base_table(table) {
                self.need(since::BASE_TABLE_IN_STRING);
            } else if table.starts_with("env") && !table.starts_with("env.") {
                self.need(since::ENV_LIKE_TABLE_IN_STRING);
            }
            let slot = if matches!(slot, Slot::Variable(_)) { slot } else { Slot::Plain };
            return self.follow(table.split('.').chain([key]).collect(), Place { slot, extends: false });
        }

        self.need_if(group.is_empty(), since::EMPTY_BRACES);
        let is_key = [Scope::Env, Scope::Core].iter().any(|&scope| keys::find(scope, name).is_some());
        let row = substitution::find(name);
        let otherwise = if is_key || name.is_empty() { since::TOML } else { since::UNRESOLVED_BRACES };
        self.need(row.map_or(otherwise, |row| row.since));
        if let Slot::Variable(own) = slot {
            self.need_if(row.is_some_and(|row| row.needs_interpreter), since::LAZY_SET_ENV);
            let neighbour = arguments.next().filter(|&variable| name == "env" && variable != own);
            self.variables_read.extend(neighbour.map(|variable| (variable, since::LAZY_SET_ENV)));
        }
    }

    /// Visits the target of a reference, once for each place that it is read in.
    fn follow(&mut self, path: Vec<&'a str>, place: Place<'a>) {
        let target = self.target(&path);
        if self.followed.insert((path, place)) {
            self.pending.push((target, place));
        }
    }

    fn target(&self, path: &[&str]) -> Node<'a> {
        path.strip_prefix(&["tool", "tox"]).unwrap_or(path).iter().fold(self.root, |node, key| node.get(key))
    }

    /// Whether a list, or a replacement that gives one, has no items for some environment.
    fn may_be_empty(&self, node: Node<'a>, levels: usize) -> bool {
        let Some(levels) = levels.checked_sub(1) else { return true };
        match (node, node.get("replace").as_str()) {
            (_, Some("if")) => ["then", "else"].iter().any(|branch| self.may_be_empty(node.get(branch), levels)),
            (_, Some("ref")) => self.may_be_empty(self.target(&node.get("of").strings().collect::<Vec<_>>()), levels),
            _ => node.items().all(|item| item.extends() && self.may_be_empty(item, levels)),
        }
    }

    fn queue(&mut self, node: Node<'a>, slot: Slot<'a>) {
        self.pending.push((node, Place { slot, extends: false }));
    }

    fn need(&mut self, version: Release) {
        self.floor = self.floor.max(version);
    }

    fn need_if(&mut self, applies: bool, version: Release) {
        if applies {
            self.need(version);
        }
    }
}

fn is_base_table(name: &str) -> bool {
    matches!(name, "env_run_base" | "env_pkg_base")
}
