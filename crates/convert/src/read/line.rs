//! One line of a value, and its comments.

use std::rc::Rc;

use toxfmt_ini_reader::Span;
use toxfmt_tox::condition::Guard;

use super::text::Text;

#[derive(Debug, Clone)]
pub(crate) struct Comment {
    /// Where it starts in the source, which tells it from every other.
    pub at: usize,
    /// With its `#` or `;`.
    pub text: Rc<str>,
    /// A blank line follows it.
    pub ends_paragraph: bool,
}

impl Comment {
    pub(crate) fn as_toml(&self) -> String {
        match self.text.strip_prefix(['#', ';']) {
            Some(rest) => format!("#{rest}"),
            None => format!("# {}", self.text),
        }
    }
}

impl From<&toxfmt_ini_reader::Comment<'_>> for Comment {
    fn from(comment: &toxfmt_ini_reader::Comment<'_>) -> Self {
        Self { at: comment.span.start, text: comment.text.into(), ends_paragraph: comment.blank_line_after }
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Line {
    pub guard: Guard,
    pub text: Text,
    pub span: Span,
    pub above: Vec<Comment>,
    pub beside: Option<Comment>,
    /// Comments between the parts of a continued line, each with the text that follows it.
    pub within: Vec<(Comment, String)>,
}

/// One line of the file.
pub(super) struct SourceLine {
    pub condition: Option<Guard>,
    pub content: String,
    pub span: Span,
    pub above: Vec<Comment>,
    pub beside: Option<Comment>,
}
