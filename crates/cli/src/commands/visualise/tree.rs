//! One shape of tree for both languages. Its JSON form is documented in docs/command-line.md.

use serde::Serialize;
use toxfmt_format::SyntaxNode;
use toxfmt_ini_reader::{Comment, Entry, Section, ValueLine};

use crate::failure::Failure;
use crate::message::{Position, Span};
use crate::source::Source;

const LEADING: &str = "leading-comment";
const TRAILING: &str = "trailing-comment";
const DANGLING: &str = "dangling-comment";

#[derive(Debug, Serialize)]
pub(super) struct Node {
    pub(super) kind: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) text: Option<String>,
    pub(super) start: Position,
    pub(super) end: Position,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) children: Vec<Node>,
}

pub(super) fn of_toml(source: &Source) -> Result<Node, Failure> {
    let root = toxfmt_format::syntax_tree(source.text()).map_err(|error| Failure::from_format(&error, source))?;
    Ok(Builder(source).toml(root))
}

pub(super) fn of_ini(source: &Source) -> Result<Node, Failure> {
    let ini = toxfmt_ini_reader::parse(source.text()).map_err(|error| Failure::from_ini(&error, source))?;
    let builder = Builder(source);
    let sections = ini.sections.iter().map(|section| builder.section(section));
    Ok(builder.node("document", None, &(0..ini.text.len()), builder.comments(LEADING, &ini.opening).chain(sections)))
}

struct Builder<'a>(&'a Source);

impl Builder<'_> {
    fn node(
        &self,
        kind: &'static str,
        text: Option<&str>,
        span: &Span,
        children: impl IntoIterator<Item = Node>,
    ) -> Node {
        let (start, end) = (self.0.position(span.start), self.0.position(span.end));
        Node { kind, text: text.map(str::to_owned), start, end, children: children.into_iter().collect() }
    }

    fn toml(&self, node: SyntaxNode) -> Node {
        self.node(node.kind, node.text.as_deref(), &node.span, node.children.into_iter().map(|child| self.toml(child)))
    }

    fn section(&self, section: &Section) -> Node {
        let children = self
            .comments(LEADING, &section.leading)
            .chain(self.comments(TRAILING, section.after_header.as_slice()))
            .chain(section.entries.iter().map(|entry| self.entry(entry)))
            .chain(self.comments(DANGLING, &section.trailing));
        let end = section.entries.last().map_or(section.header.end, |entry| entry.span.end);
        self.node("section", Some(section.name), &(section.header.start..end), children)
    }

    fn entry(&self, entry: &Entry) -> Node {
        let lines = entry.lines.iter().filter(|line| !line.text.is_empty() || !line.leading.is_empty());
        let children = self
            .comments(LEADING, &entry.leading)
            .chain(lines.map(|line| self.value_line(line)))
            .chain(self.comments(DANGLING, &entry.trailing));
        self.node("entry", Some(&entry.key), &entry.span, children)
    }

    fn value_line(&self, line: &ValueLine) -> Node {
        self.node("value-line", Some(line.text), &line.span, self.comments(LEADING, &line.leading))
    }

    fn comments(&self, kind: &'static str, comments: &[Comment]) -> impl Iterator<Item = Node> {
        comments.iter().map(move |comment| self.node(kind, Some(comment.text), &comment.span, []))
    }
}
