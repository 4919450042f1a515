//! What one value needs: lists, tables, replacements and strings.

use toxfmt_syntax::{Entry, Node, Value};

use super::scan::{Reading, Scan, Slot, below_root};
use super::variables::VariableRead;
use super::{Construct, Floor, text};
use crate::braces::{self, Head};
use crate::keys::{self, Scope, ValueType};
use crate::limits::MOST_NESTING;
use crate::tables::{self, ENV};
use crate::{since, substitution};

const OPTIONAL_WORD: Floor = Floor::certain(since::EXTEND_WITH_STRING, Construct::OptionalWord);

impl<'a> Scan<'a> {
    pub(super) fn value(&mut self, node: &'a Node<'a>, reading: Reading<'a>) {
        match &node.value {
            Value::String(text) => self.string(text, reading),
            Value::Array(_) => self.list(node, reading),
            Value::Table(_) if node.get_str("replace").is_some() => self.replacement(node, reading),
            Value::Table(_) => self.table(node, reading.slot),
            _ => {}
        }
    }

    fn list(&mut self, list: &'a Node<'a>, reading: Reading<'a>) {
        if reading.slot == Slot::SetEnv && !reading.extends {
            self.block.is_list = true;
            let may_be_empty = self.may_be_empty(Some(list), MOST_NESTING);
            self.need_if(may_be_empty, Floor::possible(since::EMPTY_SET_ENV_LIST, Construct::EmptyVariableList));
        }
        let slot = match reading.slot {
            Slot::StringOrList => Slot::Plain,
            Slot::Labels => Slot::LabelList,
            slot => slot,
        };
        self.pending.extend(list.items().iter().map(|item| (item, Reading { slot, extends: extends(item) })));
    }

    fn table(&mut self, table: &'a Node<'a>, slot: Slot<'a>) {
        if matches!(slot, Slot::EnvList | Slot::LabelList | Slot::FactorGroups) {
            return self.matrix(table, slot);
        }
        for Entry { key, node, .. } in table.entries() {
            match (slot, &**key, node.as_str()) {
                (Slot::SetEnv, "file", Some(path)) => {
                    self.block.add_file(path);
                    self.queue(node, Slot::File);
                }
                (Slot::SetEnv, ..) => {
                    self.block.set(key, node.as_str());
                    self.queue(node, Slot::Variable(key));
                }
                (Slot::Variable(_), "value" | "marker", _) => {
                    self.need(Floor::certain(since::SET_ENV_MARKER, Construct::VariableWithMarker));
                    self.queue(node, slot);
                }
                _ => self.queue(node, slot),
            }
        }
    }

    /// A table that makes names: a product, a range or a labelled group.
    fn matrix(&mut self, table: &'a Node<'a>, slot: Slot<'a>) {
        if slot != Slot::FactorGroups {
            if let Some(groups) = table.get("product") {
                let release = if slot == Slot::LabelList { since::PRODUCT_IN_LABELS } else { since::PRODUCT };
                self.need(Floor::certain(release, Construct::Product));
                table.get("exclude").into_iter().for_each(|names| self.queue(names, Slot::Plain));
                return self.queue(groups, Slot::FactorGroups);
            }
            let construct = if table.get("prefix").is_some() { Construct::BareRange } else { Construct::BareGroup };
            self.need(Floor::certain(since::BARE_RANGE, construct));
        }
        let is_labelled = table.entries().iter().any(|entry| !matches!(&*entry.key, "prefix" | "start" | "stop"));
        self.need_if(is_labelled, Floor::certain(since::LABELLED_FACTORS, Construct::LabelledGroup));
        // Under a label, the range is one level down.
        let counts_down = counts_down(table) || table.children().any(counts_down);
        self.need_if(counts_down, Floor::certain(since::DESCENDING_RANGE, Construct::DescendingRange));
    }

