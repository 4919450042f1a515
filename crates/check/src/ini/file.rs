//! Sections, keys and lines, with what tox makes of each.

use std::cell::Cell;

use foldhash::HashMap;
use toxfmt_ini_reader::{Entry, Ini, Section};
use toxfmt_tox::condition::Guard;
use toxfmt_tox::ini::{ConditionReader, Dialect, SectionKind, comment_start};
use toxfmt_tox::keys::{self, Key, Scope};
use toxfmt_tox::limits::{MOST_BYTES, MOST_NAMES};
use toxfmt_tox::{names, platform};

use crate::finding::{Error, ErrorKind, Span};

/// What a step of work costs beyond its text, and what each byte of the input adds to the allowance.
const STEP: usize = 64;

pub(crate) struct IniFile<'a> {
    pub text: &'a str,
    pub dialect: Dialect,
    pub sections: Vec<IniSection<'a>>,
    /// The comments that speak to toxfmt.
    pub(super) directives: Vec<Span>,
    pub(super) by_name: HashMap<&'a str, usize>,
    /// The first section that declares each environment; tox reads no other for it.
    pub environments: HashMap<String, usize>,
    line_end: &'static str,
    /// The bytes that following references and expanding braces may still take.
    allowance: Cell<usize>,
}

pub(crate) struct IniSection<'a> {
    pub name: &'a str,
    pub header: Span,
    pub kind: SectionKind,
    /// The environments that its header declares.
    pub names: Vec<String>,
    /// Some `base` names it.
    pub is_base: bool,
    pub entries: Vec<IniEntry<'a>>,
    pub(super) by_key: HashMap<&'a str, usize>,
}

pub(crate) struct IniEntry<'a> {
    /// In lower case.
    pub name: &'a str,
    pub key_span: Span,
    /// From the key to the end of the value.
    pub span: Span,
    /// The setting that it is, or that takes its lines by a reference.
    pub read_as: Option<&'static Key>,
    pub is_referenced: bool,
    /// Without the blank ones.
    pub lines: Vec<Line<'a>>,
}

pub(crate) struct Line<'a> {
    /// All of it but a comment.
    pub code: &'a str,
    /// What follows the condition.
    pub content: &'a str,
    /// As it is written, and what it means.
    pub condition: Option<(&'a str, Guard)>,
}

impl<'a> IniFile<'a> {
    pub(crate) fn new(ini: &'a Ini<'a>, dialect: Dialect) -> Result<Self, Error> {
        let (sections, directives, by_name, environments) = Default::default();
        let line_end = if ini.text.contains("\r\n") { "\r\n" } else { "\n" };
        let allowance = Cell::new(MOST_BYTES + ini.text.len() * STEP);
        let mut file =
            Self { text: ini.text, dialect, sections, directives, by_name, environments, line_end, allowance };
        for section in &ini.sections {
            file.add_section(section)?;
        }
        file.follow_references();
        Ok(file)
    }

    fn add_section(&mut self, section: &'a Section<'a>) -> Result<(), Error> {
        let (at, kind) = (self.sections.len(), SectionKind::of(section.name, self.dialect));
        let names = match section.name.strip_prefix("testenv:") {
            Some(list) => self.expand(list, &section.header)?.unwrap_or_else(|| vec![list.to_owned()]),
            None => Vec::new(),
        };
        names.iter().for_each(|name| _ = self.environments.entry(name.clone()).or_insert(at));
        if self.environments.len() > MOST_NAMES {
            return Err(past_a_limit(section.header.clone()));
        }
        let comments = section.leading.iter().chain(&section.after_header);
        self.directives.extend(comments.filter(|it| it.text.contains("toxfmt:")).map(|it| it.span.clone()));
        let entries = section.entries.iter().map(|entry| self.entry(entry)).collect::<Result<Vec<_>, _>>()?;
        let by_key = entries.iter().enumerate().map(|(index, entry)| (entry.name, index)).collect();
        let (name, header) = (section.name, section.header.clone());
        self.by_name.entry(name).or_insert(at);
        self.sections.push(IniSection { name, header, kind, names, is_base: false, entries, by_key });
        Ok(())
    }

