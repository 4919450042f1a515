//! Where another tool's settings went.

/// The sections of one tool, and the file that has them now.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Move {
    /// Such as `coverage`. For a section of no known tool, the name of that section.
    pub tool: String,
    /// Their names in the source, without brackets.
    pub sections: Vec<String>,
    /// In the source's folder.
    pub file: String,
    /// Whether the migration makes the file.
    pub is_new: bool,
    /// Whether the tool finds the file without being given its name.
    pub is_found: bool,
    pub(super) is_of_known_tool: bool,
}

impl Move {
    pub(super) fn is_of(&self, tool: &str) -> bool {
        self.is_of_known_tool && self.tool == tool
    }

    pub fn is_in_pyproject(&self) -> bool {
        self.file == "pyproject.toml"
    }
}