    fn replacement(&mut self, table: &'a Node<'a>, mut reading: Reading<'a>) {
        if let Slot::InstallCommand { is_replaced } = &mut reading.slot {
            *is_replaced = true;
        }
        match table.get_str("replace") {
            Some("if") => {
                let condition = table.get_str("condition").unwrap_or_default();
                self.spend(condition.len());
                self.need(Floor::certain(text::condition_floor(condition), Construct::Condition));
                let branches = ["then", "else"].into_iter().filter_map(|branch| table.get(branch));
                self.pending.extend(branches.map(|branch| (branch, reading)));
            }
            Some("env") => {
                self.need_if(reading.extends, OPTIONAL_WORD);
                self.read_variable(table.get_str("name").unwrap_or_default(), None, reading.slot);
            }
            Some("ref") if table.get_str("env").is_none() => self.follow(self.target_of(table), reading),
            Some("ref") => self.reference_to_environment(table.get_str("key").unwrap_or_default(), reading),
            Some("glob") => self.need(Floor::certain(since::GLOB, Construct::Glob)),
            Some("posargs") => self.read_posargs(reading.slot),
            _ => {}
        }
        table.get("default").into_iter().for_each(|default| self.queue(default, reading.slot));
    }

    /// `{ replace = "ref", env = "a", key = "b" }`. Older releases hand on only the simplest types unchanged.
    fn reference_to_environment(&mut self, key: &str, reading: Reading<'a>) {
        let construct = Construct::OtherEnvironment;
        match keys::find(Scope::Env, key).map(|key| key.value_type) {
            Some(ValueType::String) => self.need_if(reading.extends, OPTIONAL_WORD),
            Some(ValueType::Bool | ValueType::StringList | ValueType::StringOrList | ValueType::StringSet) => {}
            Some(ValueType::Deps) => self.need(Floor::possible(since::REF_TO_RESOLVED_DEPS, construct)),
            Some(ValueType::Path) => self.need(Floor::certain(since::REF_TO_RESOLVED_VALUE, construct)),
            _ => self.need(Floor::possible(since::REF_TO_RESOLVED_VALUE, construct)),
        }
    }

    fn string(&mut self, text: &'a str, reading: Reading<'a>) {
        self.need_if(reading.extends && !text.is_empty(), OPTIONAL_WORD);
        match reading.slot {
            Slot::StringOrList => self.need(Floor::certain(since::STRING_FOR_LIST, Construct::StringForList)),
            Slot::Package => self.need_for(text, Floor::certain(since::package(text), Construct::PackageMode)),
            Slot::Variable(name) => self.variables.add_text(name, text),
            // Only a few releases get this wrong, and those before them read it well.
            Slot::InstallCommand { is_replaced: true } if text::is_placeholder(text) => {
                self.need(Floor::possible(since::PLACEHOLDER_IN_REPLACEMENT, Construct::PlaceholderInReplacement));
            }
            _ => {}
        }
        for group in braces::groups(text) {
            let written = &text[group.span];
            if !self.spend(written.len()) {
                return;
            }
            self.need(Floor::possible(text::second_reading_floor(group.inside), Construct::BracesInSubstitution));
            match Head::split(group.inside) {
                head @ Head { table: Some(table), .. } => self.reference_in_string(written, table, head, reading.slot),
                head => self.substitution(written, head, reading.slot),
            }
        }
    }

    /// `{[table]key}`
    fn reference_in_string(&mut self, written: &'a str, table: &'a str, head: Head<'a>, slot: Slot<'a>) {
        let table = below_root(table);
        let is_environment = tables::name_in(ENV, table).is_some();
        if tables::is_default_base(table) {
            self.need_for(written, Floor::certain(since::BASE_TABLE_IN_STRING, Construct::BaseTableInString));
        } else if table.starts_with(ENV) && !is_environment {
            // A reference that finds nothing may stay as it is in every release.
            let is_certain = self.target(&table.split('.').chain([head.name]).collect::<Vec<_>>()).is_some();
            let (release, construct) = (since::ENV_LIKE_TABLE_IN_STRING, Construct::EnvLikeTableInString);
            self.need_for(written, Floor { release, construct, is_certain: is_certain && table != ENV });
        }
        let (key, default) = braces::split_default(head.after_table);
        // Where the path is computed, anything that has its fixed start may be read.
        let path: Vec<&str> = table.split('.').chain([key]).take_while(|key| !key.contains('{')).collect();
        let is_computed = head.after_table.contains('{') || table.contains('{');
        let may_stay_text = (is_computed || self.target(&path).is_none()) && default.is_none() && !is_environment;
        self.need_if(may_stay_text, Floor::possible(since::UNRESOLVED_BRACES, Construct::ReferenceThatMayFail));

        let slot = if matches!(slot, Slot::Variable(_) | Slot::File) { slot } else { Slot::Plain };
        let reading = Reading { slot, extends: false };
        if !path.is_empty() {
            return self.follow(self.target(&path), reading);
        }
        let start = table.split('{').next().unwrap_or_default();
        for entry in self.root.entries() {
            if !self.spend(0) {
                return;
            }
            self.follow(entry.key.starts_with(start).then_some(&entry.node), reading);
        }
    }

