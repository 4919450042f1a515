//! One line of a value, and its comments.

use std::rc::Rc;

use toxfmt_ini_reader::Span;
use toxfmt_tox::condition::Guard;

use super::text::Text;

#[derive(Debug, Clone)]
pub(crate) struct Comment {
    /// Where it starts in the source, which tells it from every other.
    pub at: usize,
    /// With its `#` or `;`. What toxfmt adds to it may take further lines, each with its own `#`.
    pub text: Rc<str>,
    /// A blank line follows it.
    pub ends_paragraph: bool,
}

/// A line of toxfmt's own, which says why the TOML has something that nobody would think of.
#[derive(Clone, Copy)]
pub(crate) enum Remark {
    LabelledGroups,
    OptionalWord,
    Backslash,
}

impl Remark {
    pub(crate) fn text(self) -> &'static str {
        match self {
            Self::LabelledGroups => {
                "{factor:...} chooses only from a labelled group. The empty list keeps this from adding environments."
            }
            Self::Backslash => {
                "`factor.win32` is there because on Windows tox kept a backslash that it dropped elsewhere."
            }
            Self::OptionalWord => {
                "The condition `env_name` always holds. It is there because only a table can leave an empty word out."
            }
        }
    }
}

impl Comment {
    pub(crate) fn of_toxfmt(remark: Remark) -> Self {
        // No file is this long, so each remark has a place of its own.
        Self { at: usize::MAX - remark as usize, text: remark.text().into(), ends_paragraph: false }
    }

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
