//! Where an entry stands among its fellows, in any syntax, and how to put several in its place, or none.

use crate::{Span, text};

/// What parts the items of a list.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Layout {
    /// Each has a line, with or without YAML's dash.
    Lines,
    Words,
    /// A comma or a bar, and what follows it where the list has only one item to go by.
    Marked(char, &'static str),
    /// There is room for one only.
    Single,
}

pub(super) const COMMAS: Layout = Layout::Marked(',', " ");

#[derive(Debug, Clone)]
pub(super) struct Item {
    /// With its quotes, its sign and whatever else each item has.
    pub(super) span: Span,
    /// `None` if there is no room for another.
    pub(super) separator: Option<String>,
    /// What goes if the item does; `None` if the list cannot do without it.
    pub(super) removal: Option<Span>,
    /// A second place that has the file's name, as the destination of a copy may.
    pub(super) echo: Option<Span>,
    /// Whether a backslash is written twice there.
    pub(super) doubles_backslashes: bool,
}

impl Item {
    /// The item at `index` of a list whose items stand at `spans`.
    pub(super) fn among(text: &str, spans: &[Span], index: usize, layout: Layout) -> Self {
        let span = spans[index].clone();
        let (previous, next) = (index.checked_sub(1).map(|index| &spans[index]), spans.get(index + 1));
        let (first, last) = (text::line(text, span.start), text::line(text, span.end));
        let (lead, rest) = (&text[first.start..span.start], text[span.end..last.end].trim_start());
        let line_end = text::line_end(text, span.start);
        let whole_lines = first.start..text::lines_below(text, span.end).next().map_or(last.end, |below| below.start);

        // The gap to a neighbour goes with the item, unless it holds a comment.
        let gap = |from: usize, to: usize| text.get(from..to).filter(|gap| !gap.contains('#'));
        let before = previous.and_then(|previous| Some((gap(previous.end, span.start)?, previous.end..span.end)));
        let after = next.and_then(|next| Some((gap(span.end, next.start)?, span.start..next.start)));
        let on_this_line = [&after, &before].into_iter().flatten().find(|(gap, _)| !gap.contains('\n'));
        let with_gap = on_this_line.or(before.as_ref()).or(after.as_ref()).map(|(_, removal)| removal.clone());

        let (separator, removal) = match layout {
            Layout::Single => (None, None),
            Layout::Words => (Some(" ".to_owned()), with_gap),
            Layout::Lines if matches!(lead.trim(), "" | "-") => (Some(format!("{line_end}{lead}")), Some(whole_lines)),
            // The first line of an INI value shares its line with the key.
            Layout::Lines => (Some(format!("{line_end}    ")), Some(span.clone())),
            Layout::Marked(mark, space) => {
                let is_alone = lead.trim().trim_start_matches(mark).is_empty()
                    && rest.trim_start_matches(mark).trim_start().chars().next().is_none_or(|next| next == '#');
                match on_this_line {
                    _ if is_alone && lead.contains(mark) => (Some(format!("{line_end}{lead}")), Some(whole_lines)),
                    _ if is_alone => {
                        let removal = if rest.starts_with(mark) { Some(whole_lines) } else { with_gap };
                        (Some(format!("{mark}{line_end}{lead}")), removal)
                    }
                    Some((gap, _)) => (Some((*gap).to_owned()), with_gap),
                    None => (Some(format!("{mark}{space}")), with_gap),
                }
            }
        };
        Self { span, separator, removal, echo: None, doubles_backslashes: false }
    }

    /// An item that is all of its lines, in a file where each line stands alone.
    pub(super) fn lines(text: &str, span: Span) -> Self {
        Self::among(text, &[span], 0, Layout::Lines)
    }

    /// The text of the item, with `written` in the place of the pattern at `span`, for the file called `name`.
    pub(super) fn copy(&self, text: &str, span: &Span, written: &str, name: &str) -> String {
        let rest = match &self.echo {
            Some(echo) => [&text[span.end..echo.start], name, &text[echo.end..self.span.end]].concat(),
            None => text[span.end..self.span.end].to_owned(),
        };
        [&text[self.span.start..span.start], &self.escaped(written), &rest].concat()
    }

    pub(super) fn escaped(&self, written: &str) -> String {
        if self.doubles_backslashes { written.replace('\\', "\\\\") } else { written.to_owned() }
    }
}
