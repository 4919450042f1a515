//! Gives each environment a header, and writes the tables inside it as `table_format` says.

use foldhash::{HashMap, HashSet};
use toxfmt_tox::keys::{self, Scope, ValueType};
use toxfmt_tox::tables::Table;

use super::setting::lists_environments;
use crate::options::Options;
use crate::passes::context::Context;
use crate::settings::TableFormat;
use crate::syntax::{Comment, Comments, Document, Entry, Header, List, Section, Text, Value};

type Path<'a> = Vec<Text<'a>>;

pub(in crate::passes) fn reshape_tables(document: &mut Document, context: &mut Context) {
    let options = context.options;
    let headed =
        document.sections.iter().filter(|section| needs_header(section)).map(|section| section.path.clone()).collect();
    let mut shaper =
        Shaper { options, headed, sections: Vec::new(), index: HashMap::default(), orphans: Comments::default() };
    let keeps_inline = keeps_inline(document);
    let is_inline = |section: &Section| keeps_inline && lists_environments(section);
    // Most files are in shape already, and are spared the rebuilding of every section.
    if document.sections.iter().all(|section| is_inline(section) || shaper.is_in_shape(section)) {
        return;
    }
    context.is_digest_stale = true;
    let sections = std::mem::take(&mut document.sections);
    let paths = || sections.iter().map(|section| &section.path[..]);
    let parents: HashSet<_> = paths().flat_map(|path| (1..path.len()).map(|end| &path[..end])).collect();
    let has_sub_tables: Vec<_> = paths().map(|path| parents.contains(path)).collect();
    let mut arrays = HashSet::<Path>::default();
    let mut in_arrays = Vec::new();
    for (section, has_sub_tables) in sections.into_iter().zip(has_sub_tables) {
        if section.header == Header::ArrayOfTables {
            arrays.insert(section.path.clone());
        }
        let table = Table::of(&section.path);
        if table == Table::Unknown || is_inline(&section) {
            shaper.sections.push(section);
        } else if (1..=section.path.len()).any(|end| arrays.contains(&section.path[..end])) {
            // An array of tables, and what is inside one, can be written in only one way.
            if table != Table::Root {
                shaper.section_at(&section.path[..table.depth()]);
            }
            in_arrays.push(section);
        } else {
            shaper.add_section(section, has_sub_tables);
        }
    }
    // Dotted keys cannot add to a table that a longer header has made, so longer headers come later.
    shaper.sections.sort_by_cached_key(|section| match Table::of(&section.path) {
        Table::Unknown => 0,
        table => section.path.len() - table.depth(),
    });
    document.sections = shaper.sections;
    document.sections.append(&mut in_arrays);
    document.closing.splice(..0, shaper.orphans.leading);
}

struct Shaper<'a, 'o> {
    options: &'o Options<'o>,
    /// The sub-tables that keep their headers for the sake of their comments.
    headed: HashSet<Path<'a>>,
    sections: Vec<Section<'a>>,
    index: HashMap<Path<'a>, usize>,
    /// The comments of headers that are gone, on their way to the next node.
    orphans: Comments<'a>,
}

