//! The parsed keys of every section that tox reads, and how tox looks one up.

use std::cell::OnceCell;

use foldhash::{HashMap, HashSet};
use toxfmt_ini_reader::{Entry, Ini, ValueLine};
use toxfmt_tox::keys::{self, Key, Scope};
use toxfmt_tox::names;
use toxfmt_tox::substitution::setting_name;

use super::lines::Lines;
use super::sections::{self, Dialect, Kind};
use super::slot::Slot;
use super::text::{Part, Pick, Text};
use crate::Error;
use crate::limits::{self, Budget, MOST_NAMES};

pub(crate) struct Config<'a> {
    pub ini: &'a Ini<'a>,
    pub dialect: Dialect,
    pub kinds: Vec<Kind>,
    /// For each section, the environments that its header declares.
    pub declared: Vec<Vec<String>>,
    /// The entries that some value refers to.
    pub referenced: HashSet<Slot>,
    sections: HashMap<&'a str, usize>,
    /// The keys of all sections that tox reads.
    keys: HashSet<&'a str>,
    line_ends: OnceCell<Vec<usize>>,
    /// The first section that declares each environment; tox reads no other for it.
    env_sections: HashMap<String, usize>,
    entries: HashMap<(usize, &'a str), usize>,
    defaults: HashMap<&'a str, (usize, usize)>,
    /// By section and entry: the lines, and how a reference gives them if that differs.
    values: Vec<Vec<(Lines, Option<Lines>)>>,
}

impl<'a> Config<'a> {
    pub(super) fn parse(ini: &'a Ini<'a>, dialect: Dialect, budget: &Budget) -> Result<Self, Error> {
        let mut config = Self::indexed(ini, dialect)?;
        // Every section is indexed before any value is parsed, since a reference can point ahead.
        let mut values = Vec::with_capacity(ini.sections.len());
        for (section, kind) in ini.sections.iter().zip(&config.kinds) {
            // Another tool's values are not in tox's language, and need not even parse as that.
            let entries = if *kind == Kind::Foreign { &[] } else { section.entries.as_slice() };
            let parse = |entry| {
                let lines = Lines::parse(entry, &|section, key| config.resolve(section, key), budget)?;
                let as_referenced = lines.as_referenced();
                Ok((lines, as_referenced))
            };
            values.push(entries.iter().map(parse).collect::<Result<_, Error>>()?);
        }
        config.values = values;
        Ok(config)
    }

    fn indexed(ini: &'a Ini<'a>, dialect: Dialect) -> Result<Self, Error> {
        let mut config = Self {
            ini,
            dialect,
            kinds: sections::kinds(ini, dialect),
            declared: Vec::new(),
            referenced: HashSet::default(),
            sections: HashMap::default(),
            keys: HashSet::default(),
            line_ends: OnceCell::new(),
            env_sections: HashMap::default(),
            entries: HashMap::default(),
            defaults: HashMap::default(),
            values: Vec::new(),
        };
        let mut name_count = 0;
        for (at, section) in ini.sections.iter().enumerate() {
            let keys = section.entries.iter().enumerate().map(|(index, entry)| (entry.key.as_ref(), index));
            if config.kinds[at] != Kind::Foreign {
                config.keys.extend(keys.clone().map(|(key, _)| key));
            }
            if section.is_default() {
                config.defaults.extend(keys.map(|(key, index)| (key, (at, index))));
            } else {
                config.entries.extend(keys.map(|(key, index)| ((at, key), index)));
                config.sections.insert(section.name, at);
            }
            let declared = match section.name.strip_prefix("testenv:") {
                Some(list) => match names::expand(list).map_err(|limit| Error::from(limit).at(&section.header))? {
                    // A header with a brace that has no partner is one name, as it is written.
                    Some(names) => names.iter().map(|name| names::without_negation(name)).collect(),
                    None => vec![list.to_owned()],
                },
                None => Vec::new(),
            };
            name_count += declared.len();
            if name_count > MOST_NAMES {
                return Err(limits::too_many_names().at(&section.header));
            }
            for name in &declared {
                config.env_sections.entry(name.clone()).or_insert(at);
            }
            config.declared.push(declared);
        }
        Ok(config)
    }

    /// What `{[section]key}` stands for.
    fn resolve(&self, section: &str, key: &str) -> Option<Part> {
        if key.is_empty() {
            let section = self.sections.get(section).copied().filter(|&at| self.kinds[at] == Kind::Referenced)?;
            return Some(Part::Pick(Box::new(Pick { section, key: Text::default(), default: None })));
        }
        let env_key = keys::find(Scope::Env, key);
        let setting = setting_name(key);
        let is_core_setting = keys::find(Scope::Core, key).is_some()
            || matches!(key, "config_file_path" | "tox_root_name" | "home" | "host_python" | "on_platform");
        // tox answers these from its loaded settings, and not from the text of the section.
        if section == "tox" && is_core_setting {
            return setting.map(Part::Setting);
        }
        let slot = self.sections.get(section).filter(|&&at| self.kinds[at] != Kind::Foreign).and_then(|&at| {
            let has_aliases = matches!(self.kinds[at], Kind::RunBase | Kind::PackageBase | Kind::Env);
            let by_alias = env_key.filter(|_| has_aliases).and_then(|key| self.slots_of(at, key).next());
            by_alias.or_else(|| self.slot(at, &key.to_lowercase()))
        });
        // Where `[testenv:name]` lacks the key, tox asks that environment for the value that it ends up with.
        let other_env = || Some(Part::OtherEnv { env: section.strip_prefix("testenv:")?.to_owned(), key: setting? });
        slot.map(Part::Reference).or_else(other_env)
    }

