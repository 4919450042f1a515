//! Which sections belong to which tool.

use toxfmt_ini_reader::{Ini, Section, Span};

use crate::known::{TOOLS, Tool, UNKNOWN};

/// The sections of one tool, which move together: most tools read only one file.
pub struct Group {
    pub tool: &'static Tool,
    pub indexes: Vec<usize>,
    /// Whether a command in the configuration gives the source to this tool.
    pub is_given_source: bool,
}

/// A section that is not tox's alone.
#[derive(Debug, Clone, Copy)]
pub struct Candidate {
    pub index: usize,
    /// Whether tox reads from it too. Such a section moves only if a known tool owns it.
    pub is_shared: bool,
}

/// In the order of their first sections. `given` are the tools that a command gives the source to.
pub fn groups(ini: &Ini, candidates: impl IntoIterator<Item = Candidate>, given: &[&Tool]) -> Vec<Group> {
    let is_given = |tool: &Tool| given.iter().any(|other| other.name == tool.name);
    let mut groups: Vec<Group> = Vec::new();
    let mut group_of_tool = vec![None; TOOLS.len()];
    for Candidate { index, is_shared } in candidates {
        let section = &ini.sections[index];
        let reads =
            |tool: &Tool| tool.owns(section.name) || tool.bare_sections.contains(&section.name) && is_given(tool);
        let (tool, at) = match TOOLS.iter().position(reads) {
            Some(row) => (&TOOLS[row], *group_of_tool[row].get_or_insert(groups.len())),
            None if !is_shared => (&UNKNOWN, groups.len()),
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
    pub fn sections<'a>(&self, ini: &'a Ini<'a>) -> impl Iterator<Item = &'a Section<'a>> + Clone {
        self.indexes.iter().map(|&index| &ini.sections[index])
    }

    /// Splits off the sections that the tool never merges, which may leave this group empty.
    pub fn take_unmerged(&mut self, ini: &Ini) -> Option<Self> {
        let (indexes, rest): (Vec<_>, _) =
            self.indexes.iter().partition(|&&index| self.tool.never_merges(ini.sections[index].name));
        self.indexes = rest;
        (!indexes.is_empty()).then_some(Self { tool: self.tool, indexes, is_given_source: false })
    }

    pub fn first<'a>(&self, ini: &'a Ini<'a>) -> &'a Section<'a> {
        &ini.sections[self.indexes[0]]
    }

    /// What questions and moves call it.
    pub fn subject<'a>(&self, ini: &'a Ini<'a>) -> &'a str {
        if self.tool.is_known() { self.tool.name } else { self.first(ini).name }
    }

    pub fn headers(&self, ini: &Ini) -> String {
        self.sections(ini).map(|section| format!("[{}]", section.name)).collect::<Vec<_>>().join(", ")
    }

    pub fn header_span(&self, ini: &Ini) -> Span {
        self.first(ini).header.clone()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn grouped(text: &str, given: &[&Tool]) -> Vec<String> {
        let ini = toxfmt_ini_reader::parse(text).unwrap();
        let others = (0..ini.sections.len()).filter(|index| ini.sections[*index].name != "tox");
        let candidates = others.map(|index| Candidate { index, is_shared: false });
        groups(&ini, candidates, given).iter().map(|group| group.headers(&ini)).collect()
    }

    #[test]
    fn a_tool_takes_all_its_sections_and_each_unknown_one_stands_alone() {
        let text = "[coverage:run]\n[a]\n[tox]\n[b]\n[coverage:xml]\n";
        assert_eq!(grouped(text, &[]), ["[coverage:run], [coverage:xml]", "[a]", "[b]"]);
    }

    #[test]
    fn bare_sections_are_a_tools_only_when_it_is_given_the_file() {
        assert_eq!(grouped("[run]\n[report]\n", &[]), ["[run]", "[report]"]);
        assert_eq!(grouped("[run]\n[report]\n", &[crate::named_in("coverage").unwrap()]), ["[run], [report]"]);
    }
}
