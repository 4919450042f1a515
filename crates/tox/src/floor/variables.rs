//! The floors that depend on which variables `set_env` sets, and so are known only once all of it has been seen.

use foldhash::{HashMap, HashSet};

use super::node::Node;
use super::text::second_reading_floor;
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
    reads: Vec<(&'a str, Option<&'a str>)>,
    files: HashSet<&'a str>,
    /// The variables that the paths of those files read.
    reads_in_paths: Vec<&'a str>,
    pub is_list: bool,
}

impl<'a> Block<'a> {
    pub(super) fn set(&mut self, name: &'a str, value: Node<'a>) {
        let text = value.as_str();
        self.texts.entry(name).and_modify(|known| *known = known.filter(|_| *known == text)).or_insert(text);
    }

    pub(super) fn read(&mut self, name: &'a str, group: Option<&'a str>) {
        self.reads.push((name, group));
    }

    pub(super) fn read_in_path(&mut self, name: &'a str) {
        self.reads_in_paths.push(name);
    }

    pub(super) fn add_file(&mut self, path: &'a str) {
        self.files.insert(path);
    }

    pub(super) fn needs(&self) -> impl Iterator<Item = (Release, &'static str)> {
        let files = match (self.files.len(), self.is_list) {
            (0, _) => None,
            (_, false) => Some((since::SET_ENV_FILE, "a file of variables")),
            (1, true) => Some((since::FILE_IN_SET_ENV_LIST, "a file of variables in a list")),
            (_, true) => Some((since::SEVERAL_SET_ENV_FILES, "several files of variables")),
        };
        let reads = self.reads.iter().filter(|&&(name, group)| self.changes(name, group)).map(|(_, group)| {
            let release = if group.is_some() { since::LAZY_SET_ENV } else { since::ENV_TABLE_READS_NEIGHBOUR };
            (release, "a variable that reads another")
        });
        let in_path = self.reads_in_paths.iter().any(|name| self.texts.contains_key(name));
        files
            .into_iter()
            .chain(reads)
            .chain(in_path.then_some((since::LAZY_SET_ENV, "a variable in the path of a file")))
    }

    /// Whether the group gives anything but the caller's variable, which is all that older releases see.
    fn changes(&self, name: &str, group: Option<&str>) -> bool {
        let is_passed_on =
            |text: &str| group.is_some() && text.strip_prefix('{').and_then(|text| text.strip_suffix('}')) == group;
        let is_set = self.texts.get(name).is_some_and(|text| !text.is_some_and(is_passed_on));
        is_set || !self.files.is_empty() || ADDED_BY_TOX.contains(&name)
    }
}

/// What any `set_env` of the file sets.
#[derive(Default)]
pub(super) struct Variables<'a> {
    /// Each name, with the floor that its values have once `{env:NAME}` has them read again.
    floors: HashMap<&'a str, Release>,
    has_file: bool,
}

impl<'a> Variables<'a> {
    pub(super) fn add_text(&mut self, name: &'a str, text: &str) {
        let floor = self.floors.entry(name).or_insert(since::TOML);
        *floor = second_reading_floor(text).max(*floor);
    }

    pub(super) fn add_block(&mut self, block: &Block<'a>) {
        block.texts.keys().for_each(|name| self.add_text(name, ""));
        self.has_file |= !block.files.is_empty();
    }

    /// What it takes to read the variable in another key, with `replace = "env"` or with `{env:NAME}`.
    pub(super) fn need(&self, name: &str, by_table: bool) -> Option<(Release, &'static str)> {
        let floor = self.floors.get(name);
        if by_table {
            let may_be_set = floor.is_some() || self.has_file;
            return may_be_set
                .then_some((since::ENV_TABLE_READS_SET_ENV, "`replace = \"env\"` of the file's own variable"));
        }
        floor.map(|&floor| (floor, "braces in the value of a variable"))
    }
}
