//! The sentence and the paragraph around a mention, and what they show about its meaning.

use toxfmt_tools::TOOLS;
use toxfmt_tox::keys::{self, Scope};

use crate::mentions::occurrence::Occurrence;
use crate::mentions::page::Page;
use crate::migration::Migration;
use crate::text::{self, has_part, has_word};
use crate::{Span, role};

/// Lines above or below the mention that can belong to its paragraph, or to an example that follows it.
const REACH: usize = 8;
/// After these, the name is that of one known file, as in "see the tox.ini" and unlike "create a tox.ini".
const DEFINITE: [&str; 19] = [
    "and", "at", "by", "change", "check", "edit", "for", "from", "in", "inside", "of", "on", "our", "see", "the", "to",
    "update", "via", "with",
];
/// What only tox's own settings are about.
const ENVIRONMENTS: [&str; 10] = [
    "environment",
    "environments",
    "env",
    "envs",
    "testenv",
    "testenvs",
    "interpreters",
    "matrix",
    "factors",
    "toxenv",
];
/// They speak of the past, or of the format.
const DOUBTS: [&str; 14] = [
    "was",
    "were",
    "formerly",
    "previously",
    "old",
    "legacy",
    "moved",
    "removed",
    "replaced",
    "instead",
    "ini",
    "no",
    "not",
    "syntax",
];
const OTHER_SETTINGS: [&str; 6] = ["setup.cfg", "pytest.ini", ".flake8", ".coveragerc", "pyproject.toml", "tox.toml"];

pub(super) struct Passage<'a> {
    text: &'a str,
    found: &'a Occurrence,
    is_document: bool,
    pub(super) paragraph: Span,
    pub(super) sentence: Span,
}

impl<'a> Passage<'a> {
    pub(super) fn around(page: &Page<'a>, found: &'a Occurrence) -> Self {
        let (text, at, is_document) = (page.text, found.name.start, role::is_document(page.file));
        let own = text::line(text, at);
        let is_comment_line = |line: &Span| text[line.clone()].trim_start().starts_with(['#', ';', '/']);
        let goes_on = |line: &Span| {
            text[line.clone()].contains(char::is_alphanumeric)
                && (is_document || is_comment_line(&own) && is_comment_line(line))
        };
        let start =
            text::lines_above(text, at).take(REACH).take_while(goes_on).last().map_or(own.start, |line| line.start);
        let end = text::lines_below(text, at).take(REACH).take_while(goes_on).last().map_or(own.end, |line| line.end);

        // A sentence ends at a full stop, and where the next item of a list or row of a table starts.
        let is_end = |&(offset, mark): &(usize, &str)| {
            let rest = &text[start + offset + 1..end];
            match mark {
                "\n" => ["- ", "* ", "|"].iter().any(|bullet| rest.trim_start().starts_with(bullet)),
                _ => {
                    rest.starts_with(char::is_whitespace)
                        && !["e.g", "i.e"].iter().any(|it| text[..start + offset].ends_with(it))
                }
            }
        };
        let ends =
            || text[start..end].match_indices(['.', '!', '?', '\n']).filter(is_end).map(|(offset, _)| start + offset);
        let from = ends().take_while(|end| *end < found.path.start).last().map_or(start, |end| end + 1);
        let sentence = from..ends().find(|end| *end >= found.name.end).unwrap_or(end);
        Self { text, found, is_document, paragraph: start..end, sentence }
    }

    /// A part of the text, without the file's name.
    fn without_name(&self, part: &Span) -> String {
        self.text[part.clone()].replace(&self.text[self.found.name.clone()], " ")
    }

