//! What each section of the file is to tox.

use foldhash::HashMap;
use toxfmt_ini_reader::{Ini, Section};
pub(crate) use toxfmt_tox::ini::{Dialect, SectionKind as Kind, is_docker_section};

pub(crate) fn kinds(ini: &Ini<'_>, dialect: Dialect) -> Vec<Kind> {
    let mut kinds: Vec<Kind> = ini.sections.iter().map(|section| Kind::of(section.name, dialect)).collect();
    let places: HashMap<&str, usize> =
        ini.sections.iter().enumerate().map(|(at, section)| (section.name, at)).collect();
    let mut unread: Vec<usize> = (0..kinds.len()).filter(|&at| kinds[at] != Kind::Foreign).collect();
    // A section becomes tox's once a section that tox reads names it, and it can name others in turn.
    while let Some(at) = unread.pop() {
        for &target in named_sections(&ini.sections[at]).filter_map(|name| places.get(name)) {
            if kinds[target] == Kind::Foreign {
                kinds[target] = Kind::Referenced;
                unread.push(target);
            }
        }
    }
    kinds
}

/// The names in `{[name]key}` and in `base`.
fn named_sections<'a>(section: &'a Section<'_>) -> impl Iterator<Item = &'a str> {
    let lines = section.entries.iter().flat_map(|entry| &entry.lines);
    let referenced =
        lines.flat_map(|line| line.text.split("{[").skip(1)).filter_map(|rest| Some(rest.split_once(']')?.0));
    let bases = section.entry("base").into_iter().flat_map(|entry| &entry.lines);
    referenced.chain(bases.flat_map(|line| line.text.split([',', ' ', '\t'])))
}
