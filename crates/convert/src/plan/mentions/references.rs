//! The values of a configuration that name its own file.

use foldhash::HashSet;
use toxfmt_ini_reader::{Entry, Section, Span};

use super::words::{self, Location, PLACEHOLDER};
use super::{command, ignore_list};
use crate::plan::source::Sections;
use crate::plan::tools::{Reader, Tool};
use crate::translate::Role;

pub(in crate::plan) struct Reference {
    /// The name without its folders, or the whole of `{config_file_path}`.
    pub(super) span: Span,
    pub(super) section: usize,
    pub(super) is_placeholder: bool,
    pub(super) reader: Option<Reader>,
    /// What to put before the name of another file of the source's folder. `None` if that is not sure.
    pub(super) folder: Option<&'static str>,
}

/// In file order. `name` is the source's, in lower case.
pub(in crate::plan) fn references(sections: &Sections, name: &str) -> Vec<Reference> {
    let (ini, mut found) = (&sections.ini, Vec::new());
    if !could_refer(ini.text, name) {
        return found;
    }
    let movers: Vec<_> = ini.sections.iter().filter(|section| sets(section, &["change_dir", "changedir"])).collect();
    let mover_names: HashSet<_> = movers.iter().map(|section| section.name).collect();
    let is_mover = |name: &str| mover_names.contains(name);
    let moves_root = ini.sections.iter().any(|section| sets(section, &["tox_root", "toxinidir"]));
    let may_refer = |entry: &&Entry| entry.key != "description" && could_refer(&ini.text[entry.span.clone()], name);
    for (index, (section, role)) in sections.iter().enumerate() {
        let is_ignore_list = |entry: &Entry| section.name == ignore_list::SECTION && entry.key == ignore_list::KEY;
        for entry in section.entries.iter().filter(may_refer).filter(|entry| !is_ignore_list(entry)) {
            let runs_elsewhere = match section.name {
                _ if role == Role::Foreign => false,
                "testenv" => is_mover("testenv") || movers.iter().any(|heir| heir.entry(&entry.key).is_none()),
                name if name.starts_with("testenv:") => is_mover("testenv") || is_mover(name),
                _ => !movers.is_empty(),
            };
            Site { section: index, runs_elsewhere, moves_root }.search(entry, name, &mut found);
        }
    }
    found.sort_by_cached_key(|reference| reference.span.start);
    found
}

/// The tools that a command gives the source to.
pub(in crate::plan) fn given_tools(references: &[Reference]) -> Vec<&'static Tool> {
    let tool = |reference: &Reference| if let Some(Reader::Tool(tool)) = reference.reader { Some(tool) } else { None };
    let mut given: Vec<_> = references.iter().filter_map(tool).collect();
    given.sort_by_cached_key(|tool| tool.name);
    given.dedup_by_key(|tool| tool.name);
    given
}

fn could_refer(text: &str, name: &str) -> bool {
    text.contains(PLACEHOLDER) || words::occurrences(text, name).next().is_some()
}

fn sets(section: &Section, keys: &[&str]) -> bool {
    let is_here = |entry: &Entry| matches!(entry.value().as_str(), "." | "{toxinidir}" | "{tox_root}");
    keys.iter().filter_map(|key| section.entry(key)).any(|entry| !is_here(entry))
}

struct Site {
    section: usize,
    /// Whether its commands may run in another folder than `{tox_root}`.
    runs_elsewhere: bool,
    /// Whether `{tox_root}` may be another folder than the source's.
    moves_root: bool,
}

impl Site {
    fn search(&self, entry: &Entry, name: &str, found: &mut Vec<Reference>) {
        for (index, line) in entry.lines.iter().enumerate() {
            let mut add = |span: Span, is_placeholder, folder| {
                found.push(Reference {
                    span: line.span.start + span.start..line.span.start + span.end,
                    section: self.section,
                    is_placeholder,
                    reader: command::reader_in_entry(entry, index, &span),
                    folder: Option::filter(folder, |_| !self.moves_root),
                });
            };
            for (span, before) in words::occurrences(line.text, name) {
                match words::location(before) {
                    Location::Elsewhere => {}
                    Location::Root => add(span, false, Some("")),
                    Location::WorkingFolder if !self.runs_elsewhere => add(span, false, Some("")),
                    _ => add(span, false, None),
                }
            }
            for span in words::placeholders(line.text) {
                add(span, true, Some(if self.runs_elsewhere { "{tox_root}{/}" } else { "" }));
            }
        }
    }
}
