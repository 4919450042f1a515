//! The nodes of the syntax tree.

use toxfmt_syntax::is_bare_key;

use super::text::Text;
use crate::diagnostic::Span;

#[derive(Debug, Default)]
pub(crate) struct Document<'a> {
    /// Comments at the top that a blank line parts from the rest.
    pub opening: Vec<Comment<'a>>,
    /// The root table's path is empty.
    pub sections: Vec<Section<'a>>,
    /// Comments at the end that a blank line parts from the rest.
    pub closing: Vec<Comment<'a>>,
    /// A digest of the source's comments in any order, taken from its tokens and not from this tree.
    pub comment_digest: u64,
}

/// A header and the entries under it.
#[derive(Debug, Default)]
pub(crate) struct Section<'a> {
    pub path: Vec<Text<'a>>,
    pub header: Header,
    pub comments: Comments<'a>,
    pub entries: Vec<Entry<'a>>,
    /// Comments directly below the last entry.
    pub dangling: Vec<Comment<'a>>,
    /// Whole lines, from the header to the last entry or dangling comment.
    pub span: Span,
}

#[derive(Debug, Default, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Header {
    #[default]
    None,
    Table,
    ArrayOfTables,
}

/// `a.b = value`, or an item of an array, which has no keys.
#[derive(Debug)]
pub(crate) struct Entry<'a> {
    pub keys: Box<[Text<'a>]>,
    pub value: Value<'a>,
    pub comments: Comments<'a>,
}