    /// Reads a text as a value of one line. References in it stay text.
    pub(crate) fn parse_line(text: &str, budget: &Budget) -> Result<Lines, Error> {
        let lines = vec![ValueLine { text, span: 0..0, leading: Vec::new() }];
        let entry =
            Entry { key: "".into(), key_span: 0..0, span: 0..0, leading: Vec::new(), lines, trailing: Vec::new() };
        Lines::parse(&entry, &|_, _| None, budget)
    }

    pub(crate) fn sets_anywhere(&self, key: &str) -> bool {
        self.keys.contains(key)
    }

    /// The line that holds this byte, counted from 1.
    pub(crate) fn line_number(&self, at: usize) -> usize {
        let ends = self.line_ends.get_or_init(|| self.ini.text.match_indices('\n').map(|(end, _)| end).collect());
        ends.partition_point(|&end| end < at) + 1
    }

    pub(crate) fn section_of(&self, kind: Kind) -> Option<usize> {
        let name = match (kind, self.dialect) {
            (Kind::Core, Dialect::ToxIni) => "tox",
            (Kind::Core, Dialect::SetupCfg) => "tox:tox",
            (Kind::RunBase, _) => "testenv",
            (Kind::PackageBase, _) => "pkgenv",
            _ => return None,
        };
        self.sections.get(name).copied()
    }

    pub(crate) fn env_section(&self, name: &str) -> Option<usize> {
        self.env_sections.get(name).copied()
    }

    /// The section that an entry of `base` names: an environment's first, else one of that very name.
    pub(crate) fn base_section(&self, name: &str) -> Option<usize> {
        let named = || self.sections.get(name).copied().filter(|&at| self.kinds[at] != Kind::Foreign);
        self.env_section(name.strip_prefix("testenv:").unwrap_or(name)).or_else(named)
    }

    pub(crate) fn slot(&self, section: usize, key: &str) -> Option<Slot> {
        let own = self.entries.get(&(section, key)).map(|&entry| (section, entry));
        own.or_else(|| self.defaults.get(key).copied()).map(|(owner, entry)| Slot { section, owner, entry })
    }

    /// The section's entries for a key, in the order in which tox tries its spellings.
    pub(crate) fn slots_of(&self, section: usize, key: &'static Key) -> impl Iterator<Item = Slot> {
        std::iter::once(&key.name).chain(key.aliases).filter_map(move |name| self.slot(section, name))
    }

    pub(crate) fn own_slots(&self, section: usize) -> impl Iterator<Item = Slot> + use<> {
        (0..self.values[section].len()).map(move |entry| Slot { section, owner: section, entry })
    }

    /// The section's own entries, then those that `[DEFAULT]` lends it.
    pub(crate) fn slots(&self, section: usize) -> Vec<Slot> {
        let mut lent: Vec<Slot> =
            self.defaults.keys().filter_map(|key| self.slot(section, key)).filter(|slot| slot.is_default()).collect();
        lent.sort_by_cached_key(|slot| (slot.owner, slot.entry));
        self.own_slots(section).chain(lent).collect()
    }

    pub(crate) fn entry(&self, slot: Slot) -> &'a Entry<'a> {
        &self.ini.sections[slot.owner].entries[slot.entry]
    }

    pub(super) fn lines_mut(&mut self, slot: Slot) -> &mut Lines {
        &mut self.values[slot.owner][slot.entry].0
    }

    pub(crate) fn lines(&self, slot: Slot) -> &Lines {
        &self.values[slot.owner][slot.entry].0
    }

    /// Whether the entry, or one that it refers to, holds `{setting}`.
    pub(crate) fn substitutes(&self, slot: Slot, setting: &str) -> bool {
        self.lines(slot).lines.iter().flat_map(|line| line.text.walk()).any(|part| match part {
            Part::Setting(name) => *name == setting,
            Part::Reference(target) => self.substitutes(*target, setting),
            _ => false,
        })
    }

    pub(crate) fn substitutes_anywhere(&self, setting: &str) -> bool {
        let lines = self.values.iter().flatten().flat_map(|(lines, _)| &lines.lines);
        lines.flat_map(|line| line.text.walk()).any(|part| matches!(part, Part::Setting(name) if *name == setting))
    }

    pub(crate) fn referenced_lines(&self, slot: Slot) -> &Lines {
        let (lines, as_referenced) = &self.values[slot.owner][slot.entry];
        as_referenced.as_ref().unwrap_or(lines)
    }
}
