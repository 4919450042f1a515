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
    /// The lines of the file that it is joined from, if there are several.
    pub pieces: Vec<JoinedLine>,
}

#[derive(Debug, Clone)]
pub(crate) struct JoinedLine {
    pub content: String,
    pub is_conditional: bool,
    /// Those above it or beside it, unless they belong to the line as a whole.
    pub comments: Vec<Comment>,
}

/// One line of the file.
pub(super) struct SourceLine {
    pub condition: Option<Guard>,
    pub content: String,
    pub span: Span,
    pub above: Vec<Comment>,
    pub beside: Option<Comment>,
}
