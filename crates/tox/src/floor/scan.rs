//! Visits every value that tox would read, in the place where it would read it.

use foldhash::HashSet;

use super::node::Node;
use super::text;
use super::variables::{Block, Variables};
use crate::keys::{self, Key, Scope, ValueType};
use crate::limits::MOST_NESTING;
use crate::release::Release;
use crate::{since, substitution};

/// A construct, and the first tox that reads it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Need {
    pub release: Release,
    /// Words that can follow "cannot read".
    pub construct: &'static str,
    /// The table and key that hold the construct, or refer to it.
    pub path: Vec<String>,
}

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
    /// The path of a file of variables.
    File,
}

const OPTIONAL_WORD: &str = "a word that is left out when it is empty";
const OTHER_ENVIRONMENT: &str = "a reference to another environment's value";

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place<'a> {
    slot: Slot<'a>,
    /// The value is the result of a replacement with `extend = true`.
    extends: bool,
}

pub(super) struct Scan<'a> {
    root: Node<'a>,
    greatest: Need,
    /// Where the setting in hand stands.
    path: Vec<&'a str>,
    /// A queue, so that a long chain of references cannot overflow the stack.
    pending: Vec<(Node<'a>, Place<'a>)>,
    followed: HashSet<(Vec<&'a str>, Place<'a>)>,
    block: Block<'a>,
    variables: Variables<'a>,
    /// Each variable that a setting reads, whether a table does, and the first such setting.
    reads: Vec<(&'a str, bool, Vec<&'a str>)>,
    is_read: HashSet<(&'a str, bool)>,
}

impl<'a> Scan<'a> {
    pub(super) fn new(root: Node<'a>) -> Self {
        Self {
            root,
            greatest: Need { release: since::TOML, construct: "TOML", path: Vec::new() },
            path: Vec::new(),
            pending: Vec::new(),
            followed: HashSet::default(),
            block: Block::default(),
            variables: Variables::default(),
            reads: Vec::new(),
            is_read: HashSet::default(),
        }
    }

    pub(super) fn everything(mut self) -> Need {
        for (name, node) in self.root.entries() {
            self.root_entry(name, node);
        }
        for (name, by_table, path) in std::mem::take(&mut self.reads) {
            if let Some((release, construct)) = self.variables.need(name, by_table) {
                self.path = path;
                self.need(release, construct);
            }
        }
        self.greatest
    }

    pub(super) fn only(mut self, root_keys: &[&str]) -> Need {
        for (name, node) in self.root.entries().filter(|(name, _)| root_keys.contains(name)) {
            self.root_entry(name, node);
        }
        self.greatest
    }

    fn root_entry(&mut self, name: &'a str, node: Node<'a>) {
        self.path = vec![name];
        match (name, keys::find(Scope::Core, name)) {
            (_, Some(key)) => self.setting(key, node),
            ("env" | "env_base", _) => {
                for (environment, table) in node.entries() {
                    self.path = vec![name, environment];
                    self.need_if(name == "env_base", since::ENV_BASE, "`env_base`");
                    let is_ignored = environment.contains('.') && table.entries().next().is_some();
                    self.need_if(is_ignored, since::DOTTED_ENVIRONMENT, "the table of a name with a dot");
                    self.environment(table);
                }
            }
            ("gh", _) => self.visit(node, Slot::Labels),
            // Any other table may be the base of an environment.
            _ => self.environment(node),
        }
    }

    fn environment(&mut self, table: Node<'a>) {
        for (name, node) in table.entries() {
            let Some(key) = keys::find(Scope::Env, name) else { continue };
            self.path.push(name);
            self.setting(key, node);
            for base in node.strings().filter(|_| name == "base") {
                let base = base.trim_start_matches("tool.tox.");
                let is_shared_table = is_base_table(base) || matches!(self.root.get(base), Node::Table(_));
                self.need_if(!is_shared_table, since::ENVIRONMENT_AS_BASE, "an environment as a base");
            }
            self.path.pop();
        }
    }

