//! The floors that depend on which variables `set_env` sets, and so are known only once all of it has been seen.

use foldhash::{HashMap, HashSet};
use toxfmt_syntax::{Node, NodeId, Span};

use super::position::Position;
use super::text::second_reading_floor;
use super::{Construct, Floor};
use crate::keys::{self, Scope};
use crate::release::Release;
use crate::since;

/// tox adds these to `set_env` after older releases have substituted its values.
const ADDED_BY_TOX: [&str; 3] = ["PYTHONHASHSEED", "PYTHONIOENCODING", "PIP_DISABLE_PIP_VERSION_CHECK"];

/// One `set_env`, with all that it refers to.
#[derive(Default)]
pub(super) struct Block<'a> {
    /// The text of each variable; `None` if it has several, or is no string.
    texts: HashMap<&'a str, Option<&'a str>>,
    /// Each variable that the value of another reads, with the brace group that does, unless a table does.
    reads: Vec<(&'a str, Option<&'a str>, Span)>,
    files: HashSet<&'a str>,
    /// The variables that the paths of those files read.
    reads_in_paths: Vec<&'a str>,
    /// The settings that some variable's value reads.
    settings_read: HashSet<&'static str>,
    pub is_list: bool,
}

impl<'a> Block<'a> {
    pub(super) fn set(&mut self, name: &'a str, text: Option<&'a str>) {
        self.texts.entry(name).and_modify(|known| *known = known.filter(|_| *known == text)).or_insert(text);
    }

    pub(super) fn read(&mut self, name: &'a str, group: Option<&'a str>, span: Span) {
        self.reads.push((name, group, span));
    }

    pub(super) fn read_setting(&mut self, setting: &'static str) {
        self.settings_read.insert(setting);
    }

    pub(super) fn read_in_path(&mut self, name: &'a str) {
        self.reads_in_paths.push(name);
    }

    pub(super) fn add_file(&mut self, path: &'a str) {
        self.files.insert(path);
    }

    /// Each with the place of the value that has it, unless it is that of the whole `set_env`.
    pub(super) fn floors(&self) -> impl Iterator<Item = (Floor, Option<&Span>)> {
        let files = match (self.files.len(), self.is_list) {
            (0, _) => None,
            (_, false) => Some(Floor::certain(since::SET_ENV_FILE, Construct::VariableFile)),
            (1, true) => Some(Floor::certain(since::FILE_IN_SET_ENV_LIST, Construct::VariableFileInList)),
            // Conditions may let only one of them count at a time.
            (_, true) => Some(Floor::possible(since::SEVERAL_SET_ENV_FILES, Construct::SeveralVariableFiles)),
        };
        let reads = self.reads.iter().filter_map(|(name, group, span)| {
            let release = if group.is_some() { since::LAZY_SET_ENV } else { since::ENV_TABLE_READS_NEIGHBOUR };
            let is_certain = self.changes(name, *group);
            // A file may set any variable.
            (is_certain || !self.files.is_empty())
                .then_some((Floor { release, construct: Construct::VariableReadsAnother, is_certain }, Some(span)))
        });
        let in_path = self.reads_in_paths.iter().any(|name| self.texts.contains_key(name));
        let in_path = in_path.then_some((Floor::certain(since::LAZY_SET_ENV, Construct::VariableInFilePath), None));
        files.map(|floor| (floor, None)).into_iter().chain(reads).chain(in_path)
    }

    /// Whether the group gives anything but the caller's variable, which is all that older releases see.
    fn changes(&self, name: &str, group: Option<&str>) -> bool {
        // `A = "{env:A:x}"` only passes the caller's value on, so the same group elsewhere gives the same either way.
        let is_set = self.texts.get(name).is_some_and(|text| group.is_none() || *text != group);
        is_set || ADDED_BY_TOX.contains(&name)
    }
}

/// A setting that reads a variable.
pub(super) struct VariableRead<'a> {
    pub name: &'a str,
    /// With `replace = "env"`, and not with `{env:NAME}`.
    pub by_table: bool,
    pub setting: &'static str,
    pub position: Position<'a>,
}

/// What any `set_env` of the file sets.
#[derive(Default)]
pub(super) struct Variables<'a> {
    /// Each name, with the floor that its values have once `{env:NAME}` has them read again.
    floors: HashMap<&'a str, Release>,
    has_file: bool,
    /// Each setting that a `set_env` reads, with each variable that it sets, and the environment that has both keys.
    read_and_set: HashSet<(&'static str, &'a str, Option<NodeId>)>,
    known_reads: HashSet<(&'a str, bool, &'static str, Option<NodeId>)>,
}

impl<'a> Variables<'a> {
    pub(super) fn add_text(&mut self, name: &'a str, text: &str) {
        let floor = self.floors.entry(name).or_insert(since::TOML);
        *floor = second_reading_floor(text).max(*floor);
    }

    pub(super) fn add_block(&mut self, block: &Block<'a>, environment: Option<&Node>) {
        block.texts.keys().for_each(|name| self.add_text(name, ""));
        self.has_file |= !block.files.is_empty();
        for &setting in &block.settings_read {
            let owner = owner_of_both(environment, setting);
            self.read_and_set.extend(block.texts.keys().map(|&name| (setting, name, owner)));
        }
    }

    pub(super) fn is_first_read(
        &mut self,
        name: &'a str,
        by_table: bool,
        setting: &'static str,
        at: Option<&Node>,
    ) -> bool {
        self.known_reads.insert((name, by_table, setting, at.map(Node::id)))
    }

    /// None of these is certain, since the variable may be set only for other environments.
    pub(super) fn floors_of_read(&self, read: &VariableRead) -> [Option<Floor>; 2] {
        let floor = self.floors.get(read.name);
        let of_value = if read.by_table {
            let may_be_set = floor.is_some() || self.has_file;
            may_be_set.then_some(Floor::possible(since::ENV_TABLE_READS_SET_ENV, Construct::EnvTableReadsOwnVariable))
        } else {
            floor.map(|&floor| Floor::possible(floor, Construct::BracesInVariable))
        };
        let owner = owner_of_both(read.position.environment, read.setting);
        // Older releases work the setting out while they load `set_env`, before the variable is there.
        let is_circular = self.read_and_set.contains(&(read.setting, read.name, owner));
        let of_circle = Floor::possible(since::LAZY_SET_ENV, Construct::VariableAndSettingReadEachOther);
        [of_value, is_circular.then_some(of_circle)]
    }
}

/// The environment, if it has its own `set_env` and `setting`. Its two then meet only each other, and no inherited one.
fn owner_of_both(environment: Option<&Node>, setting: &str) -> Option<NodeId> {
    let has = |table: &Node, name| {
        keys::find(Scope::Env, name).is_some_and(|key| key.spellings().any(|spelling| table.get(spelling).is_some()))
    };
    environment.filter(|table| has(table, "set_env") && has(table, setting)).map(Node::id)
}
