//! The text that a tool's sections add to another INI file.

use foldhash::HashMap;
use toxfmt_ini_reader::{Entry, Ini, Section, Span};
use toxfmt_tox::keys::{self, Scope};
use toxfmt_tox::limits::MOST_BYTES;

use super::files::{File, IniFile};
use super::group::Group;
use crate::known::Tool;
use crate::names::{SETUP_CFG, TOX_INI};
use crate::text;

/// The INI that sections move out of.
pub struct Origin<'a> {
    pub ini: &'a Ini<'a>,
    /// The keys of `[DEFAULT]`, but for those that are plainly meant for tox.
    defaults: Vec<&'a Entry<'a>>,
}

/// What a file gains.
#[derive(Default)]
pub struct Addition {
    /// To sections that it has.
    pub(super) edits: Vec<(Span, String)>,
    /// New sections, for its end.
    pub(super) blocks: Vec<String>,
}

impl<'a> Origin<'a> {
    pub fn new(ini: &'a Ini<'a>) -> Self {
        let is_for_tox = |key| [Scope::Env, Scope::Core].into_iter().any(|scope| keys::find(scope, key).is_some());
        Self { ini, defaults: ini.defaults().filter(|entry| !is_for_tox(&entry.key)).collect() }
    }

    /// The first key of `[DEFAULT]`, if that is too large to be written into so many sections.
    pub fn oversized_default(&self, section_count: usize) -> Option<Span> {
        let bytes: usize = self.defaults.iter().map(|entry| entry.span.len()).sum();
        let first = self.defaults.first().filter(|_| bytes.saturating_mul(section_count) > MOST_BYTES)?;
        Some(first.key_span.clone())
    }

    /// The keys of `[DEFAULT]` that reach `section`.
    pub(super) fn inherited(&self, tool: &Tool, section: &Section) -> Vec<&'a Entry<'a>> {
        if !tool.inherits_defaults || self.defaults.is_empty() {
            return Vec::new();
        }
        let own = by_key(&section.entries);
        self.defaults.iter().copied().filter(|entry| !own.contains_key(&*entry.key)).collect()
    }
}

/// `None` if the sections would not mean the same in the file called `name`, which is `file` if it exists.
pub(super) fn relocate(group: &Group, origin: &Origin, name: &str, file: Option<&File>) -> Option<Addition> {
    let (tool, text) = (group.tool, origin.ini.text);
    let home = match file {
        Some(file) => Some(file.ini()?),
        None => None,
    };
    let mut addition = Addition::default();
    for section in group.sections(origin.ini) {
        let moving = Moving { text, section, inherited: origin.inherited(tool, section) };
        let header = tool.header_in(name, section.name, group.indexes.len() > 1);
        // setuptools expands `%` in every section of setup.cfg, and fails on `%(name)s`.
        if name == SETUP_CFG && moving.entries().flat_map(|entry| &entry.lines).any(|line| line.text.contains('%')) {
            return None;
        }
        match home.and_then(|home| Some((home, home.section(header)?))) {
            Some((home, there)) if tool.merges && !(tool.keeps_case && moving.differs_in_case(home, there)) => {
                addition.edits.extend(moving.merge(home, there, tool.rank(TOX_INI) < tool.rank(name))?);
            }
            Some(_) => return None,
            None if tool.inherits_defaults && home.is_some_and(|home| moving.would_gain_defaults(home)) => return None,
            None => addition.blocks.push(moving.copy(Some(header), |_| false)),
        }
    }
    Some(addition)
}

impl Addition {
    pub fn extend(&mut self, other: Self) {
        self.edits.extend(other.edits);
        self.blocks.extend(other.blocks);
    }

    /// `line_end` is for a file that has no lines yet.
    pub fn applied_to(self, existing: &str, line_end: &str) -> String {
        let edited = text::replace(existing, self.edits);
        if self.blocks.is_empty() {
            return edited;
        }
        text::insert_block(&edited, edited.len(), &text::with_line_end(&self.blocks.join("\n"), line_end))
    }
}

struct Moving<'a> {
    text: &'a str,
    section: &'a Section<'a>,
    inherited: Vec<&'a Entry<'a>>,
}

impl<'a> Moving<'a> {
    fn entries(&self) -> impl Iterator<Item = &'a Entry<'a>> {
        self.section.entries.iter().chain(self.inherited.iter().copied())
    }