    fn setting(&mut self, key: &Key, node: Node<'a>) {
        if let Some((major, minor)) = key.since.filter(|_| key.plugin.is_none()) {
            self.need(Release::new(major, minor, 0), "this key");
        }
        let slot = match key.value_type {
            _ if key.name == "package" => Slot::Package,
            ValueType::StringOrList => Slot::StringOrList,
            ValueType::EnvList => Slot::EnvList,
            ValueType::Labels => Slot::Labels,
            ValueType::Factors => Slot::FactorGroups,
            ValueType::SetEnv => return self.set_env(node),
            _ => Slot::Plain,
        };
        self.visit(node, slot);
    }

    /// What a table of variables needs depends on the others beside it, so each `set_env` follows its references anew.
    fn set_env(&mut self, node: Node<'a>) {
        let followed = std::mem::take(&mut self.followed);
        self.visit(node, Slot::SetEnv);
        self.followed = followed;
        let block = std::mem::take(&mut self.block);
        self.variables.add_block(&block);
        block.needs().for_each(|(release, construct)| self.need(release, construct));
    }

    fn visit(&mut self, node: Node<'a>, slot: Slot<'a>) {
        self.queue(node, slot);
        while let Some((node, place)) = self.pending.pop() {
            self.value(node, place);
        }
    }

    fn value(&mut self, node: Node<'a>, place: Place<'a>) {
        match node {
            Node::String(text) => self.string(text, place),
            Node::Array(_) => {
                if place.slot == Slot::SetEnv && !place.extends {
                    self.block.is_list = true;
                    let may_be_empty = self.may_be_empty(node, MOST_NESTING);
                    self.need_if(may_be_empty, since::EMPTY_SET_ENV_LIST, "a list of variables that can be empty");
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
                    self.block.add_file(path);
                    self.queue(node, Slot::File);
                }
                (Slot::SetEnv, ..) => {
                    self.block.set(key, node);
                    self.queue(node, Slot::Variable(key));
                }
                (Slot::Variable(_), "value" | "marker", _) => {
                    self.need(since::SET_ENV_MARKER, "a variable with `value` or `marker`");
                    self.queue(node, slot);
                }
                (Slot::EnvList | Slot::Labels, "product", _) => {
                    let release = if slot == Slot::Labels { since::PRODUCT_IN_LABELS } else { since::PRODUCT };
                    self.need(release, "`product`");
                    self.queue(node, Slot::FactorGroups);
                }
                (Slot::EnvList | Slot::Labels, "prefix", Node::String(_)) => self.need(since::BARE_RANGE, "a range"),
                (Slot::FactorGroups, "prefix" | "start" | "stop", _) => {}
                (Slot::FactorGroups, ..) => self.need(since::LABELLED_FACTORS, "a labelled group of factors"),
                _ => self.queue(node, slot),
            }
        }
    }

    fn replacement(&mut self, table: Node<'a>, place: Place<'a>) {
        let field = |name| table.get(name).as_str();
        match field("replace") {
            Some("if") => {
                self.need(text::condition_floor(field("condition").unwrap_or_default()), "this condition");
                self.pending.extend(["then", "else"].map(|branch| (table.get(branch), place)));
            }
            Some("env") => {
                self.need_if(place.extends, since::EXTEND_WITH_STRING, OPTIONAL_WORD);
                self.read_variable(field("name").unwrap_or_default(), None, place.slot);
            }
            Some("ref") => match field("key").and_then(|key| keys::find(Scope::Env, key)).map(|key| key.value_type) {
                _ if field("env").is_none() => self.follow(table.get("of").strings().collect(), place),
                Some(ValueType::String) => self.need_if(place.extends, since::EXTEND_WITH_STRING, OPTIONAL_WORD),
                Some(ValueType::Bool | ValueType::StringList | ValueType::StringOrList | ValueType::StringSet) => {}
                Some(ValueType::Deps) => self.need(since::REF_TO_RESOLVED_DEPS, OTHER_ENVIRONMENT),
                _ => self.need(since::REF_TO_RESOLVED_VALUE, OTHER_ENVIRONMENT),
            },
            Some("glob") => self.need(since::GLOB, "`glob`"),
            _ => {}
        }
        self.queue(table.get("default"), place.slot);
    }

