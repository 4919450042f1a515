//! One text of the configuration, read in all the ways that the rewrites need.

use foldhash::HashSet;
use toxfmt_model::resolve::{Data, Resolved, Resolver, declared_names, listed_names};
use toxfmt_model::{FileKind, Layout};
use toxfmt_syntax::{Entry, Error, ErrorKind, Form, Span, quoted, spelt_key};

use crate::editor::Editor;

pub(crate) struct File<'a> {
    pub(crate) layout: &'a Layout<'a>,
    pub(crate) resolver: Resolver<'a>,
    pub(crate) editor: Editor<'a>,
    /// The names that must not change: the declared ones in tox's order, then those that the project calls.
    pub(crate) names: Vec<String>,
    listed: HashSet<String>,
}

/// Reads `text` for the time of `work`, since each view borrows the one before it.
pub(crate) fn with_file<T>(
    text: &str,
    kind: FileKind,
    called: &[String],
    work: impl for<'a> FnOnce(&'a File<'a>) -> T,
) -> Result<T, Error> {
    let document = toxfmt_syntax::parse(text)?;
    let missing = || Error::new(ErrorKind::Invalid, "the file has no [tool.tox]", "name tox's configuration", None);
    let layout = Layout::new(&document.root, kind).ok_or_else(missing)?;
    let mut names = declared_names(&layout)?;
    let declared: HashSet<_> = names.iter().cloned().collect();
    names.extend(called.iter().filter(|name| !declared.contains(*name)).cloned());
    let listed = listed_names(&layout)?.into_iter().collect();
    let (resolver, editor) = (Resolver::new(&document, &layout), Editor::new(&document));
    Ok(work(&File { layout: &layout, resolver, editor, names, listed }))
}

impl<'a> File<'a> {
    pub(crate) fn text(&self) -> &'a str {
        self.editor.document.text
    }

    /// Whether `env_list` has the name, so that it needs no table to exist.
    pub(crate) fn is_listed(&self, name: &str) -> bool {
        self.listed.contains(name)
    }

    /// The header of a table below tox's root.
    pub(crate) fn header(&self, keys: &[&str]) -> String {
        format!("[{}]", self.layout.prefix.iter().chain(keys).map(|key| spelt_key(key)).collect::<Vec<_>>().join("."))
    }

    /// The value as TOML, in the author's own spelling where there is one.
    pub(crate) fn spelt(&self, value: &Resolved<'a>) -> String {
        let field = |(key, value): &(&str, Resolved<'a>)| format!("{} = {}", spelt_key(key), self.spelt(value));
        match &value.data {
            _ if is_verbatim(value) => self.editor.document.source(value.origin).to_owned(),
            Data::Text(text) => quoted(text),
            Data::Scalar(text) => (*text).to_owned(),
            Data::Array(items) => format!("[{}]", items.iter().map(|it| self.spelt(it)).collect::<Vec<_>>().join(", ")),
            Data::Table(fields) => format!("{{ {} }}", fields.iter().map(field).collect::<Vec<_>>().join(", ")),
        }
    }

    /// The comments `# toxfmt: NAME` in `span`.
    pub(crate) fn directives(&self, span: &Span, name: &'static str) -> impl Iterator<Item = &Span> + use<'_, 'a> {
        let words = |comment: &Span| self.editor.text(comment).trim_start_matches(['#', ' ', '\t']);
        let is_it =
            move |comment: &&Span| words(comment).strip_prefix("toxfmt:").is_some_and(|it| it.trim().starts_with(name));
        self.editor.comments_in(span).iter().filter(is_it)
    }

    pub(crate) fn keeps_order(&self, entry: &Entry<'_>) -> bool {
        self.editor.extent(entry).iter().any(|span| self.directives(span, "keep-order").next().is_some())
    }
}

/// Whether the value's text can be copied. A table under a header, or of dotted keys, has none of its own.
pub(crate) fn is_verbatim(value: &Resolved<'_>) -> bool {
    value.is_as_written && value.origin.form().is_none_or(|form| form == Form::Inline)
}