    fn would_gain_defaults(&self, home: &IniFile) -> bool {
        !home.defaults.is_empty() && {
            let own = by_key(self.entries());
            home.defaults.iter().any(|entry| !own.contains_key(&*entry.key))
        }
    }

    /// Whether `there` has one of its keys in other capitals.
    fn differs_in_case(&self, home: &IniFile, there: &Section) -> bool {
        let theirs = by_key(&there.entries);
        self.entries().any(|ours| {
            let spelling = |other: &&Entry| &home.ini.text[other.key_span.clone()];
            theirs.get(&*ours.key).map(spelling).is_some_and(|other| other != &self.text[ours.key_span.clone()])
        })
    }

    /// Its lines under `header`, or under none, with the keys that are `overridden` as comments.
    fn copy(&self, header: Option<&str>, overridden: impl Fn(&str) -> bool) -> String {
        let section = self.section;
        // The indent goes, because an indented header would continue the last value of the file that it joins.
        let header_span = text::whole_lines(self.text, &section.header).start..section.header.end;
        let header =
            header.map_or_else(|| format!("# from [{}] in {TOX_INI}", section.name), |name| format!("[{name}]"));
        let mut edits = vec![(header_span, header)];
        edits.extend(commented_out(self.text, section, &overridden));
        let mut block = edited_part(self.text, &section.span, edits).trim_end().to_owned() + "\n";

        let mut inherited = self.inherited.iter().filter(|entry| !overridden(&entry.key)).peekable();
        if inherited.peek().is_some() {
            block.push_str("# from [DEFAULT] in tox.ini\n");
        }
        for entry in inherited {
            let lines = format!("{} = {}", &self.text[entry.key_span.clone()], entry.value().replace('\n', "\n    "));
            block.extend(lines.lines().flat_map(|line| [line.trim_end(), "\n"]));
        }
        block
    }

    /// The edits that add its lines to the end of `there`. Where both have a key, the loser becomes a comment.
    fn merge(&self, home: &IniFile, there: &Section, wins: bool) -> Option<Vec<(Span, String)>> {
        let (ours, theirs, home) = (by_key(self.entries()), by_key(&there.entries), home.ini.text);
        let block = self.copy(None, |key| !wins && theirs.contains_key(key));
        let line_end = text::line_end(&home[there.span.clone()]);
        let end = home[..there.span.end].trim_end().len();
        let mut edits: Vec<_> = commented_out(home, there, |key| wins && ours.contains_key(key)).collect();
        edits.push((end..end, [line_end, &text::with_line_end(block.trim_end(), line_end)].concat()));

        // Keys that are indented more than those above them would continue a value.
        let merged = edited_part(home, &there.span, edits.clone());
        let merged = toxfmt_ini_reader::parse(&merged).ok()?;
        let keys = by_key(&merged.sections.first()?.entries);
        ours.keys().all(|key| keys.contains_key(key)).then_some(edits)
    }
}

fn by_key<'a>(entries: impl IntoIterator<Item = &'a Entry<'a>>) -> HashMap<&'a str, &'a Entry<'a>> {
    entries.into_iter().map(|entry| (&*entry.key, entry)).collect()
}

/// The `part` of `text`, after `edits` that lie in it.
fn edited_part(text: &str, part: &Span, edits: Vec<(Span, String)>) -> String {
    let edits = edits.into_iter().map(|(span, new)| (span.start - part.start..span.end - part.start, new)).collect();
    text::replace(&text[part.clone()], edits)
}

fn commented_out(text: &str, section: &Section, chosen: impl Fn(&str) -> bool) -> impl Iterator<Item = (Span, String)> {
    let next_line = [text::line_end(&text[section.span.clone()]), "# "].concat();
    section.entries.iter().filter(move |entry| chosen(&entry.key)).map(move |entry| {
        (entry.span.clone(), format!("# overridden: {}", text::with_line_end(&text[entry.span.clone()], &next_line)))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_copies_of_default_have_a_limit() {
        let text = format!("[DEFAULT]\nkey = {}", "x".repeat(1 << 10));
        let ini = toxfmt_ini_reader::parse(&text).unwrap();
        assert_eq!(Origin::new(&ini).oversized_default(1 << 10), None);
        assert_eq!(Origin::new(&ini).oversized_default(1 << 14), Some(10..13));
    }
}