    fn string(&mut self, text: &'a str, place: Place<'a>) {
        self.need_if(place.extends && !text.is_empty(), since::EXTEND_WITH_STRING, OPTIONAL_WORD);
        match place.slot {
            Slot::StringOrList => self.need(since::STRING_FOR_LIST, "a string in the place of a list"),
            Slot::Package => self.need(since::package(text), "this kind of package"),
            Slot::Variable(name) => self.variables.add_text(name, text),
            _ => {}
        }
        for group in text::brace_groups(text) {
            self.need(text::second_reading_floor(group), "braces inside a substitution");
            match group.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
                Some((table, key)) => self.reference_in_string(table, key, place.slot),
                None => self.substitution(group, place.slot),
            }
        }
    }

    fn reference_in_string(&mut self, table: &'a str, key: &'a str, slot: Slot<'a>) {
        let table = table.trim_start_matches("tool.tox.");
        if is_base_table(table) {
            self.need(since::BASE_TABLE_IN_STRING, "a reference to a base table in a string");
        } else if table.starts_with("env") && !table.starts_with("env.") {
            self.need(since::ENV_LIKE_TABLE_IN_STRING, "a reference to a table whose name starts with `env`");
        }
        let slot = if matches!(slot, Slot::Variable(_) | Slot::File) { slot } else { Slot::Plain };
        let place = Place { slot, extends: false };
        // Where the path is computed, anything that has its fixed start may be read.
        let path: Vec<&str> =
            table.split('.').chain(key.split(':').next()).take_while(|key| !key.contains('{')).collect();
        let is_certain = !key.contains('{') && !table.contains('{') && !matches!(self.target(&path), Node::Other);
        let may_stay_text = !is_certain && !has_default(key) && !table.starts_with("env.");
        self.need_if(may_stay_text, since::UNRESOLVED_BRACES, "a reference that may find nothing");
        if !path.is_empty() {
            return self.follow(path, place);
        }
        let start = table.split('{').next().unwrap_or_default();
        self.root
            .entries()
            .filter(|(name, _)| name.starts_with(start))
            .for_each(|(name, _)| self.follow(vec![name], place));
    }

    fn substitution(&mut self, group: &'a str, slot: Slot<'a>) {
        let (release, construct) = text::group_floor(group);
        self.need(release, construct);
        let mut arguments = group.split(':');
        let name = arguments.next().unwrap_or_default();
        if matches!(slot, Slot::Variable(_) | Slot::File) {
            let needs_interpreter = substitution::find(name).is_some_and(|row| row.needs_interpreter);
            self.need_if(needs_interpreter, since::LAZY_SET_ENV, "a variable that depends on the interpreter");
        }
        if let Some(variable) = arguments.next().filter(|_| name == "env") {
            self.read_variable(variable, Some(group), slot);
        }
    }

    /// `group` is `None` for `replace = "env"`.
    fn read_variable(&mut self, name: &'a str, group: Option<&'a str>, slot: Slot<'a>) {
        match slot {
            Slot::Variable(own) if own == name => return,
            Slot::Variable(_) => self.block.read(name, group),
            Slot::File => self.block.read_in_path(name),
            _ => {}
        }
        if self.is_read.insert((name, group.is_none())) {
            self.reads.push((name, group.is_none(), self.path.clone()));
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

    fn need(&mut self, release: Release, construct: &'static str) {
        if release > self.greatest.release {
            self.greatest = Need { release, construct, path: self.path.iter().map(|&key| key.to_owned()).collect() };
        }
    }

    fn need_if(&mut self, applies: bool, release: Release, construct: &'static str) {
        if applies {
            self.need(release, construct);
        }
    }
}

fn is_base_table(name: &str) -> bool {
    matches!(name, "env_run_base" | "env_pkg_base")
}

/// Whether the key of a reference, with any substitutions in it, is followed by a colon.
fn has_default(key: &str) -> bool {
    let mut depth = 0;
    key.chars().any(|c| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        c == ':' && depth == 0
    })
}
