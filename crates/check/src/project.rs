//! What pyproject.toml says of the project.

use std::cell::OnceCell;

use toxfmt_syntax::{Document, Node};

/// The file is parsed when a rule first asks, which most configurations give no reason for.
pub(crate) struct Project<'a> {
    text: Option<&'a str>,
    document: OnceCell<Option<Document<'a>>>,
}

impl<'a> Project<'a> {
    pub(crate) fn new(pyproject: Option<&'a str>) -> Self {
        Self { text: pyproject, document: OnceCell::new() }
    }

    /// The value at these keys; `None` also if there is no pyproject.toml, or it is no TOML.
    pub(crate) fn get(&self, keys: &[&str]) -> Option<&Node<'a>> {
        let document = self.document.get_or_init(|| toxfmt_syntax::parse(self.text?).ok()).as_ref()?;
        keys.iter().try_fold(&document.root, |node, key| node.get(key))
    }

    /// Whether a string of the file starts with the name of this package.
    pub(crate) fn may_require(&self, package: &str) -> bool {
        self.text.is_some_and(|text| text.match_indices(package).any(|(at, _)| text[..at].ends_with(['"', '\''])))
    }

    /// The table `[project]`, if it is the last word on `field`; otherwise the build backend decides.
    pub(crate) fn static_metadata(&self, field: &str) -> Option<&Node<'a>> {
        let project = self.get(&["project"])?;
        let dynamic = project.get("dynamic").map_or(&[][..], Node::items);
        dynamic.iter().all(|item| item.as_str() != Some(field)).then_some(project)
    }
}
