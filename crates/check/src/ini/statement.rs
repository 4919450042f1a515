//! Lines that tox joins into one.

use std::borrow::Cow;

use toxfmt_syntax::{Node, Value};
use toxfmt_tox::braces;

use super::file::{IniFile, Line};
use crate::finding::Span;

/// One command, requirement or variable: a line, with those that a backslash or an open substitution joins to it.
pub(crate) struct Statement<'f, 'a> {
    file: &'f IniFile<'a>,
    pub text: Cow<'a, str>,
    /// Each line, with the place in `text` where it starts.
    pub lines: Vec<(usize, &'f Line<'a>)>,
}

pub(crate) fn statements<'f, 'a>(
    file: &'f IniFile<'a>,
    lines: impl IntoIterator<Item = &'f Line<'a>>,
) -> Vec<Statement<'f, 'a>> {
    let mut found: Vec<Statement> = Vec::new();
    let (mut goes_on, mut in_substitution) = (false, false);
    for line in lines {
        let content = line.content.strip_suffix('\\').unwrap_or(line.content);
        match found.last_mut().filter(|_| goes_on || in_substitution) {
            Some(open) => {
                open.text.to_mut().push_str(if goes_on { "" } else { "\n" });
                open.lines.push((open.text.len(), line));
                open.text.to_mut().push_str(content);
            }
            None => found.push(Statement { file, text: content.into(), lines: vec![(0, line)] }),
        }
        let takes_lines = |rest: &str| ["posargs:", "env:", "tty:"].iter().any(|head| rest.starts_with(head));
        let closes = content.matches('}').count() > content.matches('{').count();
        in_substitution = (in_substitution && !closes) || braces::left_open(content).is_some_and(takes_lines);
        goes_on = line.goes_on();
    }
    found
}

impl<'f, 'a> Statement<'f, 'a> {
    pub(crate) fn head(&self) -> &'f Line<'a> {
        self.lines[0].1
    }

    /// Whether a line after the first has a condition of its own, so that `text` is not what any environment gets.
    pub(crate) fn has_optional_parts(&self) -> bool {
        let guard = |line: &'f Line<'a>| line.condition.as_ref().map(|(_, guard)| guard);
        self.lines[1..].iter().any(|(_, line)| line.condition.is_some() && guard(line) != guard(self.head()))
    }

    pub(super) fn line_at(&self, offset: usize) -> (usize, &'f Line<'a>) {
        self.lines[self.lines.partition_point(|(start, _)| *start <= offset).max(1) - 1]
    }

    /// Where the bytes `part` of `text` stand in the file.
    pub(crate) fn place(&self, part: &Span) -> Span {
        let in_file = |offset: usize, (start, line): (usize, &Line)| {
            self.file.place(line.content).start + (offset - start).min(line.content.len())
        };
        let last = self.line_at(part.end.saturating_sub(1).max(part.start));
        in_file(part.start, self.line_at(part.start))..in_file(part.end, last)
    }

    /// The bytes `part` of `text` without the white space around them.
    pub(super) fn trimmed(&self, part: Span) -> Span {
        let text = &self.text[part.clone()];
        let start = part.end - text.trim_start().len();
        start..start + text.trim().len()
    }

    pub(super) fn string(&self, part: &Span) -> Node<'a> {
        self.string_for(part, &self.text[part.clone()])
    }

    /// A string that the bytes `part` spell. It borrows from the file where it can, which gives findings exact places.
    pub(super) fn string_for(&self, part: &Span, value: &str) -> Node<'a> {
        let span = self.place(part);
        let source = &self.file.text[span.clone()];
        let inside_quotes = source.get(1..source.len().saturating_sub(1));
        let written = [Some(source), inside_quotes].into_iter().flatten().find(|written| *written == value);
        Node { span, value: Value::String(written.map_or_else(|| value.to_owned().into(), Cow::Borrowed)) }
    }
}