    /// `{name}` or `{name:arguments}`
    fn substitution(&mut self, written: &'a str, head: Head<'a>, slot: Slot<'a>) {
        self.need_for(written, text::group_floor(head.after_table));
        if matches!(slot, Slot::Variable(_) | Slot::File) {
            let needs_interpreter = substitution::find(head.name).is_some_and(|row| row.needs_interpreter);
            self.need_if(needs_interpreter, Floor::certain(since::LAZY_SET_ENV, Construct::VariableReadsInterpreter));
            substitution::setting_name(head.name).into_iter().for_each(|name| self.block.read_setting(name));
        }
        match (head.name, head.rest.strip_prefix(':')) {
            ("env", Some(arguments)) => {
                self.read_variable(arguments.split(':').next().unwrap_or_default(), Some(written), slot);
            }
            ("posargs", _) => self.read_posargs(slot),
            _ => {}
        }
    }

    /// tox makes the paths among the arguments relative to `change_dir`, so to read them is to read that.
    fn read_posargs(&mut self, slot: Slot<'a>) {
        if matches!(slot, Slot::Variable(_) | Slot::File) {
            self.block.read_setting("change_dir");
        }
    }

    /// `group` is `None` for `replace = "env"`.
    fn read_variable(&mut self, name: &'a str, group: Option<&'a str>, slot: Slot<'a>) {
        match slot {
            // A variable that names itself gets the caller's value in every release.
            Slot::Variable(own) if own == name => return,
            Slot::Variable(_) => self.block.read(name, group, self.position.span.clone()),
            Slot::File => self.block.read_in_path(name),
            _ => {}
        }
        let (by_table, setting) = (group.is_none(), self.setting);
        if self.variables.is_first_read(name, by_table, setting, self.position.environment) {
            self.reads.push(VariableRead { name, by_table, setting, position: self.position.clone() });
        }
    }

    /// Visits the target of a reference, once for each way in which it is read.
    fn follow(&mut self, target: Option<&'a Node<'a>>, reading: Reading<'a>) {
        if let Some(target) = target.filter(|target| self.followed.insert((target.id(), reading))) {
            self.pending.push((target, reading));
        }
    }

    fn target_of(&self, reference: &Node) -> Option<&'a Node<'a>> {
        // tox joins the keys with dots and splits them again.
        let keys = reference.get("of")?.items().iter().filter_map(Node::as_str).flat_map(|key| key.split('.'));
        self.target(&keys.collect::<Vec<_>>())
    }

    fn target(&self, path: &[&str]) -> Option<&'a Node<'a>> {
        path.strip_prefix(tables::IN_PYPROJECT).unwrap_or(path).iter().try_fold(self.root, |node, key| node.get(key))
    }

    /// Whether a list, or a replacement that gives one, has no items for some environment.
    fn may_be_empty(&mut self, node: Option<&'a Node<'a>>, levels: usize) -> bool {
        let (Some(node), Some(levels), true) = (node, levels.checked_sub(1), self.spend(0)) else { return true };
        match node.get_str("replace") {
            Some("if") => ["then", "else"].iter().any(|branch| self.may_be_empty(node.get(branch), levels)),
            Some("ref") => self.may_be_empty(self.target_of(node), levels),
            _ => node.items().iter().all(|item| extends(item) && self.may_be_empty(Some(item), levels)),
        }
    }
}

/// Whether this is a replacement whose result is spread into the array around it.
fn extends(node: &Node) -> bool {
    node.get("extend").is_some_and(Node::is_true)
}

fn counts_down(range: &Node) -> bool {
    let bound = |name| range.get(name).map(|node| &node.value);
    matches!((bound("start"), bound("stop")), (Some(Value::Integer(start)), Some(Value::Integer(stop))) if start > stop)
}