    /// The words of the sentence before the mention, nearest first.
    fn words_before(&self) -> impl Iterator<Item = &'a str> {
        let before = &self.text[self.sentence.start.min(self.found.path.start)..self.found.path.start];
        // The name may have a role before it, as in :file:`tox.ini`.
        let before = before.trim_end_matches('`').trim_end_matches(":file:").trim_end_matches(":code:");
        text::words(before).rev().filter(|word| *word != "-")
    }

    /// "In your tox.ini", or "in setup.cfg or tox.ini".
    pub(super) fn is_general(&self) -> bool {
        let sentence = self.without_name(&self.sentence);
        self.words_before().take(4).any(|word| has_word(word, &["your", "their", "any", "user", "users"]))
            || has_part(&sentence, &OTHER_SETTINGS) && has_word(&sentence, &["or"])
    }

    /// Whether it stands below the heading of a changelog.
    pub(super) fn is_history(&self) -> bool {
        let is_heading = |line: &str| {
            let title = line.trim_start_matches('#').trim().replace(' ', "");
            ["changelog", "changes", "history", "releasenotes", "news"]
                .iter()
                .any(|name| title.eq_ignore_ascii_case(name))
        };
        self.is_document && self.text[..self.found.name.start].lines().filter(|line| line.len() < 30).any(is_heading)
    }

    /// Whether the mention is the label or the destination of a Markdown link to the file itself.
    pub(super) fn links_to_it(&self) -> bool {
        let name = &self.text[self.found.name.clone()];
        let destination =
            self.found.after(self.text).trim_start_matches('`').strip_prefix("](").and_then(|it| it.split_once(')'));
        self.found.before(self.text).ends_with("](")
            || destination.is_some_and(|(path, _)| path.ends_with(name) && !path.contains("://"))
    }

    pub(super) fn names_tox(&self) -> bool {
        has_word(&self.without_name(&self.paragraph), &["tox"])
    }

    pub(super) fn is_about_environments(&self) -> bool {
        let sentence = self.without_name(&self.sentence);
        // Keys such as `description` and `commands` are plain words too.
        let is_key = |word: &str| {
            let key = [Scope::Core, Scope::Env].into_iter().find_map(|scope| keys::find(scope, word));
            key.is_some_and(|key| key.name.contains('_') || key.name == "deps")
        };
        let is_option =
            has_word(&sentence, &["tox"]) && self.words_before().next().is_some_and(|word| word.starts_with('-'));
        is_option
            || has_word(&sentence, &ENVIRONMENTS)
            || text::words(&sentence).any(is_key)
            || has_part(&sentence, &["python version", "py version", "versions of python", "tox config", "tox setting"])
    }

    /// The tool besides tox that the sentence names.
    pub(super) fn named_tool(&self) -> Option<&'static str> {
        let sentence = self.without_name(&self.sentence);
        TOOLS
            .iter()
            .find(|tool| has_word(&sentence, &[tool.name]) || has_word(&sentence, tool.aliases))
            .map(|tool| tool.name)
    }

    /// The new file of the one section that the paragraph names, if that is another tool's and keeps its header there.
    pub(super) fn tool_with_section(&self, migration: &Migration<'a>) -> Option<&'a str> {
        let [header] = &headers(self.text, self.paragraph.clone()).collect::<Vec<_>>()[..] else { return None };
        let section = &self.text[header.start + 1..header.end - 1];
        let home = migration.home_of(section).filter(|_| self.sentence.contains(&header.start))?;
        let is_its_own_file = home.trim_start_matches('.').split('.').next() == Some(section);
        (is_its_own_file && role::extension(home) != "toml" && !self.is_about_environments()).then_some(home)
    }

    /// Whether nothing around the mention ties it to the old name or to the old format.
    pub(super) fn allows_another_name(&self, target: &str) -> bool {
        let (text, found) = (self.text, self.found);
        let (paragraph, after) = (self.without_name(&self.paragraph), found.after(text).trim_start_matches('`'));
        let is_toxs_option =
            |word: &str| matches!(word, "-c" | "--conf") && text::words(found.before(text)).any(|it| it == "tox");
        let is_definite = self.links_to_it()
            || self.words_before().next().is_none_or(|word| has_word(word, &DEFINITE) || is_toxs_option(word));
        // The label of a link that leads elsewhere, or a line or section of the file.
        let is_tied = !self.links_to_it() && after.starts_with([']', '[', '_', '>', '#'])
            || [" <", "#L", ", line", " line"].iter().any(|start| after.starts_with(start))
            || after.strip_prefix(':').is_some_and(|rest| rest.starts_with(|next: char| next.is_ascii_digit()));
        // A longer name would break a table or the underline of a title.
        let below = text::lines_below(text, found.name.start).next().map_or("", |line| text[line].trim());
        let is_aligned =
            after.starts_with("  ") || self.is_document && (below.starts_with("+-") || is_underline(below));
        let is_setting = |line: Span| {
            text[line].trim_start_matches([' ', '\t', '#']).split_once('=').is_some_and(|(key, _)| {
                [Scope::Core, Scope::Env].into_iter().any(|scope| keys::find(scope, key.trim()).is_some())
            })
        };
        let shows_syntax = paragraph.replace("${{", "").contains('{')
            || paragraph.contains(" = ")
            || text::lines_below(text, found.name.start)
                .take(REACH)
                .any(|line| text[line.clone()].trim().ends_with("```ini") || is_setting(line));
        let has_doubt = has_word(&self.without_name(&self.sentence), &DOUBTS) || paragraph.contains(target);
        is_definite && !(is_tied || is_aligned || shows_syntax || has_doubt || self.is_general())
    }
}

fn is_underline(line: &str) -> bool {
    line.len() > 3 && line.chars().all(|character| "=-~^*\"+".contains(character))
}

/// The words in square brackets within `part` that are no links of Markdown.
pub(super) fn headers(text: &str, part: Span) -> impl Iterator<Item = Span> {
    let header = move |(at, _): (usize, &str)| {
        let start = part.start + at;
        let inside = text[start + 1..]
            .split(|next: char| !text::is_word_character(next) && !":.{},*<>".contains(next))
            .next()?;
        let rest = text[start + 1 + inside.len()..].strip_prefix(']')?;
        let is_link = rest.starts_with(['(', '[']) || rest.starts_with(": ") || text[..start].ends_with(']');
        // `a[dev]` is an extra of a package, and `[x]` a box to tick.
        (inside.len() > 1 && !is_link && !text[..start].ends_with(|last: char| last.is_alphanumeric() || last == '.'))
            .then(|| start..start + inside.len() + 2)
    };
    text[part.clone()].match_indices('[').filter_map(header)
}

/// Each `testenv:NAME` in a part of `text` that stands without brackets.
pub(super) fn bare_sections(text: &str, part: Span) -> impl Iterator<Item = Span> {
    const START: &str = "testenv:";
    let section = move |(at, _): (usize, &str)| {
        let start = part.start + at;
        let is_in_name = |next: char| text::is_word_character(next) || ".{},*<>".contains(next);
        let name = text[start + START.len()..].split(|next| !is_in_name(next)).next()?.trim_end_matches(['.', ',']);
        (!name.is_empty() && !text[..start].ends_with(|last| last == '[' || text::is_word_character(last)))
            .then(|| start..start + START.len() + name.len())
    };
    text[part.clone()].match_indices(START).filter_map(section)
}
