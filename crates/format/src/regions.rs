//! The parts of a text that are formatted: all of it, or the `tool.tox` tables of a pyproject.toml.

use crate::diagnostic::{Span, Warning};
use crate::options::Options;
use crate::print::print;
use crate::syntax::{Document, Header, Section};

pub(crate) struct Regions<'a> {
    text: &'a str,
    /// Whole lines, in order.
    spans: Vec<Span>,
    /// The sections between the regions.
    pub outside: Vec<Section<'a>>,
}

impl<'a> Regions<'a> {
    pub(crate) fn whole(text: &'a str) -> Self {
        Self { text, spans: Vec::from_iter(Some(after_bom(text)..text.len())), outside: Vec::new() }
    }

    /// Leaves in `document` only the tables under `prefix`, with paths that start below it.
    pub(crate) fn under(
        prefix: &[&str],
        text: &'a str,
        document: &mut Document<'a>,
        warnings: &mut Vec<Warning>,
    ) -> Self {
        // `[[tool.tox]]` would make a list of it, so an array of tables needs one more key.
        let is_headed = |section: &Section| {
            section.path.len() >= prefix.len() + usize::from(section.header == Header::ArrayOfTables)
        };
        let unheaded = document.sections.iter().find(|section| !is_headed(section) && section.defines(prefix));
        warnings.extend(unheaded.map(|section| {
            let message = "`tool.tox` is written inside another table, so it is left as it is";
            let setting = section.entries.iter().find(|entry| entry.keys.iter().take(2).any(|key| &**key == "tox"));
            let span = setting.map_or(section.span.clone(), |entry| entry.span());
            Warning::new("not-formatted", message, "give it a `[tool.tox]` header", span)
        }));
        let is_formatted = unheaded.is_none();

        let mut regions = Self { text, spans: Vec::new(), outside: Vec::new() };
        let mut is_open = false;
        (document.opening, document.closing) = (Vec::new(), Vec::new());
        for mut section in std::mem::take(&mut document.sections) {
            let was_open = std::mem::replace(&mut is_open, is_formatted && section.defines(prefix));
            if !is_open {
                regions.outside.push(section);
                continue;
            }
            match regions.spans.last_mut().filter(|_| was_open) {
                Some(span) => span.end = section.span.end,
                None => regions.spans.push(Self::start_at(text, &mut section)..section.span.end),
            }
            section.path.drain(..prefix.len());
            document.sections.push(section);
        }
        regions
    }

    /// A region starts with the comments directly above its first header; those further up stay outside.
    fn start_at(text: &str, section: &mut Section) -> usize {
        let comments = &mut section.comments;
        comments.leading.drain(..comments.detached());
        // They touch no entry of the region before.
        comments.leading.iter_mut().take(1).for_each(|first| first.blank_above = true);
        let line_start = |at: usize| text[..at].rfind('\n').map_or(after_bom(text), |line_end| line_end + 1);
        comments.leading.first().map_or(section.span.start, |comment| line_start(comment.start))
    }

    /// The text with `document` in place of the regions. Tables that were put in order gather in the first region.
    pub(crate) fn fill(&self, mut document: Document, is_ordered: bool, options: &Options) -> String {
        let line_end = self.line_end();
        let mut filled = String::with_capacity(self.text.len());
        let mut done = 0;
        for (index, span) in self.spans.iter().enumerate() {
            let outside = &self.text[done..span.start];
            done = span.end;
            if is_ordered && index > 0 {
                filled.push_str(without_blank_lines_at_end(outside));
                continue;
            }
            let count = document.sections.partition_point(|section| is_ordered || section.span.start < span.end);
            let rest = document.sections.split_off(count);
            filled.push_str(outside);
            filled.push_str(&print(&document, self.text, line_end, options));
            // A header directly below the last comments would own them when the file is read again.
            let ends_in_comment = document.sections.last().is_some_and(|last| !last.dangling.is_empty());
            if ends_in_comment && self.text[done..].lines().next().is_some_and(|line| !line.trim_ascii().is_empty()) {
                filled.push_str(line_end);
            }
            // Freeing tables in the order in which they were allocated spares a large file many cache misses.
            document.sections.sort_by_cached_key(|section| section.span.start);
            document.sections = rest;
        }
        filled + &self.text[done..]
    }

    /// The commoner line end in the regions, or in the whole text if they have none.
    fn line_end(&self) -> &'static str {
        let count =
            |pattern| self.spans.iter().map(|span| self.text[span.clone()].matches(pattern).count()).sum::<usize>();
        let is_crlf = self.text.contains('\r') && (count("\n") == 0 || count("\r\n") * 2 > count("\n"));
        if is_crlf { "\r\n" } else { "\n" }
    }
}

fn after_bom(text: &str) -> usize {
    if text.starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 }
}

fn without_blank_lines_at_end(text: &str) -> &str {
    let content = text.trim_ascii_end().len();
    &text[..text[content..].find('\n').map_or(text.len(), |line_end| content + line_end + 1)]
}
