//! Where a `{[section]key}` or a `base` leads.

use std::borrow::Cow;

use toxfmt_tox::braces::{self, Group, Subject};
use toxfmt_tox::ini::SectionKind;
use toxfmt_tox::keys::{self, Scope};
use toxfmt_tox::substitution::setting_name;
use toxfmt_tox::tables;

use super::file::{IniEntry, IniFile, IniSection};

/// The index of a section, and of an entry in it.
pub(crate) type EntryId = (usize, usize);

pub(crate) enum Lookup {
    Written(EntryId),
    /// A setting of tox or of an environment, which tox works out if that environment exists.
    Computed,
    NoKey,
    NoSection,
}

impl<'a> IniFile<'a> {
    pub(crate) fn at(&self, (section, entry): EntryId) -> &IniEntry<'a> {
        &self.sections[section].entries[entry]
    }

    /// `None` for a group that is no reference, or whose target a substitution picks.
    pub(crate) fn look_up(&self, group: &Group) -> Option<Lookup> {
        let Subject::Reference { table: Some(name), key: Some(key) } = group.subject else { return None };
        let section = self.by_name.get(name).copied();
        let in_section = |at: usize, key: &str| Some((at, *self.sections[at].by_key.get(key)?));
        // Only in an environment's section does one spelling of a key stand for the others.
        let has_aliases = name.starts_with("testenv") || name == "pkgenv";
        let aliases = keys::find(Scope::Env, key).filter(|_| has_aliases).into_iter().flat_map(|key| key.spellings());
        let lower = key.to_lowercase();
        let mut spellings = aliases.map(|alias| -> &str { alias }).chain([lower.as_str()]);
        let written = section.and_then(|at| {
            spellings.find_map(|key| in_section(at, key).or_else(|| in_section(*self.by_name.get("DEFAULT")?, key)))
        });
        let is_computed = setting_name(key).is_some() && (name == "tox" || name.starts_with("testenv:"));
        Some(match written {
            Some(id) => Lookup::Written(id),
            None if is_computed => Lookup::Computed,
            None if section.is_some() => Lookup::NoKey,
            None => Lookup::NoSection,
        })
    }

    /// The section that an item of `base` names: one of that very name, or else an environment's.
    pub(super) fn base(&self, name: &str) -> Option<usize> {
        let environment = || self.environments.get(name.strip_prefix("testenv:").unwrap_or(name));
        self.by_name.get(name).or_else(environment).copied()
    }

    /// Marks the sections and entries that tox reaches from its own, and what it reads each entry as.
    pub(super) fn follow_references(&mut self) {
        let lists = self.sections.iter().filter(|it| it.kind == SectionKind::Env).filter_map(|it| it.entry("base"));
        let names = lists.flat_map(|entry| &entry.lines).flat_map(|line| line.content.split(','));
        for at in names.filter_map(|name| self.base(name.trim())).collect::<Vec<_>>() {
            self.reach(at).is_base = true;
        }
        let mut pending = Vec::new();
        for (at, section) in self.sections.iter_mut().enumerate() {
            for index in 0..section.entries.len() {
                section.entries[index].read_as = section.key(section.entries[index].name);
                pending.extend((section.kind != SectionKind::Foreign).then_some((at, index)));
            }
        }
        while let Some(id) = pending.pop() {
            let lines: Vec<_> = self.at(id).lines.iter().map(|line| line.content).collect();
            for (line, group) in
                lines.iter().flat_map(|line| braces::groups(line).into_iter().map(move |it| (line, it)))
            {
                // A reference that is a whole line brings in lines of the same setting.
                let read_as = self.at(id).read_as.filter(|_| group.span.len() == line.len());
                for (at, index) in self.targets(&group) {
                    let entry = &mut self.reach(at).entries[index];
                    let is_news = !entry.is_referenced || (entry.read_as.is_none() && read_as.is_some());
                    (entry.is_referenced, entry.read_as) = (true, entry.read_as.or(read_as));
                    pending.extend(is_news.then_some((at, index)));
                }
            }
        }
    }

    /// The entries that a group may stand for.
    fn targets(&self, group: &Group) -> Vec<EntryId> {
        let sections = match (self.look_up(group), group.subject) {
            (Some(Lookup::Written(id)), _) => return vec![id],
            (None, Subject::Reference { table: Some(name), .. }) => {
                self.by_name.get(name).map_or(0..0, |&at| at..at + 1)
            }
            (None, Subject::Reference { .. }) => 0..self.sections.len(),
            _ => 0..0,
        };
        let all = sections.flat_map(|at| (0..self.sections[at].entries.len()).map(move |index| (at, index)));
        all.take_while(|_| self.spend(0, &group.span).is_ok()).collect()
    }

    fn reach(&mut self, at: usize) -> &mut IniSection<'a> {
        let section = &mut self.sections[at];
        if section.kind == SectionKind::Foreign {
            section.kind = SectionKind::Referenced;
        }
        section
    }
}

/// What the tree's `base` calls a section. Another section's name keeps its brackets, so that it is no key of the root.
pub(super) fn table_name<'a>(file: &IniFile<'a>, at: usize) -> Cow<'a, str> {
    let section = &file.sections[at];
    match section.kind {
        SectionKind::RunBase => tables::RUN_BASE.into(),
        SectionKind::PackageBase => tables::PKG_BASE.into(),
        SectionKind::Env => section.names.first().cloned().unwrap_or_default().into(),
        _ => file.text[section.header.clone()].into(),
    }
}