impl<'a> Shaper<'a, '_> {
    fn is_in_shape(&self, section: &Section<'a>) -> bool {
        let table = Table::of(&section.path);
        let stays = |entry: &Entry<'a>| match table.scope() {
            Some(Scope::Env) => entry.keys.len() == 1 || self.home_of(&section.path, entry) == section.path.len(),
            _ => {
                Table::of(&entry.keys) == Table::Unknown
                    || (entry.keys.len() == 1 && !holds_environments(&entry.keys, entry))
            }
        };
        table == Table::Unknown
            || (table != Table::Container && section.path.len() == table.depth() && section.entries.iter().all(stays))
    }

    fn add_section(&mut self, section: Section<'a>, has_sub_tables: bool) {
        let Section { path, header, comments, entries, mut dangling, .. } = section;
        let is_empty = entries.is_empty();
        // `[env]` itself is needed only where nothing else would show that the table exists.
        let keeps_header = match Table::of(&path) {
            Table::Container => is_empty && !has_sub_tables,
            _ => self.header_length(&path, path.len()) == path.len(),
        };
        let mut last = None;
        if keeps_header {
            let place = self.section_at(&path);
            self.sections[place].header = header;
            self.give_comments(place, comments);
            last = Some(place);
        } else if is_empty && !has_sub_tables {
            // An empty table is data too, so it stays as `key = {}`.
            let value = Value::Table(Box::new(List { span: path[0].span.clone(), ..List::default() }));
            last = Some(self.add_entry(&[], Entry { keys: path.clone().into(), value, comments }));
        } else {
            self.orphans.leading.extend(comments.iter());
        }
        for entry in entries {
            last = Some(self.add_entry(&path, entry));
        }
        match last {
            Some(place) => self.sections[place].dangling.append(&mut dangling),
            None => self.orphans.leading.append(&mut dangling),
        }
    }

    /// Puts an entry of the table at `table` into the section in which it belongs, and returns that section.
    fn add_entry(&mut self, table: &[Text<'a>], mut entry: Entry<'a>) -> usize {
        let mut path = [table, &entry.keys].concat();
        if holds_environments(&path, &entry)
            && let Value::Table(list) = entry.value
        {
            return self.open_inline_table(&path, table.len(), *list, entry.comments);
        }
        entry.keys = path.split_off(self.home_of(table, &entry)).into();
        let place = self.section_at(&path);
        let section = &mut self.sections[place];
        // Comments above `[env]` go above the header that takes its place.
        let heads_section = Table::of(table) == Table::Container && section.entries.is_empty();
        let heir = if heads_section { &mut section.comments } else { &mut entry.comments };
        heir.adopt(std::mem::take(&mut self.orphans));
        section.entries.push(entry);
        place
    }

    /// Turns an inline table at `path` into sections. The first `written` keys of the path stood in a header.
    fn open_inline_table(
        &mut self,
        path: &[Text<'a>],
        written: usize,
        list: List<'a>,
        comments: Comments<'a>,
    ) -> usize {
        let mut last = 0;
        if Table::of(path) == Table::Container {
            self.orphans.leading.extend(comments.iter());
        } else {
            last = self.section_at(path);
            self.give_comments(last, comments);
        }
        self.orphans.leading.extend(list.opening);
        for mut entry in list.entries {
            entry.keys = [&path[written..], &entry.keys].concat().into();
            last = self.add_entry(&path[..written], entry);
        }
        self.sections[last].dangling.extend(list.dangling);
        last
    }

    /// How many keys of the whole path of an entry belong in the header above it.
    fn home_of(&self, table: &[Text<'a>], entry: &Entry<'a>) -> usize {
        self.header_length(&[table, &entry.keys[..entry.keys.len() - 1]].concat(), table.len())
    }

    /// How many keys of a table's path go into a header, if `written` of them did so far.
    fn header_length(&self, path: &[Text<'a>], written: usize) -> usize {
        let table = Table::of(path);
        match table.scope() {
            // A root key such as `labels` stays as it is written, unless a setting names it.
            Some(Scope::Core) if !path.is_empty() => {
                self.options.forces_header(&path[..1]).map_or(written, usize::from)
            }
            Some(Scope::Core) | None => written,
            Some(Scope::Env) => {
                // A header below `set_env` would move a variable across `file`.
                let setting = path.get(table.depth()).and_then(|name| keys::find(Scope::Env, name));
                let is_set_env = setting.is_some_and(|key| key.value_type == ValueType::SetEnv);
                let longest = if is_set_env { table.depth() + 1 } else { path.len() };
                let is_long = self.options.settings.table_format == TableFormat::Long;
                let has_header = |&end: &usize| {
                    self.options
                        .forces_header(&path[..end])
                        .unwrap_or_else(|| is_long || self.headed.contains(&path[..end]))
                };
                (table.depth() + 1..=longest).rev().find(has_header).unwrap_or(table.depth())
            }
        }
    }

    /// Finds or adds the section with this path, and that of the environment that it is in.
    fn section_at(&mut self, path: &[Text<'a>]) -> usize {
        if let Some(&place) = self.index.get(path) {
            return place;
        }
        let depth = Table::of(path).depth();
        if (1..path.len()).contains(&depth) {
            self.section_at(&path[..depth]);
        }
        self.index.insert(path.to_vec(), self.sections.len());
        self.sections.push(Section::new(path.to_vec()));
        self.sections.len() - 1
    }

    fn give_comments(&mut self, place: usize, mut comments: Comments<'a>) {
        comments.adopt(std::mem::take(&mut self.orphans));
        self.sections[place].comments = comments;
    }
}

/// Whether `[env]` has `# toxfmt: keep-inline`, and no header leads into one of the environments that it lists.
fn keeps_inline(document: &Document) -> bool {
    let is_marked = |section: &&Section| lists_environments(section) && section.comments.has_directive("keep-inline");
    document.sections.iter().find(is_marked).is_some_and(|inline| {
        let names: HashSet<_> = inline.entries.iter().filter_map(|entry| entry.keys.first()).collect();
        let mut paths = document.sections.iter().map(|section| &section.path);
        !paths.any(|path| Table::of(path) == Table::Env && names.contains(&path[1]))
    })
}

/// Whether a sub-table has comments that would seem to be about its environment among dotted keys: those at its end,
/// and settings that someone may switch on again.
fn needs_header(section: &Section) -> bool {
    let table = Table::of(&section.path);
    let is_below_parked =
        |entry: &Entry| entry.name().is_some() && entry.comments.leading.iter().any(Comment::is_parked_setting);
    section.path.len() > table.depth()
        && table.scope() == Some(Scope::Env)
        && (!section.dangling.is_empty() || section.entries.iter().any(is_below_parked))
}

/// Whether an entry at `path` is an inline table that is an environment or holds some.
fn holds_environments(path: &[Text], entry: &Entry) -> bool {
    let Value::Table(list) = &entry.value else { return false };
    match Table::of(path) {
        Table::Container => !list.entries.is_empty(),
        table => table.scope() == Some(Scope::Env) && path.len() == table.depth(),
    }
}
