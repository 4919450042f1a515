//! Which sections belong to which tool.

use toxfmt_ini_reader::{Ini, Section, Span};

use crate::plan::source::Sections;
use crate::plan::tools::{TOOLS, Tool, UNKNOWN};
use crate::translate::Role;

/// The sections of one tool, which move together: most tools read only one file.
pub(super) struct Group {
    pub(super) tool: &'static Tool,
    pub(super) indexes: Vec<usize>,
    /// Whether a command in the configuration gives the source to this tool.
    pub(super) is_given_source: bool,
}

/// In the order of their first sections. `given` are the tools that a command gives the source to.
pub(super) fn groups(sections: &Sections, given: &[&Tool]) -> Vec<Group> {
    let is_given = |tool: &Tool| given.iter().any(|other| other.name == tool.name);
    let mut groups: Vec<Group> = Vec::new();
    let mut group_of_tool = vec![None; TOOLS.len()];
    for (index, (section, role)) in sections.iter().enumerate().filter(|(_, (_, role))| *role != Role::Tox) {
        let reads =
            |tool: &Tool| tool.owns(section.name) || tool.bare_sections.contains(&section.name) && is_given(tool);
        let (tool, at) = match TOOLS.iter().position(reads) {
            Some(row) => (&TOOLS[row], *group_of_tool[row].get_or_insert(groups.len())),
            None if role == Role::Foreign => (&UNKNOWN, groups.len()),
            None => continue,
        };
        if at == groups.len() {
            groups.push(Group { tool, indexes: Vec::new(), is_given_source: is_given(tool) });
        }
        groups[at].indexes.push(index);
    }
    groups
}

impl Group {
    pub(super) fn sections<'a>(&self, ini: &'a Ini<'a>) -> impl Iterator<Item = &'a Section<'a>> + Clone {
        self.indexes.iter().map(|&index| &ini.sections[index])
    }

    /// Splits off the sections that the tool never merges, which may leave this group empty.
    pub(super) fn take_unmerged(&mut self, ini: &Ini) -> Option<Self> {
        let (indexes, rest): (Vec<_>, _) =
            self.indexes.iter().partition(|&&index| self.tool.never_merges(ini.sections[index].name));
        self.indexes = rest;
        (!indexes.is_empty()).then_some(Self { tool: self.tool, indexes, is_given_source: false })
    }

    pub(super) fn first<'a>(&self, ini: &'a Ini<'a>) -> &'a Section<'a> {
        &ini.sections[self.indexes[0]]
    }

    /// What questions and moves call it.
    pub(super) fn subject<'a>(&self, ini: &'a Ini<'a>) -> &'a str {
        if self.tool.is_known() { self.tool.name } else { self.first(ini).name }
    }

    pub(super) fn headers(&self, ini: &Ini) -> String {
        self.sections(ini).map(|section| format!("[{}]", section.name)).collect::<Vec<_>>().join(", ")
    }

    pub(super) fn header_span(&self, ini: &Ini) -> Span {
        self.first(ini).header.clone()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plan::tools;
    use crate::translate::Dialect;

    fn grouped(text: &str, given: &[&Tool]) -> Vec<String> {
        let sections = Sections::read(text, Dialect::ToxIni).unwrap();
        groups(&sections, given).iter().map(|group| group.headers(&sections.ini)).collect()
    }

    #[test]
    fn a_tool_takes_all_its_sections_and_each_unknown_one_stands_alone() {
        let text = "[coverage:run]\n[a]\n[tox]\n[b]\n[coverage:xml]\n";
        assert_eq!(grouped(text, &[]), ["[coverage:run], [coverage:xml]", "[a]", "[b]"]);
    }

    #[test]
    fn bare_sections_are_a_tools_only_when_it_is_given_the_file() {
        assert_eq!(grouped("[run]\n[report]\n", &[]), ["[run]", "[report]"]);
        assert_eq!(grouped("[run]\n[report]\n", &[tools::named_in("coverage").unwrap()]), ["[run], [report]"]);
    }
}
