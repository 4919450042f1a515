//! The hooks in pre-commit's configuration.

use crate::yaml::{self, Node};

pub(crate) const FILES: [&str; 2] = [".pre-commit-config.yaml", ".pre-commit-config.yml"];

pub(crate) struct Hook<'a> {
    pub(crate) node: &'a Node,
    pub(crate) id: &'a Node,
}

pub(crate) fn all(document: &Node) -> impl Iterator<Item = Hook<'_>> {
    let nodes = yaml::items(document.get("repos")).flat_map(|repo| yaml::items(repo.get("hooks")));
    nodes.filter_map(|node| Some(Hook { node, id: node.get("id")? }))
}

impl Hook<'_> {
    pub(crate) fn id(&self) -> &str {
        self.id.text().unwrap_or_default()
    }

    /// Whether its settings show that it takes INI only.
    pub(crate) fn is_for_ini(&self) -> bool {
        let program = self.node.text_at(&["entry"]).and_then(|entry| entry.split_whitespace().next());
        let says_ini = |name: &str| name.split(['-', '_']).any(|part| matches!(part, "ini" | "inifix" | "iniformat"));
        let files = self.node.text_at(&["files"]).unwrap_or_default();
        says_ini(self.id())
            || program.is_some_and(says_ini)
            || yaml::items(self.node.get("types")).any(|kind| kind.text() == Some("ini"))
            || files.trim_start_matches(['^', '.', '*']) == "\\.ini$"
    }
}
