//! What the reader of each CI service gives.

use super::yaml::Node;
use crate::runner::script::{Python, version_in};

/// A job that runs tox.
pub(super) struct ToxJob {
    pub(super) pythons: Vec<Python>,
    pub(super) working_folders: Vec<String>,
    pub(super) names_configuration: bool,
}

impl ToxJob {
    pub(super) fn new(pythons: Vec<Python>, job: &Node) -> Self {
        let names_configuration = ["TOX_CONFIG_FILE", "-c tox.", "--conf"].iter().any(|part| job.mentions(part));
        Self { pythons, working_folders: Vec::new(), names_configuration }
    }
}

/// The version that `text`, which is written at `node`, names.
pub(super) fn python(file: &str, node: &Node, text: &str) -> Option<Python> {
    let Node::Text(_, span) = node else { return None };
    Some(Python { version: version_in(text)?, file: file.to_owned(), span: span.clone() })
}

/// The tag of an image that is a Python, such as `python:3.9-slim` or `cimg/python:3.9`.
pub(super) fn python_tag(image: &str) -> Option<&str> {
    let (name, tag) = image.split('@').next()?.rsplit('/').next()?.split_once(':')?;
    matches!(name, "python" | "pypy").then_some(tag)
}
