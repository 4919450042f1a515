//! One migration, as the rest of the repository sees it.

use crate::path;

pub struct Migration<'a> {
    /// The path of the INI file.
    pub source: &'a str,
    pub source_text: &'a str,
    /// Whether a file of that name is still there afterwards, as a setup.cfg with other sections is.
    pub source_stays: bool,
    /// The name of the file beside it that gets the TOML.
    pub target: &'a str,
    pub target_text: &'a str,
    pub moved: Vec<Moved<'a>>,
    /// The known tool that gets the next word of a command.
    pub tool_in: fn(&str) -> Option<&'static str>,
}

/// Another tool's settings, and the name of the file beside the source that has them now.
#[derive(Debug, Clone, Copy)]
pub struct Moved<'a> {
    pub tool: &'a str,
    pub file: &'a str,
}

impl<'a> Migration<'a> {
    pub(crate) fn folder(&self) -> &'a str {
        path::folder(self.source)
    }

    pub(crate) fn name(&self) -> &'a str {
        path::name(self.source)
    }

    pub(crate) fn is_in_place(&self) -> bool {
        self.name().eq_ignore_ascii_case(self.target)
    }

    /// The files that together hold what the source held, the target first.
    pub(crate) fn successors(&self) -> Vec<&'a str> {
        let mut files = vec![self.target];
        for moved in &self.moved {
            if !files.contains(&moved.file) && moved.file != self.name() {
                files.push(moved.file);
            }
        }
        files
    }

    pub(crate) fn home_of(&self, tool: &str) -> Option<&'a str> {
        self.moved.iter().find(|moved| moved.tool == tool).map(|moved| moved.file)
    }

    /// What is wrong with naming the source.
    pub(crate) fn problem(&self) -> String {
        format!("{} {}", self.name(), self.fate())
    }

    /// What is wrong with a pattern that covers the source.
    pub(crate) fn uncovered(&self) -> String {
        format!("this list treats {} differently from the files that take its place", self.source)
    }

    /// Completes a sentence about the source.
    pub(crate) fn fate(&self) -> &'static str {
        if self.source_stays { "no longer holds tox's settings" } else { "will be gone" }
    }
}

/// Whether a file describes the package too, so that no list may leave it out for tox's sake.
pub(crate) fn is_metadata(name: &str) -> bool {
    matches!(name, "pyproject.toml" | "setup.cfg")
}
