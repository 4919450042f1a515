//! Places that name the source, and break when it goes.

use toml_edit::{Document, Item};
use toxfmt_ini_reader::{Ini, Span};

use super::moves::Move;
use super::names::SourceName;
use super::source::Container;
use super::{text, tools};
use crate::translate::Role;
use crate::{Note, NoteLevel};

/// A place in some file that names the source.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mention {
    /// The bytes of the name, without any folders before it.
    pub span: Span,
    pub message: String,
    pub remedy: String,
}

/// The source, and where its parts went.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Retired {
    /// `None` if all that names the source goes on working.
    name: Option<String>,
    /// The file stays, so only `tox -c` breaks.
    stays: bool,
    target: String,
    moved: Vec<Move>,
}

impl Retired {
    pub(super) fn new(source: SourceName, container: &Container, target: &str, moved: Vec<Move>) -> Self {
        let name = source.original();
        Self {
            name: (!name.eq_ignore_ascii_case(target)).then(|| name.to_ascii_lowercase()),
            stays: !matches!(container, Container::Ini),
            target: target.to_owned(),
            moved,
        }
    }

    pub(super) fn mentions(&self, text: &str) -> Vec<Mention> {
        let Some(name) = &self.name else { return Vec::new() };
        let target = &self.target;
        let mention = |(span, before): (Span, &str)| {
            let written = &text[span.clone()];
            let (message, remedy) = if self.stays {
                (format!("{written} no longer holds tox's settings"), format!("name {target} instead"))
            } else if let Some(moved) =
                self.moved.iter().find(|moved| tools::named_in(before).is_some_and(|tool| tool.name == moved.tool))
            {
                let remedy = format!("name {} instead, which now has the settings of {}", moved.file, moved.tool);
                (format!("{written} will be gone"), remedy)
            } else {
                (format!("{written} will be gone"), format!("name {target} instead, if tox's settings are meant"))
            };
            Mention { span, message, remedy }
        };
        occurrences(text, name).filter(|(_, before)| !self.stays || is_tox_option(before)).map(mention).collect()
    }

    /// Reports the mentions in the configuration itself, and marks them in the TOML.
    ///
    /// They are not rewritten: which of the new files a command means is for its author to say.
    pub(super) fn review(&self, ini: &Ini, roles: &[Role], toml: &str) -> (String, Vec<Note>) {
        let mut notes = Vec::new();
        for mention in self.mentions(ini.text) {
            let index = ini.sections.partition_point(|section| section.span.end <= mention.span.start);
            let Some(section) = ini.sections.get(index) else { continue };
            let entry =
                section.entries.get(section.entries.partition_point(|entry| entry.span.end <= mention.span.start));
            let is_prose = entry.is_none_or(|entry| entry.key == "description");
            if !is_prose && (!self.stays || roles[index] != Role::Foreign) {
                let note = Note::new(NoteLevel::Review, "mention", mention.message).with_remedy(mention.remedy);
                notes.push(note.at(&mention.span));
            }
        }
        let mut marks = Vec::new();
        if let Some(document) = (!notes.is_empty()).then(|| Document::parse(toml).ok()).flatten() {
            self.mark(document.as_item(), toml, &mut marks);
        }
        (text::replace(toml, marks), notes)
    }

    fn mark(&self, item: &Item, toml: &str, marks: &mut Vec<(Span, String)>) {
        if let Some(table) = item.as_table() {
            let settings = table.iter().filter(|(key, _)| *key != "description");
            settings.for_each(|(_, child)| self.mark(child, toml, marks));
        } else if let Some(span) = item.span() {
            let start = text::whole_lines(toml, &span).start;
            if let Some(Mention { message, remedy, .. }) = self.mentions(&toml[start..span.end]).first() {
                marks.push((start..start, format!("# toxfmt: review: {message}; {remedy}\n")));
            }
        }
    }
}

/// Each place outside a comment where `name`, in any case, is a whole file name, with what its line holds before it.
pub(super) fn occurrences<'a>(text: &'a str, name: &'a str) -> impl Iterator<Item = (Span, &'a str)> {
    /// Enough for any command, and keeps the work on one huge line in step with its length.
    const CONTEXT: usize = 400;
    let is_word = |character: char| character.is_alphanumeric() || matches!(character, '_' | '-');
    let starts: Vec<_> = text.to_ascii_lowercase().match_indices(name).map(|(start, _)| start).collect();
    starts.into_iter().filter_map(move |start| {
        let end = start + name.len();
        let from = (start.saturating_sub(CONTEXT)..start).find(|&at| text.is_char_boundary(at)).unwrap_or(start);
        let before = text[from..start].rsplit(['\n', '\r']).next().unwrap_or_default();
        let after = text[end..].strip_prefix('.').unwrap_or(&text[end..]);
        let is_comment = before.trim_start().starts_with(['#', ';']) || before.contains(" # ");
        let continues_a_word = before.ends_with(is_word) && !before.ends_with(" -c") || before.ends_with('.');
        (!is_comment && !continues_a_word && !after.starts_with(is_word)).then_some((start..end, before))
    })
}

/// Whether the next word is the value of tox's `-c`.
fn is_tox_option(before: &str) -> bool {
    let words = || before.split([' ', '\t', '=', '"', '\'', ',', '[']).filter(|word| !word.is_empty());
    let option = words().rfind(|word| !word.ends_with(['/', '\\']));
    matches!(option, Some("-c" | "--conf")) && words().any(|word| word == "tox" || word.ends_with("/tox"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn count(text: &str) -> usize {
        occurrences(text, "tox.ini").count()
    }

    #[test]
    fn a_mention_is_a_whole_name_outside_comments() {
        for text in ["include tox.ini", "--rcfile={toxinidir}/tox.ini", "a,TOX.INI,b", "x -ctox.ini", "see tox.ini."] {
            assert_eq!(count(text), 1, "{text}");
        }
        for text in ["  # tox.ini", "run # tox.ini", "old-tox.ini", "tox.ini.bak", "tox.init", "docs.tox.ini"] {
            assert_eq!(count(text), 0, "{text}");
        }
    }

    #[test]
    fn only_the_option_of_tox_names_its_configuration() {
        for before in ["run: tox -e py -c ", "python -m tox --conf=./", r#"["tox", "-c", ""#] {
            assert!(is_tox_option(before), "{before}");
        }
        for before in ["pytest -c ", "tox -e lint -- ", "hashFiles('"] {
            assert!(!is_tox_option(before), "{before}");
        }
    }
}