#[derive(Debug)]
pub(crate) enum Value<'a> {
    String(Text<'a>),
    Scalar(ScalarKind, &'a str, Span),
    Array(Box<List<'a>>),
    Table(Box<List<'a>>),
    /// Lines that do not parse.
    Broken(&'a str, Span),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum ScalarKind {
    Boolean,
    Integer,
    Float,
    Datetime,
}

/// The inside of an array or an inline table.
#[derive(Debug, Default)]
pub(crate) struct List<'a> {
    /// The comment on the line of the opening bracket.
    pub opening: Option<Comment<'a>>,
    pub entries: Vec<Entry<'a>>,
    /// Comments below the last entry.
    pub dangling: Vec<Comment<'a>>,
    pub trailing_comma: bool,
    /// Whether the source has a line break between the brackets, not counting those inside an entry.
    pub has_line_break: bool,
    /// Whether in the source some entry starts on the line on which the one before it ends.
    pub has_shared_line: bool,
    /// Set by the passes that sort it, even if it was in order.
    pub has_free_order: bool,
    pub span: Span,
}

/// The comments that a header or an entry owns.
#[derive(Debug, Default)]
pub(crate) struct Comments<'a> {
    pub leading: Vec<Comment<'a>>,
    /// Whether a blank line stands directly above the node, below any leading comments.
    pub blank_above: bool,
    pub trailing: Option<Box<Comment<'a>>>,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Comment<'a> {
    /// From the `#` on, without spaces at the end.
    pub text: &'a str,
    pub start: usize,
    pub blank_above: bool,
}

impl<'a> Section<'a> {
    pub(crate) fn new(path: Vec<Text<'a>>) -> Self {
        Self { path, header: Header::Table, ..Self::default() }
    }

    /// Whether the header, or the header and an entry's key, start with these keys.
    pub(crate) fn defines(&self, path: &[&str]) -> bool {
        let leads_to =
            |keys: &[Text]| self.path.iter().chain(keys).map(|key| &**key).take(path.len()).eq(path.iter().copied());
        leads_to(&[]) || self.entries.iter().any(|entry| leads_to(&entry.keys))
    }

    pub(crate) fn has_broken_part(&self) -> bool {
        self.entries.iter().any(|entry| matches!(entry.value, Value::Broken(..)))
    }
}

impl Entry<'_> {
    /// The key, unless it is dotted.
    pub(crate) fn name(&self) -> Option<&str> {
        match &*self.keys {
            [key] => Some(key),
            _ => None,
        }
    }

    pub(crate) fn span(&self) -> Span {
        let value = self.value.span();
        self.keys.first().map_or(value.start, |key| key.span.start)..value.end
    }
}

impl<'a> Value<'a> {
    pub(crate) fn span(&self) -> Span {
        match self {
            Self::String(Text { span, .. }) | Self::Scalar(_, _, span) | Self::Broken(_, span) => span.clone(),
            Self::Array(list) | Self::Table(list) => list.span.clone(),
        }
    }

    pub(crate) fn as_str(&self) -> Option<&str> {
        match self {
            Self::String(text) => Some(text),
            _ => None,
        }
    }

    pub(crate) fn is_true(&self) -> bool {
        matches!(self, Self::Scalar(ScalarKind::Boolean, "true", _))
    }

    /// The items of an array.
    pub(crate) fn items(&self) -> Option<impl Iterator<Item = &Self>> {
        match self {
            Self::Array(list) => Some(list.entries.iter().map(|item| &item.value)),
            _ => None,
        }
    }

    /// The items of an array that holds only strings.
    pub(crate) fn strings(&self) -> Option<Vec<&str>> {
        self.items()?.map(Self::as_str).collect()
    }

    /// A member of an inline table.
    pub(crate) fn get(&self, name: &str) -> Option<&Self> {
        match self {
            Self::Table(list) => list.entries.iter().find(|entry| entry.name() == Some(name)).map(|entry| &entry.value),
            _ => None,
        }
    }

    /// The entries of an array or an inline table.
    pub(crate) fn children(&self) -> &[Entry<'a>] {
        match self {
            Self::Array(list) | Self::Table(list) => &list.entries,
            _ => &[],
        }
    }

    pub(crate) fn children_mut(&mut self) -> &mut [Entry<'a>] {
        match self {
            Self::Array(list) | Self::Table(list) => &mut list.entries,
            _ => &mut [],
        }
    }
}

impl List<'_> {
    /// Whether it holds a comment itself, not counting those of nested lists.
    pub(crate) fn has_comments(&self) -> bool {
        self.opening.is_some()
            || !self.dangling.is_empty()
            || self.entries.iter().any(|entry| entry.comments.iter().next().is_some())
    }
}

impl<'a> Comments<'a> {
    pub(crate) fn iter(&self) -> impl Iterator<Item = &Comment<'a>> {
        self.leading.iter().chain(self.trailing.as_deref())
    }

    /// How many of the leading comments a blank line parts from the node.
    pub(crate) fn detached(&self) -> usize {
        match self.blank_above {
            true => self.leading.len(),
            false => self.leading.iter().rposition(|comment| comment.blank_above).unwrap_or(0),
        }
    }

    /// Whether `# toxfmt: NAME` stands directly above the node or after it.
    pub(crate) fn has_directive(&self, name: &str) -> bool {
        self.iter().skip(self.detached()).filter_map(Comment::directive).any(|text| text.starts_with(name))
    }

    pub(crate) fn has_blank_line(&self) -> bool {
        self.blank_above || self.leading.iter().any(|comment| comment.blank_above)
    }

    /// The flag for a blank line above both the node and its comments.
    pub(crate) fn top_blank(&mut self) -> &mut bool {
        self.leading.first_mut().map_or(&mut self.blank_above, |first| &mut first.blank_above)
    }

    /// Takes over the comments of a node that is going away.
    pub(crate) fn adopt(&mut self, orphans: Self) {
        if orphans.iter().next().is_some() {
            self.leading.splice(..0, orphans.iter().copied());
        }
    }
}

impl Comment<'_> {
    pub(crate) fn span(&self) -> Span {
        self.start..self.start + self.text.len()
    }

    /// What follows `# toxfmt:`.
    pub(crate) fn directive(&self) -> Option<&str> {
        self.words().strip_prefix("toxfmt:").map(str::trim_start)
    }

    /// Whether it reads as `key = value`.
    pub(crate) fn is_parked_setting(&self) -> bool {
        let Some((key, value)) = self.words().split_once('=') else { return false };
        let starts_value = |first: char| first.is_ascii_digit() || "\"'[{".contains(first);
        let value = value.trim_start();
        key.split('.').all(|part| is_bare_key(part.trim().trim_matches(['"', '\''])))
            && (value.starts_with(starts_value) || value.starts_with("true") || value.starts_with("false"))
    }

    pub(crate) fn words(&self) -> &str {
        self.text.trim_start_matches(['#', ' ', '\t'])
    }
}

/// Joins keys with dots, as tox does in references.
pub(crate) fn dotted(keys: &[Text]) -> String {
    keys.iter().map(|key| &**key).collect::<Vec<_>>().join(".")
}
