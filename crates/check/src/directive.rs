//! `# toxfmt: ignore[rule, ...]`, at the end of a line or on a line above it.

use foldhash::HashMap;
use toxfmt_syntax::{Document, Form, Node};

use crate::finding::{Finding, Span};

/// For each rule, the parts of the text in which it is silent: in order, and apart from each other.
pub(crate) struct Silenced<'a>(HashMap<&'a str, Vec<Span>>);

impl<'a> Silenced<'a> {
    pub(crate) fn new(document: &Document<'a>) -> Self {
        let mut by_rule = HashMap::<_, Vec<Span>>::default();
        let mut lines = None;
        for comment in &document.directives {
            let Some(names) = ignored_rules(&document.text[comment.clone()]) else { continue };
            let reach = lines.get_or_insert_with(|| Lines::new(document)).reach(comment.start);
            names.for_each(|name| by_rule.entry(name).or_default().push(reach.clone()));
        }
        for spans in by_rule.values_mut() {
            spans.sort_by_cached_key(|span| span.start);
            spans.dedup_by(|next, kept| {
                let overlaps = next.start <= kept.end;
                kept.end = if overlaps { kept.end.max(next.end) } else { kept.end };
                overlaps
            });
        }
        Self(by_rule)
    }

    pub(crate) fn covers(&self, finding: &Finding) -> bool {
        let at = finding.span.start;
        let spans = self.0.get(finding.rule).map_or(&[][..], Vec::as_slice);
        spans.get(spans.partition_point(|span| span.end <= at)).is_some_and(|span| span.start <= at)
    }
}

fn ignored_rules(comment: &str) -> Option<impl Iterator<Item = &str>> {
    let directive = comment.split_once("toxfmt:")?.1.trim_start();
    Some(directive.strip_prefix("ignore[")?.split_once(']')?.0.split(',').map(str::trim))
}

/// The lines that hold more than a comment.
struct Lines {
    spans: Vec<Span>,
    /// Each line together with the values that start or end on it, since the formatter may wrap those.
    reaches: Vec<Span>,
}

impl Lines {
    fn new(document: &Document) -> Self {
        let mut end = 0;
        let lines = document.text.split_inclusive('\n').filter_map(|line| {
            end += line.len();
            line.trim_start().starts_with(|c| c != '#').then(|| end - line.len()..end)
        });
        let spans: Vec<_> = lines.collect();
        let mut lines = Self { reaches: spans.clone(), spans };
        lines.widen(&document.root);
        lines
    }

    fn widen(&mut self, node: &Node) {
        if node.form().is_none_or(|form| form == Form::Inline) {
            let (first, last) = (self.index(node.span.start), self.index(node.span.end.saturating_sub(1)));
            let whole = self.spans.get(first).map_or(node.span.start, |line| line.start)..node.span.end;
            for line in [first, last] {
                if let Some(reach) = self.reaches.get_mut(line) {
                    *reach = reach.start.min(whole.start)..reach.end.max(whole.end);
                }
            }
        }
        node.children().for_each(|child| self.widen(child));
    }

    /// The line that holds `offset`, or else the next.
    fn index(&self, offset: usize) -> usize {
        self.spans.partition_point(|line| line.end <= offset)
    }

    fn reach(&self, offset: usize) -> Span {
        self.reaches.get(self.index(offset)).cloned().unwrap_or_default()
    }
}
