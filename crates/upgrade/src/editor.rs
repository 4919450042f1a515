//! Changes to a text by whole statements. The formatter lays the result out, so nothing here cares about spacing.

use toxfmt_syntax::{Document, Edit, Entry, Form, Node, Span};

pub(crate) struct Editor<'a> {
    pub(crate) document: &'a Document<'a>,
    /// Every comment of the text, in order.
    pub(crate) comments: Vec<Span>,
}

/// What to cut from a text and what to put in. Cuts may overlap.
#[derive(Default)]
pub(crate) struct Changes(Vec<Edit>);

impl<'a> Editor<'a> {
    pub(crate) fn new(document: &'a Document<'a>) -> Self {
        Self { document, comments: toxfmt_syntax::comments(document.text) }
    }

    pub(crate) fn text(&self, span: &Span) -> &'a str {
        &self.document.text[span.clone()]
    }

    /// The whole lines that `span` touches.
    pub(crate) fn lines(&self, span: &Span) -> Span {
        let text = self.document.text;
        let last = span.end.saturating_sub(1).max(span.start);
        let end = text.as_bytes()[last..].iter().position(|&byte| byte == b'\n').map_or(text.len(), |at| last + at + 1);
        text[..span.start].rfind('\n').map_or(0, |at| at + 1)..end
    }

    pub(crate) fn comments_in(&self, span: &Span) -> &[Span] {
        let index = |offset| self.comments.partition_point(|comment| comment.start < offset);
        &self.comments[index(span.start)..index(span.end)]
    }

    pub(crate) fn is_on_own_line(&self, comment: &Span) -> bool {
        self.document.text[..comment.start]
            .trim_end_matches([' ', '\t'])
            .chars()
            .next_back()
            .is_none_or(|it| it == '\n')
    }

    /// The lines of `span`, with the comment lines directly above them.
    fn with_comments_above(&self, span: &Span) -> Span {
        let mut lines = self.lines(span);
        for comment in self.comments_in(&(0..lines.start)).iter().rev() {
            let own = self.lines(comment);
            if own.end != lines.start || !self.is_on_own_line(comment) {
                break;
            }
            lines.start = own.start;
        }
        lines
    }

    /// The lines that an entry takes, with its comments. A table can be written in several places.
    pub(crate) fn extent(&self, entry: &Entry<'_>) -> Vec<Span> {
        let mut spans = Vec::new();
        self.add_extent(entry.key_span.start, &entry.node, &mut spans);
        spans
    }

    fn add_extent(&self, key: usize, node: &Node<'_>, spans: &mut Vec<Span>) {
        let is_array_of_tables = node.items().first().is_some_and(|first| first.form() == Some(Form::Header));
        match node.form() {
            None if is_array_of_tables => node.items().iter().for_each(|table| self.add_extent(key, table, spans)),
            None | Some(Form::Inline) => spans.push(self.with_comments_above(&(key..node.span.end))),
            Some(form) => {
                spans.extend((form == Form::Header).then(|| self.with_comments_above(&node.span)));
                node.entries().iter().for_each(|entry| self.add_extent(entry.key_span.start, &entry.node, spans));
            }
        }
    }

    /// The line of a table's header, with the comments above it.
    pub(crate) fn header(&self, table: &Node<'_>) -> Option<Span> {
        let start = table.span.start;
        (table.form() == Some(Form::Header)).then(|| self.with_comments_above(&(start..start + 1)))
    }
}

impl Changes {
    pub(crate) fn cut(&mut self, spans: impl IntoIterator<Item = Span>) {
        self.0.extend(spans.into_iter().map(|span| Edit::new(span, "")));
    }

    pub(crate) fn replace(&mut self, span: Span, text: impl Into<String>) {
        self.0.push(Edit::new(span, text));
    }

    pub(crate) fn insert(&mut self, at: usize, text: impl Into<String>) {
        self.replace(at..at, text);
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn applied(mut self, text: &str) -> String {
        self.0.sort_by_key(|edit| (edit.span.start, edit.span.end));
        let (mut result, mut done) = (String::with_capacity(text.len()), 0);
        for Edit { span, replacement, .. } in &self.0 {
            result.push_str(text.get(done..span.start).unwrap_or_default());
            result.push_str(replacement);
            done = done.max(span.end);
        }
        result + &text[done..]
    }
}