    fn entry(&mut self, entry: &'a Entry<'a>) -> Result<IniEntry<'a>, Error> {
        let above = entry.leading.iter().chain(entry.lines.iter().flat_map(|line| &line.leading));
        self.directives.extend(above.filter(|it| it.text.contains("toxfmt:")).map(|it| it.span.clone()));
        let (mut lines, mut conditions) = (Vec::new(), ConditionReader::default());
        for line in &entry.lines {
            let (code, comment) = line.text.split_at(comment_start(line.text).unwrap_or(line.text.len()));
            if comment.contains("toxfmt:") {
                self.directives.push(self.place(comment));
            }
            let code = code.trim_end();
            lines.extend(match conditions.split(code).map_err(|_| past_a_limit(line.span.clone()))? {
                Some((condition, content)) => {
                    self.spend(condition.alternatives.len() * 16, &line.span)?;
                    let written = code[..code.len() - content.len()].trim_end().trim_end_matches(':');
                    Some(Line { code, content, condition: Some((written, condition.guard().clone())) })
                }
                None => (!code.is_empty()).then_some(Line { code, content: code, condition: None }),
            });
        }
        let (key_span, span) = (entry.key_span.clone(), entry.span.clone());
        Ok(IniEntry { name: &entry.key, key_span, span, read_as: None, is_referenced: false, lines })
    }

    /// Where a slice of the text stands in it.
    pub(crate) fn place(&self, part: &str) -> Span {
        let start = part.as_ptr().addr() - self.text.as_ptr().addr();
        start..start + part.len()
    }

    /// The white space before the text of the line that holds `offset`.
    pub(crate) fn indent_at(&self, offset: usize) -> &'a str {
        let line = &self.text[self.text[..offset].rfind(['\n', '\r']).map_or(0, |end| end + 1)..offset];
        &line[..line.len() - line.trim_start().len()]
    }

    /// What parts one item from the next, if each gets a line of its own in the place of the one at `offset`.
    pub(crate) fn line_break_at(&self, offset: usize) -> Option<String> {
        let section = self.section_at(offset)?;
        let entry = &section.entries[section.entries.partition_point(|it| it.span.start <= offset).checked_sub(1)?];
        let at = entry.lines.partition_point(|line| self.place(line.code).start <= offset).checked_sub(1)?;
        let (line, start) = (&entry.lines[at], self.place(entry.lines[at].code).start);
        let is_beside_key = at == 0 && !self.text[entry.key_span.end..start].contains(['\n', '\r']);
        let (end, deeper) = (self.line_end, if is_beside_key { "    " } else { "" });
        Some([end, self.indent_at(start), deeper, &line.code[..line.code.len() - line.content.len()]].concat())
    }

    /// The names of a list of environments; `None` if a brace is out of place.
    pub(super) fn expand(&self, list: &str, place: &Span) -> Result<Option<Vec<String>>, Error> {
        let Some(names) = names::expand(list).map_err(|_| past_a_limit(place.clone()))? else { return Ok(None) };
        self.spend(names.iter().map(|name| name.len() + 16).sum(), place)?;
        Ok(Some(names.iter().map(|name| names::without_negation(name)).collect()))
    }

    pub(super) fn spend(&self, bytes: usize, place: &Span) -> Result<(), Error> {
        let left = self.allowance.get().checked_sub(bytes + STEP).ok_or_else(|| past_a_limit(place.clone()))?;
        self.allowance.set(left);
        Ok(())
    }

    /// The values that tox reads, each with its section and the setting that it serves.
    pub(crate) fn values(&self) -> impl Iterator<Item = (&IniSection<'a>, &IniEntry<'a>, &'static Key)> {
        let entries = self.sections.iter().flat_map(|section| section.entries.iter().map(move |it| (section, it)));
        entries.filter_map(|(section, entry)| Some((section, entry, entry.read_as?)))
    }

    pub(crate) fn section_at(&self, offset: usize) -> Option<&IniSection<'a>> {
        self.sections[..self.sections.partition_point(|section| section.header.start <= offset)].last()
    }

    pub(crate) fn section(&self, name: &str) -> Option<&IniSection<'a>> {
        self.by_name.get(name).map(|&at| &self.sections[at])
    }
}

impl<'a> IniSection<'a> {
    /// Whose keys it holds; `None` if tox reads no settings from it.
    pub(crate) fn scope(&self) -> Option<Scope> {
        match self.kind {
            SectionKind::Core => Some(Scope::Core),
            SectionKind::RunBase | SectionKind::PackageBase | SectionKind::Env => Some(Scope::Env),
            _ => self.is_base.then_some(Scope::Env),
        }
    }

    /// The setting that a key of this section is. `[DEFAULT]` lends its keys to sections of both scopes.
    pub(super) fn key(&self, name: &str) -> Option<&'static Key> {
        let key = match self.kind {
            SectionKind::Defaults => keys::find(Scope::Env, name).or_else(|| keys::find(Scope::Core, name)),
            _ => keys::find(self.scope()?, name),
        };
        key.filter(|key| key.name != "factors")
    }

    pub(crate) fn entry(&self, name: &str) -> Option<&IniEntry<'a>> {
        self.by_key.get(name).map(|&at| &self.entries[at])
    }
}

impl Line<'_> {
    /// Whether the line applies in an environment; `None` if that depends on the machine.
    pub(crate) fn applies_in(&self, environment: &str) -> Option<bool> {
        let Some((_, guard)) = &self.condition else { return Some(true) };
        let known = |factor: &str| match environment.split('-').any(|own| own == factor) {
            false if platform::is_implicit(factor) => None,
            has_it => Some(has_it),
        };
        match guard.given(&|atom| known(atom.factor()?)) {
            Guard::Always => Some(true),
            Guard::Never => Some(false),
            _ => None,
        }
    }

    pub(crate) fn goes_on(&self) -> bool {
        self.content.ends_with('\\')
    }
}

fn past_a_limit(span: Span) -> Error {
    let message = "this is past the limit of 100,000 environment names, or of 16 MiB after references are followed";
    Error::new(ErrorKind::Limit, message, "use fewer or smaller brace groups, and repeat fewer references", Some(span))
}
