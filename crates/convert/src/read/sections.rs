//! What each section of the file is to tox.

use foldhash::HashMap;
use toxfmt_ini_reader::{Ini, Section};

/// The kind of file, which decides the name of the core section.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dialect {
    ToxIni,
    SetupCfg,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Core,
    RunBase,
    PackageBase,
    Env,
    Plugin,
    Defaults,
    /// tox reads it only through a reference or `base`.
    Referenced,
    Foreign,
}

pub(crate) fn kinds(ini: &Ini<'_>, dialect: Dialect) -> Vec<Kind> {
    let mut kinds: Vec<Kind> = ini.sections.iter().map(|section| kind_by_name(section.name, dialect)).collect();
    let places: HashMap<&str, usize> =
        ini.sections.iter().enumerate().map(|(at, section)| (section.name, at)).collect();
    let mut unread: Vec<usize> = (0..kinds.len()).filter(|&at| kinds[at] != Kind::Foreign).collect();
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

fn kind_by_name(name: &str, dialect: Dialect) -> Kind {
    match (name, dialect) {
        ("tox", Dialect::ToxIni) | ("tox:tox", Dialect::SetupCfg) => Kind::Core,
        ("testenv", _) => Kind::RunBase,
        ("pkgenv", _) => Kind::PackageBase,
        ("DEFAULT", _) => Kind::Defaults,
        ("gh" | "gh-actions" | "gh-actions:env" | "ansible", _) => Kind::Plugin,
        _ if is_docker_section(name) => Kind::Plugin,
        _ if name.starts_with("testenv:") => Kind::Env,
        _ => Kind::Foreign,
    }
}

/// The names in `{[name]key}` and in `base`.
fn named_sections<'a>(section: &'a Section<'_>) -> impl Iterator<Item = &'a str> {
    let lines = section.entries.iter().flat_map(|entry| &entry.lines);
    let referenced =
        lines.flat_map(|line| line.text.split("{[").skip(1)).filter_map(|rest| Some(rest.split_once(']')?.0));
    let bases = section.entry("base").into_iter().flat_map(|entry| &entry.lines);
    referenced.chain(bases.flat_map(|line| line.text.split([',', ' ', '\t'])))
}

pub(crate) fn is_docker_section(name: &str) -> bool {
    name.starts_with("docker:")
}
